"""One guess at what is on the bench, and the readings that it would give."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic

from host_sim.power import Led

from ..limits.variation import SpecT, Values, variant

Band = tuple[float, float]  # the least and the most; they differ where no model can say
Prediction = dict[str, Band]  # by reading. One that is left out may be anything

HIDDEN = "hidden."  # starts the key of a value that a board file cannot give
BEND = "bend"  # of an LED's table: the volts that its curve falls for each factor of e in current
NOTHING: Band = (0.0, 0.0)
_DIM_SHARE = 0.05  # of `at`, where a bend puts the curve's second point


@dataclass(frozen=True)
class Condition:
    """How the board stands while it is measured."""

    supply: float = 0.0
    level: int = 0
    flash_level: int = 0
    powered: bool = True
    charged: bool = False  # the output capacitor may still hold the voltage of an earlier step
    detailed: bool = False  # more is read than a multimeter's currents and voltages

    @property
    def lit(self) -> bool:
        return bool(self.level or self.flash_level)


UNPOWERED = Condition(powered=False)


@dataclass(frozen=True)
class Trial(Generic[SpecT]):
    spec: SpecT
    fault: str = "none"  # one of the spec's `FAULTS`, or the name of a diagnosis
    hidden: Mapping[str, float] = field(default_factory=dict)

    @property
    def solver_fault(self) -> str:
        return self.fault if self.fault in self.spec.FAULTS else "none"


def trial_of(spec: SpecT, values: Values, fault: str = "none") -> Trial[SpecT]:
    """`values` holds keys of the board file, hidden ones, and the LEDs' bends."""
    hidden = {k.removeprefix(HIDDEN): v for k, v in values.items() if k.startswith(HIDDEN)}
    bends = {k.partition(".")[0]: v for k, v in values.items() if k.endswith(f".{BEND}")}
    plain = {k: v for k, v in values.items() if not (k.startswith(HIDDEN) or k.endswith(BEND))}
    spec = variant(spec, plain) if plain else spec
    for table, volts in bends.items():
        if volts > 0:
            spec = spec.updated({table: _second_point(getattr(spec, table), volts)})
    return Trial(spec, fault, hidden)


def exactly(readings: Mapping[str, float | None]) -> Prediction:
    return {key: (value, value) for key, value in readings.items() if value is not None}


def _second_point(led: Led, bend: float) -> dict[str, float]:
    """Of a junction in series with a resistor, whose tangent at `at` is the LED's line."""
    below_the_line = bend * (-math.log(_DIM_SHARE) - 1 + _DIM_SHARE)
    vf_dim = led.volts(_DIM_SHARE * led.at) - below_the_line
    return {"vf_dim": max(vf_dim, led.vf / 2), "at_dim": _DIM_SHARE * led.at}
