"""A circuit with an MCU: inside the `with` block, the platform's modules and time are simulated."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path
from types import TracebackType
from typing import Any, Self, TypeVar

from .board import Board, board_from_dict, find_platform, load_board
from .board.parse import EVENT_TIME, RUN_SECONDS
from .circuit.circuit import Circuit, checked
from .circuit.devices import Device
from .emulator import Emulator
from .firmware import FirmwareError, RunningFirmware, attached, confined, run_program
from .runtimes import Platform
from .values.errors import BoardError, InputError
from .wires.clock import to_ns

DEFAULT_SECONDS = 1.0
T = TypeVar("T")
DeviceT = TypeVar("DeviceT", bound=Device)


class Bench(Circuit):
    """`every_cycle` turns steady-state skipping off. `uptime` is how many seconds the MCU's own
    tick counters have already run, for trying a program across a wrap or after many days.
    `image` is a UF2 file, which then boots on an emulated RP2040 in place of the fakes.
    """

    def __init__(
        self,
        board: Board,
        *,
        every_cycle: bool = False,
        uptime: float = 0.0,
        image: str | PathLike[str] | None = None,
    ) -> None:
        super().__init__(board, every_cycle=every_cycle)
        self._entered = False
        self._leave = ExitStack()
        self._devices = 0
        uptime_ns = to_ns(checked("uptime", uptime, EVENT_TIME))
        self._mcu = (
            Platform(self, uptime_ns)
            if image is None
            else Emulator(self, board.locate(image), uptime_ns)
        )

    @property
    def platform(self) -> Platform:
        if isinstance(self._mcu, Emulator):
            raise InputError("this needs the simulated platform, and the bench runs an image")
        return self._mcu

    @property
    def emulator(self) -> Emulator | None:
        return self._mcu if isinstance(self._mcu, Emulator) else None

    @property
    def usual_seconds(self) -> float:
        """The length of a run that is given none."""
        boot = self.emulator.boot_seconds if self.emulator else 0.0
        return (self.board.seconds or DEFAULT_SECONDS) + boot

    @classmethod
    def load(
        cls, board: str | PathLike[str], *, platform: str | None = None, **options: Any
    ) -> Self:
        """From a board file, its folder or a bundled name; on its own platform or another."""
        loaded = load_board(board)
        if platform is not None:
            loaded = replace(loaded, platform=find_platform(platform))
        return cls(loaded, **options)

    @classmethod
    def build(
        cls,
        platform: str,
        chips: Mapping[str, Mapping[str, Any]],
        *,
        inputs: Mapping[str, Mapping[str, Any]] | None = None,
        events: list[Mapping[str, Any]] | None = None,
        devices: Mapping[str, Mapping[str, Any]] | None = None,
        **options: Any,
    ) -> Self:
        """From the tables of a board file, given as dictionaries."""
        tables = {"chips": chips, "inputs": inputs or {}, "events": events or []}
        tables["devices"] = devices or {}
        return cls(board_from_dict({"platform": platform, **tables}), **options)

    def __enter__(self) -> Self:
        if not self.emulator:
            self.platform.install()
            self._leave.callback(self.platform.uninstall)
            self._leave.enter_context(attached(self.platform))
        self._entered = True
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._entered = False
        self._leave.close()

    def confined(self, work: Callable[[], T]) -> T:
        """Do `work` inside the bench, where the kernel also keeps a Pi's program from any harm."""

        def inside() -> T:
            with self:
                return work()

        return inside() if self.emulator else confined(self.platform, inside)

    def run(self, seconds: float | str) -> None:
        """Let time pass. Timers and pin interrupts run meanwhile; so does an image."""
        end = self.clock.now + to_ns(checked("seconds", seconds, EVENT_TIME))
        with self.measuring(end):
            self._mcu.sleep(end - self.clock.now)

    def run_firmware(
        self, path: str | PathLike[str] | None = None, seconds: float | str | None = None
    ) -> FirmwareError | None:
        """Run a program, the board's own unless one is named, and the circuit with it.

        The program is stopped after `seconds`; if it ends before, the circuit runs on. What went
        wrong with it, if anything, is returned. It is ordinary Python with the user's rights.
        """
        firmware = self._program(path)
        length = self.usual_seconds if seconds is None else seconds
        end = self.clock.now + to_ns(checked("seconds", length, RUN_SECONDS))
        with self.measuring(end):
            if self.emulator:
                self.emulator.start(firmware)
                error = self.emulator.run_until(end)
                self.emulator.warn_unless_started()
                return error
            assert firmware
            return run_program(firmware, self.clock, self.log, self.platform, end)

    def start_firmware(self, path: str | PathLike[str] | None = None) -> RunningFirmware | Emulator:
        """Start a program that runs during each `run`, and is paused in between.

        If it fails, that `run` raises its `FirmwareError`.
        """
        firmware = self._program(path)
        if self.emulator:
            self.emulator.start(firmware)
            return self.emulator
        assert firmware
        return RunningFirmware(firmware, self.platform)

    def _program(self, path: str | PathLike[str] | None) -> Path | None:
        firmware = self.board.firmware if path is None else self.board.locate(path)
        if firmware is None and (not self.emulator or self.emulator.image.runtime):
            usual = self.board.target.entry_point
            raise BoardError(f'firmware: missing. Name the program, as in firmware = "{usual}"')
        if not self._entered:
            raise RuntimeError("run the firmware inside the bench: `with bench:`")
        return firmware

    def soft_reset(self) -> None:
        """Restart the runtime, as Ctrl-D does. The chips keep their power and their settings."""
        self._mcu.soft_reset()

    def reset(self) -> None:
        """Pulse the MCU's reset pin; a Pi reboots. The chips keep their power."""
        self._mcu.hard_reset()

    def send_signal(self, name: str) -> None:
        """Send the program a signal, such as "SIGTERM". A board takes only "SIGINT", as Ctrl-C."""
        self._mcu.send_signal(name)

    def kill(self) -> None:
        """End a Pi's program at once, with no clean-up."""
        self.send_signal("SIGKILL")

    def end_program(self) -> None:
        """Do what the platform does when a program reaches its end."""
        self.platform.end_program()

    def fail_i2c(
        self,
        errno: int | None = None,
        *,
        count: int | None = 1,
        after: int = 0,
        short: bool = False,
    ) -> None:
        """After `after` good transfers, fail the next `count` (None: all; 0 mends the bus).

        They raise `errno`, by default the platform's own; with `short`, a data byte is refused.
        """
        self.platform.faults.plan(errno, count, after, short)

    def attach(self, device: DeviceT, **pins: int) -> DeviceT:
        """Wire a model of your own to GPIOs, as in `attach(Sensor(), sda=4, scl=5)`."""
        self._devices += 1
        device._plug(self, pins, self._devices)
        return device
