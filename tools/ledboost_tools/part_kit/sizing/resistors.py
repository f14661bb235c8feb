"""A resistance, or a divider's ratio, as resistors that can be bought."""

import math
from bisect import bisect
from functools import lru_cache

from . import standard

DEFAULT_SERIES = "E96"
_USUAL = (DEFAULT_SERIES, "E24")  # 1 % parts are stocked in both
_CLOSE_ENOUGH = 1e-3  # a tenth of their tolerance
_SMALLEST = 1e-3  # ohms


@lru_cache(maxsize=256)
def in_series(ohms: float, series: str | None = None) -> tuple[float, ...]:
    """One resistor, or else two, that make this value. They are of `series` where that can be."""
    if series:
        for values in (_single(ohms, series), _pair(ohms, series)):
            if _error(values, ohms) < 1e-6:
                return values
    single = min((_single(ohms, name) for name in _USUAL), key=lambda one: _error(one, ohms))
    if _error(single, ohms) < _CLOSE_ENOUGH:
        return single
    choices = (single, *(_pair(ohms, name) for name in _USUAL))
    return min(choices, key=lambda values: _error(values, ohms))


def divider(
    series: str, ratio: float, bottoms: tuple[float, float], ratios: tuple[float, float]
) -> tuple[float, float]:
    """The top and the bottom resistor whose quotient is nearest to `ratio`, within those ranges."""
    least, most = ratios
    tops = standard.between(series, least * bottoms[0], most * bottoms[1])
    pairs = []
    for bottom in standard.between(series, *bottoms):
        above = bisect(tops, ratio * bottom)
        nearest = tops[max(0, above - 1) : above + 1]
        pairs += [(top, bottom) for top in nearest if least <= top / bottom <= most]
    return min(pairs, key=lambda pair: abs(pair[0] / pair[1] - ratio))


def _single(ohms: float, series: str) -> tuple[float, ...]:
    return (standard.nearest(series, ohms),)


def _pair(ohms: float, series: str) -> tuple[float, ...]:
    """Of equally good pairs, the one with the largest first resistor."""
    firsts = standard.between(series, ohms / 3, ohms * (1 - _CLOSE_ENOUGH / 2))
    pairs = [(first, standard.nearest(series, ohms - first, _SMALLEST)) for first in firsts[::-1]]
    return min(pairs, key=lambda pair: _error(pair, ohms))


def _error(values: tuple[float, ...], ohms: float) -> float:
    return round(abs(math.log(sum(values) / ohms)), 7)
