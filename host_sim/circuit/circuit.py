"""A board without its MCU: clock, nets, chips and the world's events.

`Bench` adds a platform to it; a replay drives its nets from a capture.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from .. import rules
from ..board import Board, ChipEvent, InputEvent
from ..board.parse import EVENT_TIME, INPUT_VOLTS, RUN_SECONDS
from ..board.reset import light_in_reset, pins_in_reset
from ..chips.chip import Chip
from ..chips.logic import Capture, Socket
from ..values.errors import BoardError, InputError
from ..values.schema import Key, unknown
from ..wires.clock import Clock, to_ns
from ..wires.log import ChipLog, Entry, Log, Violation
from ..wires.nets import Net, Wiring
from ..wires.signals import Analog
from .bus_devices import wire_devices
from .run_warnings import RunWarnings

_UNUSED_PINS = (rules.NEVER_DRIVEN, rules.NO_EFFECT)
_IN_BOOT = {"lit": "the LEDs are lit", "maybe": "the LEDs may be lit"}
_LONGEST_DIMMING_PERIOD_NS = 10_000_000


@dataclass(frozen=True, slots=True)
class _SocketLog(ChipLog):
    """What a chip objects to as the MCU powers up is the board's doing, and `check` judges it."""

    booting: Callable[[], bool]

    def violation(self, rule: str, message: str, time: int | None = None) -> None:
        if self.booting():
            self.note(f"at power-up: {message}", time)
        else:
            self.log.violation(self.chip, rule, message, time)


