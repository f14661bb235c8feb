"""A circuit while its values are being chosen."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Generic

from host_sim.power import Capacitor
from host_sim.values import BoardError

from ..limits.finding import Finding
from ..limits.statement import statement
from ..limits.variation import SpecT, variant
from . import capacitors, standard
from .parts_list import capacitor_volts
from .request import Request, StringRequest, usual_slope
from .resistors import DEFAULT_SERIES

_LOST_AT_HALF_RATING = 0.4  # assumed: usual for a small X7R


class Blocked(Exception):
    """The request cannot be met. The arguments are the reasons, as sentences."""


@dataclass(frozen=True)
class Choice:
    ideal: float
    parts: tuple[float, ...]  # in series


class Draft(Generic[SpecT]):
    def __init__(self, spec: SpecT, request: Request) -> None:
        self.spec = spec
        self.keys: list[str] = []  # those that go in the board file, in order
        self.assumed: list[str] = []  # of those, the ones that nobody gave or worked out
        self.choices: dict[str, Choice] = {}
        self.series = request.series
        low, high = request.supply
        self.set({spec.SUPPLY: request.mid_supply, "supply_min": low, "supply_max": high})
        self.set({"ambient": request.ambient})
        if self.series != DEFAULT_SERIES:
            self.set({"resistor_series": self.series})
        coldest, hottest = request.ambients
        if coldest < hottest:
            self.set({"ambient_min": coldest, "ambient_max": hottest})

    def set(self, values: dict[str, Any], assumed: bool = False) -> None:
        try:
            self.spec = variant(self.spec, values)
        except BoardError as error:
            raise Blocked(f"the circuit would need {error}.") from None
        self.keys += [key for key in values if key not in self.keys]
        self.assumed += values if assumed else ()

    def set_leds(self, table: str, vf: float, at: float, slope: float | None, **more: Any) -> None:
        """`more` are further keys of the table; a `spice` among them stands for the line."""
        spice = more.pop("spice", None)
        line = {"vf": vf, "at": at, "resistance": slope or usual_slope(vf, at)}
        values = {**more, **({"spice": spice, "at": at} if spice else line)}
        self.set({f"{table}.{key}": value for key, value in values.items()})
        self.assumed += [] if slope or spice else [f"{table}.resistance"]

    def set_string(self, request: StringRequest) -> None:
        more = {"series": request.leds, "parallel": request.parallel, "spice": request.led_spice}
        self.set_leds("leds", request.vf, request.current, request.led_resistance, **more)

    def set_ceramic(self, least: float, working: float, highest: float, series: str = "E3") -> None:
        """An output capacitor that keeps `least` farads at `working` volts, tolerance included."""
        rated = capacitor_volts(highest)
        capacitor = Capacitor(v_max=rated, loses=_LOST_AT_HALF_RATING, at=rated / 2)
        ideal = least / capacitor.under_bias(1, working)
        smallest = ideal / (1 - self.spec.tolerance.capacitor)
        farads = capacitors.ceramics_for(smallest, rated, series)
        if farads is None:  # film, which loses nothing under bias
            smallest = least / (1 - self.spec.tolerance.capacitor)
            self.choose("c_out", least, capacitors.film_for(smallest, rated))
            self.set({"capacitor.v_max": rated})
            return
        self.choose("c_out", ideal, farads)
        self.set({"capacitor.v_max": rated})
        self.set({"capacitor.loses": capacitor.loses, "capacitor.at": capacitor.at}, assumed=True)

    def choose(self, key: str, ideal: float, *parts: float) -> None:
        self.choices[key] = Choice(ideal, parts)
        self.set({key: sum(parts)})

    def resistor(
        self, key: str, ideal: float, low: float = 0, high: float = math.inf, within: float = 1
    ) -> None:
        self.choose(key, ideal, *standard.one_or_two(self.series, ideal, within, low, high))

    def at(self, supply: float) -> SpecT:
        return variant(self.spec, {self.spec.SUPPLY: supply})


def obstacles(findings: Iterable[Finding]) -> list[str]:
    """One sentence for each rule that is broken."""
    broken: dict[str, str] = {}
    for finding in findings:
        if not finding.holds and finding.kind != "advice" and not finding.fault:
            broken.setdefault(finding.rule, statement(finding))
    return list(broken.values())


def require(findings: Iterable[Finding]) -> None:
    if reasons := obstacles(findings):
        raise Blocked(*reasons)
