"""What every chip's logic model has: pins, a log, and a drive for its power stage."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..power.stage import DriveT
from ..values.quantities import format_quantity
from ..wires.clock import NS, Clock
from ..wires.log import ChipLog
from ..wires.nets import Net
from .activity import Activity
from .inputs import board_pulls, combined
from .spec import ChipSpec

SpecT = TypeVar("SpecT", bound=ChipSpec)


@dataclass(frozen=True)
class Capture:
    """The pins come from a recording."""

    resolution: float  # ns between samples: any measured interval may be out by this much
    from_power_up: bool = False  # otherwise it began with the chip in an unknown state
    electrical: bool = True  # otherwise the spec only stands in for a circuit that is not known


@dataclass(frozen=True)
class Socket:
    """A chip's place on the board."""

    clock: Clock
    log: ChipLog
    pins: Mapping[str, Net]  # every pin of the spec's PINS; an open one has a net to itself
    capture: Capture | None = None


@dataclass(frozen=True)
class LostSetting:
    """A brown-out cleared something that kept the LEDs lit."""

    time: int
    volts: float


class Logic(ABC, Generic[SpecT, DriveT]):
    """Sees nothing but its pins and its supplies."""

    drive: DriveT

    def __init__(self, spec: SpecT, socket: Socket, on_drive: Callable[[DriveT], None]) -> None:
        self.clock = socket.clock
        self.log = socket.log
        self.pins = socket.pins
        capture = socket.capture or Capture(resolution=0, from_power_up=True)
        self.resolution = capture.resolution
        self.electrical = capture.electrical
        self.known = capture.from_power_up
        self.activity = Activity(self.clock)
        self.lost: dict[str, LostSetting] = {}  # by what was lost, until it is sent again
        self._on_drive = on_drive
        self.spec = spec

    @property
    def spec(self) -> SpecT:
        return self._spec

    @spec.setter
    def spec(self, spec: SpecT) -> None:
        """Also fits the resistors on the pins, the chip's own and the board's."""
        self._spec = spec
        for pin, role in spec.logic_inputs().items():
            own = [(role.own_rail, role.own_ohms[1])] if role.own_ohms else []
            volts, ohms = combined(own + board_pulls(spec, pin, role.rail)) or (None, 0.0)
            self.pins[pin].pull(f"{self.log.chip}.{pin}", volts, ohms, role.thresholds)

    @abstractmethod
    def start(self) -> None:
        """Take the pins as they stand and begin to watch them."""

    @abstractmethod
    def supply_changed(self) -> None:
        """`spec` has been replaced."""

    def battery_sagged(self, volts: float) -> None:
        """The LEDs' own current has pulled the supply down to `volts`, for as long as it flows."""

    @property
    def powered(self) -> bool:
        """Whether the chip would take a setting."""
        return True

    @property
    @abstractmethod
    def state(self) -> str:
        """One of "on", "off" and "fault"; in a capture also "unknown"."""

    @property
    @abstractmethod
    def settings(self) -> dict[str, int | float | str]:
        """What the chip has been told, such as its level."""

    @property
    def dimming_period(self) -> float | None:
        """In ns, while the light is being switched by PWM."""
        return None

    @property
    def took_effect(self) -> bool:
        """Whether anything on its pins has done more than leave the chip dark."""
        return self.activity.was_seen

    def why_idle(self) -> str | None:
        """For a chip on which nothing took effect: a sign that light was meant, with the remedy."""
        return None

    def apply(self, drive: DriveT, text: str) -> None:
        """Pass on a new drive. Only a change, or the first news in a capture, is noted."""
        if drive != self.drive or not self.known:
            self.log.note(text)
            self.known = True
        self.apply_quietly(drive)

    def apply_quietly(self, drive: DriveT) -> None:
        if drive != self.drive:
            if self.electrical:  # a stand-in circuit stays idle, and so breaks no rule
                self._on_drive(drive)
            self.drive = drive
            self.activity.changed(self.state == "on")

    def too_short(self, measured: float, least: float, what: str) -> bool:
        """Whether an interval is certainly under its limit; both are in ns."""
        doubt = self.resolution
        if measured + doubt < least or (doubt and measured + doubt == least):
            return True
        if measured - doubt < least:
            self.cannot_tell(f"{what} is at least {duration(least)}")
        return False

    def cannot_tell(self, what: str) -> None:
        self.log.doubt(f"cannot tell whether {what}: samples are {duration(self.resolution)} apart")


AnyLogic = Logic[Any, Any]


def duration(ns: float) -> str:
    return format_quantity(ns / NS, "s")
