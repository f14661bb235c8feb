"""The contract between a chip family and the commands.

A family's modules implement these protocols, and mypy checks them where the family's class
returns them. Each is imported on first use, so that `ledboost set` loads no design code.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from host_sim.chips import ChipSpec

if TYPE_CHECKING:
    from collections.abc import Collection, Iterable, Mapping, Sequence

    from host_sim.values import Key

    from ..hardware.pi.header import Pins
    from ..hardware.pi.wired import Wired
    from .bringup.causes import Cause
    from .bringup.steps import DriverCall, Plan
    from .bringup.trial import Condition, Prediction, Trial
    from .circuit.builder import Builder
    from .drawing.charts import Chart
    from .drawing.sketch import Sketch
    from .limits.finding import Changes, Finding
    from .limits.spread import Output
    from .limits.sweep import Sweep
    from .limits.variation import Variation
    from .netlist import Netlist
    from .netlist import Request as NetlistRequest
    from .pin_levels import PinLevels
    from .remedies.remedy import Remedy
    from .sizing.choices import Draft
    from .sizing.explanation import Sheet
    from .sizing.firmware import Program
    from .sizing.request import Request

SpecT = TypeVar("SpecT", bound=ChipSpec)
_SpecIn = TypeVar("_SpecIn", bound=ChipSpec, contravariant=True)
_RequestT = TypeVar("_RequestT", bound="Request")
_RequestIn = TypeVar("_RequestIn", bound="Request", contravariant=True)
_DriveT = TypeVar("_DriveT")


class Driver(Protocol[_SpecIn]):
    """The real driver, as a board file wires it to a Raspberry Pi."""

    def open_light(self, spec: _SpecIn, pin: Pins = ...) -> Wired: ...


class Capture(Protocol):
    """The chip's pins in a logic analyser's or an oscilloscope's file."""

    @property
    def NAMES(self) -> Mapping[str, Sequence[str]]:
        """By pin, the other names that its channel usually has."""

    def needed(self, found: Collection[str]) -> tuple[str, ...]: ...
    def dimmed(self, held_low: Collection[str]) -> tuple[str, ...]: ...
    def levels(self, spec: Any, known_board: bool) -> PinLevels:
        """Of its logic pins. Without a known board, the widest that any supply would allow."""


class Limits(Protocol[SpecT]):
    """The datasheet's limits and the parts' ratings."""

    @property
    def NEEDS_SOLVER(self) -> str:
        """What is left unchecked where there is no C solver."""

    def findings(self, spec: SpecT, sweep: Sweep[SpecT]) -> Iterable[Finding]: ...
    def notes(self, spec: SpecT) -> Iterable[str]: ...
    def cautions(self, spec: SpecT) -> Iterable[str]:
        """What the user must know though nothing can be done about it."""

    def dimmable_pins(self, spec: SpecT) -> tuple[str, ...]:
        """The digital pins that the firmware may choose to drive with PWM."""


class Remedies(Protocol[_SpecIn]):
    """What `check` tries on a finding that needs attention."""

    def remedies(self, finding: Finding) -> Iterable[Remedy]:
        """In the order in which to try them, with the trade-offs last."""

    def currents(self, spec: _SpecIn) -> Mapping[str, float]:
        """Through one LED of each kind at its brightest, which a remedy must keep."""

    def retuned(self, before: _SpecIn, after: _SpecIn) -> Changes:
        """What gives a changed circuit its current back."""


class Tolerances(Protocol[SpecT]):
    """What varies from one board to the next, and the LED currents that it moves."""

    def variations(self, spec: SpecT) -> Sequence[Variation]: ...
    def outputs(self, spec: SpecT) -> Sequence[Output[SpecT]]: ...


