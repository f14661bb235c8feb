"""What a remedy is, and the arithmetic that sizes one from a finding."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from ..limits.finding import Changes, Finding
from ..sizing import standard

FREE_GPIO = -1  # as the value of a pin: whichever GPIO the board has to spare
_HEADROOM = 1.03  # so that a value which is just right does not land on its limit
_LONGEST_STRIDE = 30.0

Sizer = Callable[[Any, Finding], Changes | None]


@dataclass(frozen=True)
class Remedy:
    """One way to act on a finding. It may be applied again, to the finding as it then is."""

    words: str  # such as "a larger inductor"
    size: Sizer  # from the chip's spec and the finding; None where it does not apply
    tradeoff: bool = False  # it gives up LEDs, current, or a part of the supply's or air's range
    otherwise: str = ""  # a sentence for a circuit to which it does not apply


def setting(**values: Any) -> Sizer:
    return lambda spec, finding: values


def overshoot(finding: Finding) -> float:
    """The factor, above 1, by which the finding's worst value lies past its limit."""
    ends = (finding.extreme, finding.limit or 0.0)
    if min(ends) <= 0:
        return 2.0
    return min(_LONGEST_STRIDE, max(ends) / min(ends))


def scaled(key: str, power: float, series: str = "E24") -> Sizer:
    """The first standard value past the key's own times the overshoot to this power."""

    def size(spec: Any, finding: Finding) -> Changes | None:
        ideal = (attrgetter(key)(spec) or 0.0) * (_HEADROOM * overshoot(finding)) ** power
        if not ideal:
            return None
        return {key: at_least(series, ideal) if power > 0 else at_most(series, ideal)}

    return size


def at_least(series: str, ideal: float) -> float:
    return standard.nearest(series, ideal, low=ideal)


def at_most(series: str, ideal: float) -> float:
    return standard.nearest(series, ideal, high=ideal)
