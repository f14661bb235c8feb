"""Checks a running converter against the ratings of its parts."""

from collections.abc import Callable, Collection, Iterator

from ..power.ratings import Rating, Stress
from ..power.stage import Totals
from .records import Limits, Stop

MEAN_SECONDS = 0.1  # a rating that guards against heat takes the mean over this long; assumed

# The stresses that the C solver watches itself: the field of `Limits`, and how a run then ends.
_IN_THE_SOLVER: dict[Stress, tuple[str, Stop]] = {
    "v_out": ("v_out_high", Stop.OUTPUT_HIGH),
    "inductor_peak": ("i_inductor", Stop.INDUCTOR_CURRENT),
    "led_current": ("i_string", Stop.STRING_CURRENT),
}


class Watch:
    """`reported` holds the rules that are not to be watched for now."""

    def __init__(self, ratings: list[Rating], reported: Collection[str]) -> None:
        self._ratings = ratings
        self._reported = reported
        self.has_means = any(rating.stress not in _IN_THE_SOLVER for rating in ratings)
        self._stretch = Totals()

    def tighten(self, limits: Limits) -> Limits:
        for rating in self._open():
            if rating.stress in _IN_THE_SOLVER:
                field, _ = _IN_THE_SOLVER[rating.stress]
                limits = limits._replace(**{field: min(getattr(limits, field), rating.limit)})
        return limits

    def cause(self, stop: Stop, limits: Limits) -> Rating | None:
        """The rating that ended a run, unless one of the chip's own limits did."""
        for rating in self._open():
            field, ends = _IN_THE_SOLVER.get(rating.stress, ("", None))
            if ends == stop and rating.limit == getattr(limits, field):
                return rating
        return None

    def means(
        self, totals: Totals, start: float, stress: Callable[[Stress, Totals], float]
    ) -> Iterator[tuple[Rating, float, float]]:
        """Each rating that the latest stretch of time broke, with the stress and the time."""
        due = start + MEAN_SECONDS - self._stretch.seconds
        self._stretch.add(totals)
        if self._stretch.seconds < MEAN_SECONDS * (1 - 1e-9):
            return
        stretch, self._stretch = self._stretch, Totals()
        for rating in self._open():
            if rating.stress not in _IN_THE_SOLVER:
                value = stress(rating.stress, stretch)
                if value > rating.limit:
                    yield rating, value, due

    def _open(self) -> list[Rating]:
        return [rating for rating in self._ratings if rating.rule not in self._reported]
