"""One LED, and strings of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

from ..values.errors import BoardError
from ..values.schema import quantity, whole
from .junction import ROOM, DiodeModel, Junction, Line, best_line, thermal_volts
from .modelled import Modelled
from .spice import diode_model, parse_model

_SLOPE_STEP = 1e-3  # of the current
UNLIKELY_AMPERES = 4  # for one LED of a backlight; assumed
_MOST_FACTORS_OF_E = 40  # between Is and `at`, so that Is stays above the least that ngspice takes
_MOST_FALL = 0.9  # of the knee: however hot it is, an LED keeps a threshold


@dataclass(frozen=True, kw_only=True)
class Led(Modelled):
    """An LED that has `vf` at the current `at` and 25 C.

    It is a straight line with the slope `resistance`, unless it has a second point, `vf_dim`, or a
    SPICE model. Changing `vf` later moves the whole curve, as another bin of the same LED would.
    """

    REPLACED = ("vf", "resistance", "vf_dim")
    ADJUSTABLE = ("vf",)
    CONDITIONS = ("at",)

    vf: float = quantity(3.55, "V", 0.5, 100, "forward voltage of one LED")
    at: float = quantity(0.02, "A", 1e-6, 5, "the current at which vf holds")
    resistance: float = quantity(15, "ohm", 0.01, 1e3, "slope resistance of one LED")
    vf_dim: float | None = quantity(None, "V", 0.3, 100, "forward voltage at a lower current")
    at_dim: float | None = quantity(None, "A", 1e-7, 5, "the current at which vf_dim holds")
    tempco: float = quantity(-4e-3, "V/C", -0.2, 0, "change of vf with temperature", assumed=True)
    i_max: float | None = quantity(None, "A", 1e-4, 100, "rated current of one LED")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.spice is None and (self.vf_dim is not None or self.at_dim is not None):
            self._check_dim_point()
        elif self.spice is None and self.vf <= self.at * self.resistance:
            raise BoardError(
                f"resistance: {self.resistance:g} ohm would make the LED conduct at 0 V; "
                f"it must be below vf / at, {self.vf / self.at:.4g} ohm"
            )

    def updated(self, values: Mapping[str, Any]) -> Self:
        if self.vf_dim is None or "vf" not in values or "vf_dim" in values:
            return super().updated(values)
        vf = Led(vf=values["vf"], resistance=0.01).vf
        return super().updated({**values, "vf_dim": self.vf_dim + vf - self.vf})

    def doubts(self) -> tuple[str, ...]:
        amps = self.model.i_max or 0
        if not (self.spice and amps >= UNLIKELY_AMPERES):
            return super().doubts()
        bare = parse_model(self.spice, self.KINDS).is_bare("iave")
        doubt = f"Iave={amps:g} rates the LED for {amps:g} A. Iave={amps:g}m was probably meant."
        return (*super().doubts(), *[doubt] * bare)

    @cached_property
    def model(self) -> DiodeModel:
        """The shape of the curve, which `offset` moves through `vf`."""
        if self.spice is not None:
            return diode_model(self.spice)
        if self.vf_dim is None or self.at_dim is None:
            return DiodeModel(line=Line(self.vf - self.at * self.resistance, self.resistance))
        return self._through_both_points(self.vf - self.vf_dim, self.at_dim)

    def offset(self, celsius: float = ROOM) -> float:
        """To add to the model's voltage at the temperature at which the model was measured.

        SPICE's own law would make most LED models' voltage rise with temperature, because they
        leave the band gap at silicon's.
        """
        moved, least = self._offsets
        return max(moved + self.tempco * (celsius - ROOM), least)

    def volts(self, current: float, celsius: float = ROOM) -> float:
        """Across one LED that carries `current`."""
        return max(0.0, self._modelled(current) + self.offset(celsius))

    def tangent(self, current: float, celsius: float = ROOM) -> Line:
        knee, resistance = self.model.line or _tangent(self.model, current)
        return Line(knee + self.offset(celsius), resistance)

    def line(self, peak: float, celsius: float = ROOM) -> Line:
        """The line that stands for it while its current falls from `peak` to nothing."""
        knee, resistance = self.model.line or best_line(self._modelled, peak)
        return Line(max(0.0, knee + self.offset(celsius)), resistance)

    @property
    def knee(self) -> float:
        """The voltage at which one LED starts to conduct, going by its slope at `at`."""
        return self.tangent(self.at).knee

    def _modelled(self, current: float) -> float:
        return self.model.volts(current, self.model.measured_at)

    @cached_property
    def _offsets(self) -> tuple[float, float]:
        """The offset at 25 C, and the least that it may be."""
        knee = (self.model.line or _tangent(self.model, self.at)).knee
        return self.vf - self._modelled(self.at), -_MOST_FALL * knee

    def _through_both_points(self, fall: float, at_dim: float) -> DiodeModel:
        """A junction and a resistor, with the slope `resistance` as far as the points allow."""
        span, factors = self.at - at_dim, math.log(self.at / at_dim)
        scale = (fall - self.resistance * span) / (factors - span / self.at)
        thermal = thermal_volts(DiodeModel.measured_at)
        scale = min(max(scale, thermal), fall / factors)
        resistance = max(0.0, fall - scale * factors) / span
        depth = min((self.vf - resistance * self.at) / scale, _MOST_FACTORS_OF_E)
        return DiodeModel(self.at * math.exp(-depth), scale / thermal, resistance)

    def _check_dim_point(self) -> None:
        if self.vf_dim is None or self.at_dim is None:
            missing = "vf_dim" if self.vf_dim is None else "at_dim"
            raise BoardError(f"{missing}: missing; a second point needs both vf_dim and at_dim")
        if self.at_dim > self.at / 2:
            raise BoardError(f"at_dim: must be at most half of at, {self.at:g} A")
        if not self.vf / 2 <= self.vf_dim < self.vf:
            raise BoardError(f"vf_dim: must be below vf, {self.vf:g} V, and at least half of it")

    def _figures(self) -> dict[str, float]:
        model = self.model
        figures = {
            "vf": self._modelled(self.at),
            "resistance": (self.model.line or _tangent(self.model, self.at)).resistance,
        }
        tempco = model.volts(self.at, model.measured_at + 1) - figures["vf"]
        if model.band_gap is not None and tempco < 0:
            figures["tempco"] = tempco
        return figures


@dataclass(frozen=True, kw_only=True)
class LedString(Led):
    series: int = whole(4, 1, 200, "LEDs in each string")
    parallel: int = whole(1, 1, 64, "strings")
    ballast: float = quantity(0, "ohm", 0, 10e3, "resistor in each string")
    capacitance: float = quantity(
        50e-12, "F", 0, 10e-9, "of one LED at 0 V, if it is the rectifier", assumed=True
    )
    i_pulse: float | None = quantity(None, "A", 1e-4, 100, "rated pulse current of one LED")
    ballast_p_max: float | None = quantity(None, "W", 1e-3, 100, "rated power of that resistor")

    def surviving(self, fault: str) -> Self:
        """The strings that conduct under a fault. The only string is left to "open-led"."""
        lost = fault == "one-string-open" and self.parallel > 1
        return replace(self, parallel=self.parallel - 1) if lost else self

    def ballast_watts(self, total_current: float) -> float:
        """In the resistor of one string."""
        return self.ballast * (total_current / self.parallel) ** 2

    @property
    def string_knee(self) -> float:
        return self.series * self.knee

    @property
    def string_resistance(self) -> float:
        """The slope of all strings together at `at`, with their ballast."""
        return (self.series * self.tangent(self.at).resistance + self.ballast) / self.parallel

    def string_volts(self, total_current: float, celsius: float = ROOM) -> float:
        """Across the strings and their ballast."""
        each = total_current / self.parallel
        return self.series * self.volts(each, celsius) + each * self.ballast

    @property
    def junction(self) -> Junction:
        """Of one LED from each string, side by side."""
        return replace(self.model.junction, capacitance=self.capacitance * self.parallel)

    def _figures(self) -> dict[str, float]:
        return {**super()._figures(), "capacitance": self.model.junction.capacitance}


@lru_cache(maxsize=1024)
def _tangent(model: DiodeModel, current: float) -> Line:
    step = max(current, 1e-9) * _SLOPE_STEP
    below, at, above = (model.volts(current + n * step, model.measured_at) for n in (-1, 0, 1))
    slope = (above - below) / (2 * step)
    return Line(at - slope * current, slope)
