"""The rectifier of a boost converter."""

from dataclasses import dataclass, replace
from functools import cached_property

from ..values.schema import quantity
from .junction import ROOM, DiodeModel, Junction, Line, best_line
from .modelled import Modelled
from .spice import diode_model

_TYPICAL_PEAK = 0.25  # A; only for the vf and resistance that are shown for a model


@dataclass(frozen=True, kw_only=True)
class Diode(Modelled):
    """A straight line above `vf`, or the curve of its SPICE model."""

    REPLACED = ("vf", "resistance")

    vf: float = quantity(0.3, "V", 0, 5, "threshold voltage")
    resistance: float = quantity(0.4, "ohm", 0, 100, "slope resistance")
    capacitance: float = quantity(180e-12, "F", 0, 100e-9, "junction capacitance", assumed=True)
    capacitance_at: float = quantity(0, "V", 0, 1e3, "the reverse voltage at which that holds")
    t_rr: float = quantity(0, "s", 0, 100e-6, "reverse recovery time")
    v_max: float | None = quantity(None, "V", 1, 10e3, "rated reverse voltage")
    i_max: float | None = quantity(None, "A", 1e-4, 1e3, "rated mean current")

    @cached_property
    def model(self) -> DiodeModel:
        """The parsed `spice`, or the model that the figures amount to."""
        if self.spice is None:
            return DiodeModel(line=Line(self.vf, self.resistance))
        return diode_model(self.spice)

    @cached_property
    def junction(self) -> Junction:
        shape = Junction(1.0) if self.spice is None else replace(self.model.junction, capacitance=1)
        return replace(shape, capacitance=self.capacitance / shape.farads(self.capacitance_at))

    def volts(self, current: float, celsius: float = ROOM) -> float:
        return self.model.volts(current, celsius)

    def line(self, peak: float, celsius: float = ROOM) -> Line:
        """The line that stands for it while its current falls from `peak` to nothing."""
        model = self.model
        return model.line or best_line(lambda current: model.volts(current, celsius), peak)

    def _figures(self) -> dict[str, float]:
        model, line = self.model, self.line(_TYPICAL_PEAK)
        return {
            "vf": line.knee,
            "resistance": line.resistance,
            "capacitance": model.junction.capacitance,
            "capacitance_at": 0.0,
            "t_rr": model.transit_time,
        }