class Circuit:
    def __init__(
        self,
        board: Board,
        *,
        every_cycle: bool = False,
        capture: Capture | None = None,
        first_levels: Mapping[int, int] | None = None,
    ) -> None:
        """With a `capture`, `first_levels` has the level of each GPIO as the recording starts."""
        self.board = board
        self.clock = Clock()
        self.log = Log(self.clock)
        self.wiring = Wiring(self.clock, self.log)
        # Each gives warnings that only the whole run so far can show.
        self.late_warnings: list[Callable[[], Iterable[Violation]]] = []
        self._booting = False
        self._held: dict[str, int] = {}  # button -> presses that have not ended
        for gpio, level in (first_levels or {}).items():
            self.wiring.gpio(gpio).force(level)
        self.chips: dict[str, Chip] = {}
        self.sockets: dict[str, Socket] = {}
        for name, spec in board.chips.items():
            pins = {pin: self._connect(name, pin, spec.pins.get(pin)) for pin in spec.PINS}
            log = _SocketLog(self.log, name, lambda: self._booting)
            socket = self.sockets[name] = Socket(self.clock, log, pins, capture)
            self.chips[name] = Chip(name, spec, socket, every_cycle)
        wire_devices(board, self.wiring, self.clock)
        for name, source in board.inputs.items():
            if source.kind == "analog":
                self.wiring.gpio(source.pin).drive(name, Analog(source.volts))
        self._run_warnings = (
            None if capture else RunWarnings(board, self.chips, self.wiring, self.clock, self.log)
        )
        for event in board.events:
            if isinstance(event, ChipEvent | InputEvent):  # the platform takes the MCU's own
                self.clock.call_at(to_ns(event.at), partial(self._happen, event))
        self.clock.advance(0)

    def __getitem__(self, name: str) -> Chip:
        if name not in self.chips:
            raise KeyError(unknown("chip", name, self.chips))
        return self.chips[name]

    @property
    def time(self) -> float:
        """Seconds since power-up."""
        return self.clock.seconds

    @property
    def violations(self) -> list[Violation]:
        self.sync()
        return self.log.violations

    @property
    def warnings(self) -> list[Violation]:
        """Signs that the run was not what the user meant, though no rule was broken."""
        self.sync()
        found = self._run_warnings.so_far() if self._run_warnings else []
        of_chips = [warning for chip in self.chips.values() for warning in chip.warnings]
        late = [warning for look in self.late_warnings for warning in look()]
        if any(warning.rule == rules.BOOT_LOOP for warning in late):  # the pins are not to blame
            found = [each for each in found if each.rule not in _UNUSED_PINS]
        return [*self.log.warnings, *of_chips, *late, *found]

    @property
    def timeline(self) -> list[Entry]:
        self.sync()
        return self.log.timeline

    def pin(self, gpio: int) -> Net:
        """The net on a GPIO."""
        return self.wiring.gpio(gpio)

    def at(self, seconds: float | str, action: Callable[[], object]) -> None:
        """Have the world do something, such as `chip.set(...)`, at a time since power-up."""
        time = to_ns(checked("seconds", seconds, EVENT_TIME))
        if time < self.clock.now:
            raise InputError(f"seconds: {seconds} has passed; it is now {self.time:g} s")
        self.clock.call_at(time, action)

    def press(self, button: str, seconds: float | str = 0.1) -> None:
        """Press one of the board's buttons now; it is let go `seconds` later."""
        net, level = self._input(button, "button")
        release = self.clock.now + to_ns(checked("seconds", seconds, RUN_SECONDS))

        def let_go() -> None:
            self._held[button] -= 1
            if not self._held[button]:
                net.drive(button, None)

        self.log.note(button, "pressed")
        self._held[button] = self._held.get(button, 0) + 1
        net.drive(button, level)
        self.clock.call_at(release, let_go)

    def set_analog(self, source: str, volts: float | str) -> None:
        """Set the voltage of one of the board's analogue inputs."""
        net, _ = self._input(source, "analog")
        level = checked("volts", volts, INPUT_VOLTS)
        self.log.note(source, f"{level:g} V")
        net.drive(source, Analog(level))

    def sync(self) -> None:
        for chip in self.chips.values():
            chip.sync()

    @contextmanager
    def booting(self, *, tell: bool = True) -> Iterator[None]:
        """The MCU powers up in this block, where the rules that its pulls break are only noted.

        With `tell`, the timeline also says what the chips see meanwhile, and what would cure it.
        """
        if tell:
            self._tell_of_the_boot()
        self._booting = True
        try:
            with self.wiring.together():
                yield
        finally:
            self._booting = False

    @contextmanager
    def measuring(self, end: int) -> Iterator[None]:
        """While the block takes the clock to `end`, take readings over the last tenth."""
        start = self.clock.now

        def plan(until: int) -> None:
            for chip in self.chips.values():
                chip.sync()
                chip.plan_window(start, until)

        plan(end)
        # Planned again as late as can be, when the dimming period in the window is known.
        lead = max((end - start) // 10, _LONGEST_DIMMING_PERIOD_NS)
        alarm = self.clock.call_at(max(start, end - lead), partial(plan, end))
        try:
            yield
        except BaseException:
            for chip in self.chips.values():
                chip.plan_window(start, self.clock.now)
            raise
        finally:
            alarm.cancel()
        self.sync()

    def _tell_of_the_boot(self) -> None:
        for seen in pins_in_reset(self.board):
            if not seen.safe:
                self.log.note(seen.chip, f"{seen.text}. {seen.remedy}")
        boot = f"the {self.board.target.boot_seconds:g} s of the boot"
        for chip in self.board.chips:
            if light := _IN_BOOT.get(light_in_reset(self.board, chip)):
                self.log.note(chip, f"{light} while no program drives the pins, as in {boot}")

    def _connect(self, chip: str, pin: str, where: int | str | None) -> Net:
        if isinstance(where, int):
            return self.wiring.gpio(where)
        net = self.wiring.named(f"{chip}.{pin}")
        if where is not None:
            net.drive("a wire", int(where == "high"))
        return net

    def _input(self, name: str, kind: str) -> tuple[Net, int]:
        fitting = {key: value for key, value in self.board.inputs.items() if value.kind == kind}
        if name not in fitting:
            raise BoardError(unknown(f"{kind} input", name, fitting))
        return self.wiring.gpio(fitting[name].pin), fitting[name].pressed_level

    def _happen(self, event: ChipEvent | InputEvent) -> None:
        if isinstance(event, ChipEvent):
            if event.fault:
                self[event.chip].fault(event.fault)
            else:
                self[event.chip].set(**event.values)
        elif event.press is not None:
            self.press(event.input, event.press)
        else:
            self.set_analog(event.input, event.volts or 0.0)


def checked(name: str, value: Any, key: Key) -> float:
    """An argument read like a board-file quantity, with its name in any error."""
    try:
        return float(key.read(value))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