class Procedure(Protocol[SpecT, _RequestT]):
    """The design procedure, from a request to standard values."""

    @property
    def Request(self) -> type[_RequestT]: ...
    @property
    def EXAMPLE(self) -> _RequestT:
        """A request that works."""

    @property
    def SUPPLY(self) -> tuple[float, float]: ...
    @property
    def PINS(self) -> Sequence[str]: ...
    def supply_window(self, request: _RequestT) -> tuple[float, float]: ...
    def choose_values(self, draft: Draft[SpecT], request: _RequestT) -> Iterable[str]:
        """Gives the reasons, if any, for which the request is out of reach."""

    def protect(self, draft: Draft[SpecT], request: _RequestT) -> None:
        """Choose what only guards against faults, which is costly and decides no refusal."""

    def asked(self, request: _RequestT) -> set[str]:
        """The board file's keys that the request has settled, and no remedy may change."""

    def tolerable(self, finding: Finding) -> bool:
        """Whether a design may break this limit, with a warning."""

    def led_current(self, spec: SpecT, request: _RequestT) -> float: ...
    def program(self, spec: SpecT, request: _RequestT) -> Program: ...


class Explanation(Protocol[SpecT, _RequestIn]):
    """A design's figures and notes."""

    def sheet(self, draft: Draft[SpecT], request: _RequestIn) -> Sheet: ...


class Report(Protocol[_SpecIn]):
    """The family's part of the HTML report."""

    @property
    def START_SECONDS(self) -> float: ...
    def brightest(self, spec: _SpecIn) -> Any: ...
    def charts(self, spec: _SpecIn) -> list[Chart]: ...


class Circuit(Protocol[_SpecIn]):
    """The chip's parts, pins and nets, from which the parts list and the schematic come."""

    def describe(self, circuit: Builder, spec: _SpecIn) -> None: ...


class Drawing(Protocol):
    """Where those parts go on the sheet."""

    def draw(self, sketch: Sketch) -> None: ...


class Spice(Protocol[_SpecIn, _DriveT]):
    """The power stage as a SPICE netlist."""

    def drive_for(self, spec: _SpecIn, request: NetlistRequest) -> _DriveT: ...
    def netlist(self, spec: _SpecIn, drive: _DriveT) -> Netlist: ...


class Bringup(Protocol[SpecT]):
    """The first power-up: its steps, what a meter would read, and what can be wrong."""

    @property
    def SUPPLY(self) -> tuple[float, float]: ...
    @property
    def CHECKS(self) -> Mapping[str, Key]:
        """The readings that are taken with the power off."""

    @property
    def EXTRA_READINGS(self) -> Mapping[str, Key]:
        """Those with the power on that `sim` does not give."""

    @property
    def FITTED(self) -> Sequence[str]:
        """The unknowns that a fit may write to the board file."""

    @property
    def COSTLY(self) -> bool:
        """Whether a steady state takes so long that the search must be sparing."""

    def top_levels(self, spec: SpecT) -> Mapping[str, int]: ...
    def driver(self, spec: SpecT) -> DriverCall | None: ...
    def driver_options(self, spec: SpecT, measured: set[str]) -> Mapping[str, float]: ...
    def plan(self, spec: SpecT) -> Plan: ...
    def unknowns(self, spec: SpecT) -> Iterable[Variation]: ...
    def causes(self, spec: SpecT) -> Iterable[Cause]: ...
    def predict(
        self, board: SpecT, trial: Trial[SpecT], conditions: Sequence[Condition]
    ) -> list[Prediction]: ...


class Family(ABC, Generic[SpecT]):
    """All that the commands know of the chips that share one datasheet."""

    @property
    @abstractmethod
    def driver(self) -> Driver[SpecT]: ...

    @property
    @abstractmethod
    def capture(self) -> Capture: ...

    @property
    @abstractmethod
    def limits(self) -> Limits[SpecT]: ...

    @property
    @abstractmethod
    def remedies(self) -> Remedies[SpecT]: ...

    @property
    @abstractmethod
    def tolerances(self) -> Tolerances[SpecT]: ...

    @property
    @abstractmethod
    def design(self) -> Procedure[SpecT, Any]: ...

    @property
    @abstractmethod
    def explanation(self) -> Explanation[SpecT, Any]: ...

    @property
    @abstractmethod
    def report(self) -> Report[SpecT]: ...

    @property
    @abstractmethod
    def circuit(self) -> Circuit[SpecT]: ...

    @property
    @abstractmethod
    def drawing(self) -> Drawing: ...

    @property
    @abstractmethod
    def bringup(self) -> Bringup[SpecT]: ...

    @property
    def spice(self) -> Spice[SpecT, Any] | None:
        """None for a chip whose model is averaged."""
        return None
