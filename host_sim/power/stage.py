"""What a chip's power stage owes the rest of the simulator."""

import math
from abc import ABC, abstractmethod
from copy import deepcopy
from dataclasses import dataclass, field
from typing import ClassVar, Generic, Self, TypeVar

from ..wires.clock import Clock
from ..wires.log import ChipLog, Log

SpecT = TypeVar("SpecT")
DriveT = TypeVar("DriveT")


@dataclass(slots=True)
class Totals:
    """Integrals and extremes over a span of time, in SI units. Spans add up."""

    seconds: float = 0.0
    led_charge: float = 0.0
    v_out_integral: float = 0.0
    supply_charge: float = 0.0  # from the supply that feeds the LEDs
    energy_in: float = 0.0  # from all supplies, the chip's own current included
    energy_led: float = 0.0
    cycles: float = 0.0  # switching cycles, solved or skipped
    cycles_solved: int = 0
    switching_seconds: float = 0.0  # the part of the span in which the converter was enabled
    led_min: float = math.inf
    led_max: float = -math.inf
    v_out_min: float = math.inf
    v_out_max: float = -math.inf
    inductor_peak: float = 0.0
    sums: dict[str, float] = field(default_factory=dict)  # one kind of stage's own integrals
    lost: dict[str, float] = field(default_factory=dict)  # joules, by part

    def add(self, other: "Totals") -> None:
        self.seconds += other.seconds
        self.led_charge += other.led_charge
        self.v_out_integral += other.v_out_integral
        self.supply_charge += other.supply_charge
        self.energy_in += other.energy_in
        self.energy_led += other.energy_led
        self.cycles += other.cycles
        self.cycles_solved += other.cycles_solved
        self.switching_seconds += other.switching_seconds
        self.led_min = min(self.led_min, other.led_min)
        self.led_max = max(self.led_max, other.led_max)
        self.v_out_min = min(self.v_out_min, other.v_out_min)
        self.v_out_max = max(self.v_out_max, other.v_out_max)
        self.inductor_peak = max(self.inductor_peak, other.inductor_peak)
        for mine, theirs in ((self.sums, other.sums), (self.lost, other.lost)):
            for name, value in theirs.items():
                mine[name] = mine.get(name, 0.0) + value


@dataclass(frozen=True)
class Waveform:
    """Samples of a stage's next moments; `time` is in seconds from the first."""

    time: list[float]
    inductor_current: list[float]
    v_out: list[float]
    led_current: list[float]


class PowerStage(ABC, Generic[SpecT, DriveT]):
    """A circuit that runs behind the clock: it is advanced to now before any input changes.

    It starts at time 0 with the chip off and the supply long connected. It writes its own notes
    and violations to `log`, each with the time at which it happened. A stage that needs the C
    solver raises `SolverMissing` from its constructor where there is none.
    """

    # Name -> unit of the readings that `details` adds.
    DETAILS: ClassVar[dict[str, str]] = {}

    def __init__(self, spec: SpecT, log: ChipLog, every_cycle: bool) -> None:
        self.spec = spec
        self.log = log
        self.every_cycle = every_cycle
        self.time = 0  # ns

    @abstractmethod
    def advance(self, until: int) -> Totals:
        """Run on to `until` ns, which is later than `time`, and return that span's totals."""

    def approach(self, until: int) -> Totals:
        """Like `advance`, but a stage that finds too little to skip gives up on the way."""
        return self.advance(until)

    @abstractmethod
    def set_drive(self, drive: DriveT) -> None: ...

    @abstractmethod
    def set_spec(self, spec: SpecT) -> None:
        """Change supplies or parts; currents, voltages and heat carry over."""

    @abstractmethod
    def set_fault(self, fault: str) -> None:
        """One of the spec's `FAULTS`, or "none"."""

    @property
    @abstractmethod
    def faulted(self) -> bool:
        """A protection has stopped the chip, or the chip has been destroyed."""

    @property
    @abstractmethod
    def die_temperature(self) -> float: ...

    @property
    @abstractmethod
    def settling_time(self) -> float | None:
        """From the last change until the LED current stayed within 2 %; None if it has not."""

    @property
    @abstractmethod
    def supply_volts(self) -> float:
        """At the battery's terminals under the present drive; with PWM, during a pulse."""

    def details(self, window: Totals) -> dict[str, float]:
        """The readings named in `DETAILS`."""
        return {}

    def losses(self, window: Totals) -> dict[str, float]:
        """Watts by part, which add up to the input power less the LEDs'.

        "stored" is what the capacitor and the inductor gained, and is next to nothing in the
        steady state.
        """
        stored = window.energy_in - window.energy_led - sum(window.lost.values())
        joules = {**window.lost, "stored": stored}
        return {part: energy / window.seconds for part, energy in joules.items()}

    def copy(self) -> Self:
        """A stage that goes on from here by itself, and writes to no log."""
        return deepcopy(self, self._not_copied())

    def _not_copied(self) -> dict[int, object]:
        """By the `id` of a member, what a copy has in its place."""
        return {id(self.log): ChipLog(Log(Clock()), self.log.chip), id(self.spec): self.spec}

    def look_ahead(self, duration: int) -> Totals | None:
        """The next `duration` ns of steady PWM, solved on a copy; None where there is no PWM."""
        return None

    def preview(self, cycles: int) -> Waveform | None:
        """The next few switching cycles, solved on a copy; None for an averaged or idle stage."""
        return None
