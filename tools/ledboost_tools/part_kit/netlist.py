"""What every chip's ngspice netlist shares: the parameters, the analysis and the measurements.

A family's `spice` module has `drive_for(spec, request)` and `netlist(spec, drive)`. Its circuit is
a .cir file that names board-file keys as parameters, with "_" for ".".
"""

import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.resources import files

from host_sim.chips import ChipSpec
from host_sim.wires import Pwm

DIMMING_HZ = 200.0  # the drivers' default
_STEPS_PER_RADIAN = 8
_SHORTEST_STEP = 1e-9


@dataclass(frozen=True)
class Request:
    """How the command line asks for the chip to be driven; None: not said."""

    level: int | None = None
    duty: float | None = None
    frequency: float = DIMMING_HZ
    dac: float | None = None


@dataclass(frozen=True)
class Netlist:
    """The circuit has Vled, Vsupply, L1, the nodes `out` and `enable`, and `tick`, which rises
    through 0 V once in each switching cycle.
    """

    spec: ChipSpec
    setting: str  # in words
    circuit: str
    values: Mapping[str, float]  # the parameters that are not board-file keys
    dimming: Pwm | None
    settles: float  # seconds of being enabled; a generous estimate
    step: float

    def text(self, chip: str, seconds: float | None = None) -> str:
        stop = self.seconds if seconds is None else seconds
        timing = {"t_step": self.step, "t_stop": stop, "t_window": self.window(stop)}
        timing["duty"] = self.dimming.duty if self.dimming else 1.0
        timing["dimming_frequency"] = self.dimming.frequency if self.dimming else DIMMING_HZ
        lines = [
            # Quoted and escaped, so that no name can end the comment.
            f"* {self.spec.part} {json.dumps(chip)}, {self.setting}. Written by ledboost.",
            "* ngspice -b FILE prints the readings; ngspice -b -r WAVES.raw FILE saves waveforms.",
            "",
            *self._board_parameters(),
            *(f".param {name} = {value:.9g}" for name, value in {**self.values, **timing}.items()),
            "",
            self.circuit,
            circuit_file(__package__, "netlist.cir"),
        ]
        return "\n".join(lines)

    @property
    def seconds(self) -> float:
        """Long enough to settle: whole dimming periods, or a round number."""
        if self.dimming:
            periods = math.ceil(self.settles * self.dimming.frequency / self.dimming.duty)
            return (periods + 2) / self.dimming.frequency
        unit = 10.0 ** math.floor(math.log10(self.settles))
        return math.ceil(self.settles / unit) * unit

    def window(self, seconds: float) -> float:
        """The readings cover the last tenth, in whole dimming periods if two fit in the run."""
        if self.dimming is None or seconds * self.dimming.frequency < 2:
            return seconds / 10
        return max(1, int(seconds * self.dimming.frequency / 10 + 1e-6)) / self.dimming.frequency

    def _board_parameters(self) -> Iterator[str]:
        used = set(re.findall(r"\w+", " ".join(re.findall(r"\{.*?\}", self.circuit))))
        for setting in self.spec.settings():
            if (name := setting.name.replace(".", "_")) in used:
                assumed = setting.key.assumed and name.startswith("model_")
                line = f".param {name} = {float(setting.value):.10g}"
                yield f"{line:<40} ; {setting.key.about}{' (assumed)' * assumed}"


def circuit_file(package: str, name: str) -> str:
    return files(package).joinpath(name).read_text(encoding="utf-8")


def supply(spec: ChipSpec, node: str) -> str:
    """The LEDs' supply. A battery with resistance needs the input capacitor beside it."""
    if not spec.battery.resistance:
        return f"Vpower {node} 0 {{{spec.SUPPLY}}}"
    lines = [
        f"Vpower cell 0 {{{spec.SUPPLY}}}",
        f"Rbattery cell {node} {{battery_resistance}}",
        f"Iboard {node} 0 {{battery_load}}",
        f"Cin {node} 0 {{c_in_value}}",
    ]
    return "\n".join(lines)


def step_for_ring(step: float, henries: float, farads: float) -> float:
    """Shortens a time step until it follows the switch node's ring, whose phase decides a loss."""
    if not farads:
        return step
    return min(step, max(math.sqrt(henries * farads) / _STEPS_PER_RADIAN, _SHORTEST_STEP))


def pulses(duty: float | None, frequency: float) -> Pwm | None:
    return None if duty is None or duty >= 1 else Pwm(frequency, duty, 0)
