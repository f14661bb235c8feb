"""Finds the MCU's pin hazards, as far as they show in the registers and on the pins."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial

from ... import rules
from ...circuit.bus_devices import explain_silence
from ...circuit.circuit import Circuit
from ...mcu.hazards import GRACE_NS, RESET, Disturbance, PinHazards, light_sleep
from ...wires.signals import Pwm
from .pads import GPIOS, PWM, Pads
from .processor import Processor, Timeout
from .pwm import PwmBlock

_LETTING_GO_NS = 100_000  # a runtime lets go of its pins one register at a time
_STOPPED = Disturbance(
    rules.PWM_STOPPED,
    "A PWM's deinit() or a soft reset",
    "Make the pin a plain output at its dark level, as the drivers' off() and deinit() do.",
    mendable=True,
)
_LET_GO = Disturbance(rules.RESET_LEVEL, "Letting go of the pins", RESET.remedy, mendable=True)


class Hazards:
    def __init__(self, processor: Processor, circuit: Circuit, pads: Pads, pwm: PwmBlock) -> None:
        self._circuit, self._pads, self._pwm = circuit, pads, pwm
        self._shared = PinHazards(circuit, self._frozen)
        self._pins = {
            gpio
            for spec in circuit.board.chips.values()
            for gpio in spec.pins.values()
            if isinstance(gpio, int) and not hasattr(spec, "ADDRESS")
        }
        self._judges = {g: Timeout(processor, partial(self._judge, g)) for g in self._pins}
        self._tuned: dict[int, tuple[float, str]] = {}  # the frequency meant, and what moved it
        self._duty_moved: set[int] = set()
        self._letting_go: AbstractContextManager[None] | None = None
        self._let_go = Timeout(processor, self._judge_letting_go)
        pwm.watch, pads.before_release = self._watch_slice, self._before_release

    @contextmanager
    def reset(self) -> Iterator[None]:
        with self._shared.watching(RESET):
            yield
        self.forget()

    def forget(self) -> None:
        self._tuned.clear()
        self._duty_moved.clear()
        self._letting_go = None

    def sleep(self) -> AbstractContextManager[None]:
        return self._shared.watching(light_sleep("The sleep"))

    def unanswered(self, address: int, sda: int, scl: int) -> None:
        if advice := explain_silence(self._circuit.board, address, sda, scl):
            self._circuit.log.warning("firmware", rules.NO_DEVICE, advice)

    def clock_changed(self) -> None:
        for gpio in self._pins:
            if isinstance(train := self._pads.nets[gpio].signal, Pwm):
                self._tuned.setdefault(gpio, (train.frequency, "A change of the system clock"))
                self._suspect(gpio)

    def _frozen(self, gpio: int) -> bool:
        return self._pads.function(gpio) == PWM and self._pwm.slice_of(gpio).frozen(gpio % 2)

    def _on_slice(self, number: int) -> list[int]:
        return [gpio for gpio in self._pads.routed(PWM, GPIOS) if gpio // 2 % 8 == number]

    @contextmanager
    def _watch_slice(self, number: int, stopping: bool) -> Iterator[None]:
        """Around a write to a slice's registers."""
        lit = {g: self._pads.nets[g].signal for g in self._on_slice(number) if g in self._pins}
        unit = self._pwm.slice_of(2 * number)
        before = [(unit.asked_duty(gpio % 2), unit.asked_period) for gpio in lit]
        with self._shared.watching(_STOPPED) if lit and stopping else nullcontext():
            yield
        for (gpio, signal), (duty, period) in zip(lit.items(), before, strict=True):
            # MicroPython sets a slice up before it routes the pin, so who did it shows only later.
            if unit.asked_period != period and isinstance(signal, Pwm):
                self._tuned.setdefault(gpio, (signal.frequency, ""))
            if unit.asked_duty(gpio % 2) != duty:
                self._duty_moved.add(gpio)
            self._suspect(gpio)

    def _suspect(self, gpio: int) -> None:
        self._judges[gpio].set(self._circuit.clock.now + GRACE_NS)

    def _judge(self, gpio: int) -> None:
        unit, signal = self._pwm.slice_of(gpio), self._pads.nets[gpio].signal
        time = self._circuit.clock.now - GRACE_NS
        if self._pads.function(gpio) == PWM and not unit.has_run and unit.asked_duty(gpio % 2):
            self._shared.warn_of_no_frequency(gpio, time)
        others = [other for other in self._on_slice(gpio // 2 % 8) if other != gpio]
        if gpio in self._duty_moved and gpio ^ 16 in others:
            self._shared.warn_of_alias(gpio, gpio ^ 16, time=time)
        self._duty_moved.discard(gpio)
        if isinstance(signal, Pwm) and gpio in self._tuned:
            meant, cause = self._tuned.pop(gpio)
            if others and not cause:
                cause = f"The PWM on GPIO{others[0]}, which shares its slice,"
            if cause:
                remedy = "Set the clock before the PWM, and give a light's PWM a slice of its own."
                self._shared.warn_if_detuned(gpio, meant, signal.frequency, cause, remedy, time)

    def _before_release(self, gpio: int) -> None:
        if gpio in self._pins:
            if self._letting_go is None:
                self._letting_go = self._shared.watching(_LET_GO)
                self._letting_go.__enter__()
            self._let_go.set(self._circuit.clock.now + _LETTING_GO_NS)

    def _judge_letting_go(self) -> None:
        watch, self._letting_go = self._letting_go, None
        if watch and not all(self._pads.nets[gpio].driven for gpio in self._pins):
            watch.__exit__(None, None, None)
