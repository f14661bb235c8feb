"""Choosing a fuse. No datasheet of the chips has one, so every figure here is ours."""

from dataclasses import dataclass

# A fuse's rating over the RMS current that it carries for ever. Makers ask for 1 / 0.75 at 25 C,
# and for more in warm air.
FAST_MARGIN = 1.5
SLOW_MARGIN = 1.6  # sized on the datasheet's equations, which leave out the losses
OPENS_AT = 2.5  # times its rating, at which a fast fuse opens within seconds

_FAST_RATINGS = (0.05, 0.1, 0.125, 0.2, 0.25, 0.375, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6.3, 8, 10)
_SLOW_RATINGS = tuple(  # the R10 series of IEC 60127
    round(step * decade, 3)
    for decade in (0.1, 1, 10, 100)
    for step in (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
)


@dataclass(frozen=True)
class Fuse:
    amps: float  # its rating
    opens: bool  # the short that it guards against is sure to open it


def choose_fuse(load: float, shorted: float, *, slow: bool = False) -> Fuse:
    """One that carries `load` amperes RMS for ever, in a lead where a short draws `shorted`.

    A slow fuse rides out the surge at plugging in, so it is the smallest that carries the load. A
    fast one is the largest that the short still opens, which best stands that surge.
    """
    ratings, margin = (_SLOW_RATINGS, SLOW_MARGIN) if slow else (_FAST_RATINGS, FAST_MARGIN)
    least = next((r for r in (*ratings, *_SLOW_RATINGS) if r >= margin * load), _SLOW_RATINGS[-1])
    larger = () if slow else (each for each in ratings if each * OPENS_AT <= shorted)
    amps = max([least, *larger])
    return Fuse(amps, amps * OPENS_AT <= shorted)
