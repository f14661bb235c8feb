"""A capacitance as capacitors that can be bought.

The limits are ours: what several makers stock, and not the largest that any one of them lists.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from . import standard

MOST_IN_PARALLEL = 5
CERAMIC_CASES = ("0603", "0805", "1206", "1210", "1812", "2220")
# By rated voltage, the most microfarads of X7R in each of those cases.
_CERAMIC_MICROFARADS: Mapping[float, tuple[float, ...]] = {
    6.3: (1, 4.7, 10, 47),
    10: (1, 4.7, 10, 47),
    16: (1, 2.2, 10, 22),
    25: (0.47, 2.2, 4.7, 22),
    50: (0.1, 1, 2.2, 10),
    100: (0.047, 0.1, 1, 2.2, 2.2, 4.7),
    200: (0.0022, 0.022, 0.1, 0.22, 0.47, 1),
    250: (0.0022, 0.022, 0.1, 0.22, 0.47, 1),
    450: (0, 0, 0.022, 0.1, 0.22, 0.47),
    630: (0, 0, 0.01, 0.047, 0.1, 0.22),
    1000: (0, 0, 0.0047, 0.01, 0.047, 0.1),
}
_FILM_VOLTS = (63, 100, 250, 400, 630, 1000)
_FILM_COULOMBS = 0.01  # capacitance times rated voltage, of the largest box
_ELECTROLYTIC_COULOMBS = 0.25
_LEAST_ELECTROLYTIC_ESR = 0.1
_LARGEST_C0G = 4.7e-9
_CLOSE_ENOUGH = 0.025  # a quarter of a capacitor's usual tolerance


@dataclass(frozen=True)
class Bank:
    """Capacitors of one kind in parallel, the largest first."""

    kind: Literal["ceramic", "film", "electrolytic"]
    values: tuple[float, ...]
    volts: float  # their rating

    @property
    def farads(self) -> float:
        return sum(self.values)

    @property
    def dielectric(self) -> str:
        if self.kind == "ceramic":
            return "C0G" if self.values[0] <= _LARGEST_C0G else "X7R"
        return "film" if self.kind == "film" else "aluminium electrolytic"


def bank(farads: float, volts: float, esr: float = 0.0, *, steady: bool = False) -> Bank:
    """Rated for at least `volts`, with no more series resistance than `esr` allows.

    It is ceramic where a few will do. Else it is film, unless an electrolytic's resistance is
    allowed for or nothing else is large enough. A `steady` one is counted on to keep its value
    under bias, so it is film rather than several ceramics at a high voltage.
    """
    values = _in_parallel(farads, _largest_ceramic(volts))
    lossy = esr >= _LEAST_ELECTROLYTIC_ESR and farads >= 1e-6
    most = 1 if lossy or (steady and volts >= _FILM_VOLTS[0]) else MOST_IN_PARALLEL
    if 0 < len(values) <= most:
        return Bank("ceramic", values, _ceramic_volts(volts) or volts)
    values = _in_parallel(farads, _largest_film(volts))
    if not lossy and 0 < len(values) <= MOST_IN_PARALLEL:
        return Bank("film", values, _film_volts(volts))
    return electrolytics(farads, volts)


def electrolytics(farads: float, volts: float) -> Bank:
    largest = max(_ELECTROLYTIC_COULOMBS / volts, 2 * farads)
    return Bank("electrolytic", _in_parallel(farads, largest), volts)


def ceramics_for(least: float, volts: float, series: str) -> float | None:
    """The capacitance of one ceramic of that series, or of a few alike. None if it takes many."""
    largest = _largest_ceramic(volts)
    if (single := standard.nearest(series, least, low=least)) <= largest * 1.001:
        return single
    return _alike(least, largest) if least <= MOST_IN_PARALLEL * largest else None


def film_for(least: float, volts: float) -> float:
    """The same in film, however many it takes."""
    return _alike(least, _largest_film(volts))


def ceramic_case(farads: float, volts: float) -> str:
    sizes = _CERAMIC_MICROFARADS[_ceramic_volts(volts) or max(_CERAMIC_MICROFARADS)]
    cases = zip(CERAMIC_CASES, sizes, strict=False)
    return next((case for case, most in cases if farads <= most * 1.001e-6), CERAMIC_CASES[-1])


def _ceramic_volts(volts: float) -> float | None:
    return next((rated for rated in _CERAMIC_MICROFARADS if rated >= volts), None)


def _film_volts(volts: float) -> float:
    return next((rated for rated in _FILM_VOLTS if rated >= volts), volts)


def _largest_ceramic(volts: float) -> float:
    rated = _ceramic_volts(volts)
    return _CERAMIC_MICROFARADS[rated][-1] * 1e-6 if rated else 0.0


def _largest_film(volts: float) -> float:
    most = _FILM_COULOMBS / _film_volts(volts)
    return standard.nearest("E6", most, high=most)


def _alike(least: float, largest: float) -> float:
    count = math.ceil(least / largest)
    return float(f"{count * standard.nearest('E6', least / count, low=least / count):.4g}")


def _in_parallel(farads: float, largest: float) -> tuple[float, ...]:
    """The fewest that make it, alike if that can be. One over the limit says that it takes more."""
    values: list[float] = []
    slack, largest = _CLOSE_ENOUGH * farads, largest * 1.001
    while largest and (left := farads - sum(values)) > slack and len(values) <= MOST_IN_PARALLEL:
        values.append(_usual(left, min(largest, left + slack)))
    for count in range(1, len(values) + 1):
        each = _usual(farads / count, largest)
        if abs(count * each - farads) <= slack:
            return (each,) * count
    return tuple(values)


def _usual(farads: float, largest: float) -> float:
    return standard.nearest("E6" if farads >= 0.9e-6 else "E12", farads, high=largest)
