"""A board, once it has been read and found valid."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from ..chips.spec import ChipSpec
from ..values.schema import Setting
from .mcu import PLATFORMS, Target


@dataclass(frozen=True)
class Input:
    """A button or an analogue source on one of the MCU's pins."""

    kind: str  # "button" or "analog"
    pin: int
    pressed_level: int = 0  # a button connects its pin to this level
    volts: float = 0.0  # an analogue source starts here


@dataclass(frozen=True)
class BusDevice:
    """Something else on a bus: it acknowledges, and keeps nothing."""

    kind: str  # "i2c"
    address: int  # 7-bit
    pins: Mapping[str, int]  # "sda" and "scl"
    reads: bytes = b"\0"  # what a read returns, repeated


@dataclass(frozen=True)
class ChipEvent:
    at: float
    chip: str
    fault: str | None = None
    values: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class InputEvent:
    at: float
    input: str
    press: float | None = None  # for how many seconds
    volts: float | None = None


@dataclass(frozen=True)
class McuEvent:
    at: float
    action: str  # one of `Target.events`


Event = ChipEvent | InputEvent | McuEvent


@dataclass(frozen=True)
class Board:
    platform: str
    chips: Mapping[str, ChipSpec]
    firmware: Path | None = None
    inputs: Mapping[str, Input] = field(default_factory=dict)
    events: tuple[Event, ...] = ()
    seconds: float | None = None  # how long `ledboost sim` runs unless told
    path: Path | None = None
    given: Mapping[str, frozenset[str]] = field(default_factory=dict)  # chip -> dotted keys
    devices: Mapping[str, BusDevice] = field(default_factory=dict)
    stand_ins: tuple[str, ...] = ()  # modules that accept every call and do nothing
    wifi: bool = False  # a join succeeds and NTP answers
    doubts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # chip -> sentences

    @property
    def target(self) -> Target:
        return PLATFORMS[self.platform]

    def locate(self, path: str | PathLike[str]) -> Path:
        """A relative path starts at the board's folder if the current one does not have it."""
        beside = self.path.parent / path if self.path else Path(path)
        return beside if beside.exists() and not Path(path).exists() else Path(path)

    def defaults(self, chip: str) -> list[Setting]:
        """The circuit's values that the file left out, less those that mean "not fitted"."""
        return [s for s in self._left_out(chip) if s.value and not s.name.startswith("model.")]

    def assumed(self, chip: str) -> list[Setting]:
        """The values in use that come neither from the file nor from the datasheet."""
        return [setting for setting in self._left_out(chip) if setting.key.assumed]

    def _left_out(self, chip: str) -> list[Setting]:
        given = self.given.get(chip, frozenset())
        return [
            setting
            for setting in self.chips[chip].settings()
            if setting.name not in given
            and not (setting.derived or setting.unused or setting.name.startswith("tolerance."))
        ]
