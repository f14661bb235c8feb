"""machine.Pin and machine.Signal."""

import re
from collections.abc import Callable
from typing import Any, ClassVar, Self

from .... import rules
from ....mcu.core import Core
from ....mcu.edges import Edges
from ....mcu.hazards import Disturbance
from ....mcu.pad import DOWN, UP, Pad
from ....values.errors import NotSimulated
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from ...unsimulated import explain
from .wake_sources import WakeSources

Handler = Callable[[Any], object]
_RADIO = 100  # the Pico W's radio has three pins of its own, which are numbered from here


class Irq:
    """The edge detector of one pad."""

    def __init__(self, core: Core, pin: "Pin") -> None:
        self._core, self._pin, self._net = core, pin, pin._pad.net
        self._handler: Handler | None = None
        self._trigger = self._flags = 0
        self._edges: Edges | None = None

    def flags(self) -> int:
        return self._flags

    def trigger(self, trigger: int = OMITTED, /) -> int:
        old = self._trigger
        if trigger is not OMITTED:
            self._trigger = integer(trigger)
        return old

    def _arm(self, handler: Handler | None, trigger: int) -> None:
        self._disarm()
        self._handler, self._trigger = handler, trigger
        if handler is not None:
            self._core.armed[self] = self._disarm
            self._edges = Edges(self._core.clock, self._net, self._on_edge)

    def _disarm(self) -> None:
        self._core.armed.pop(self, None)
        if self._edges:
            self._edges.stop()

    def _on_edge(self, level: int) -> None:
        edge = self._pin.IRQ_RISING if level else self._pin.IRQ_FALLING
        if edge & self._trigger and self._handler:
            self._flags = edge
            self._core.schedule(self._handler, self._pin)


class _Named:
    """`Pin.board` and `Pin.cpu`, whose attributes are the pins that have names."""

    def __get__(self, _: object, pin_class: "type[Pin]") -> object:
        class Names:
            def __getattr__(self, name: str) -> "Pin":
                try:
                    return pin_class(name)
                except ValueError:
                    raise AttributeError(name) from None

        return Names()


class Pin(Fake):
    IN: ClassVar[int]
    OUT: ClassVar[int]
    OPEN_DRAIN: ClassVar[int]
    PULL_UP: ClassVar[int]
    PULL_DOWN: ClassVar[int]
    IRQ_RISING: ClassVar[int]
    IRQ_FALLING: ClassVar[int]
    _made: ClassVar[dict[int, Any]]
    _irqs: ClassVar[dict[int, Irq]]
    _pad: Pad

    def __new__(cls, *args: object, **_: object) -> Self:
        # There is one object for each pin, unless the firmware has made a subclass.
        if "_made" not in vars(cls) or not args:
            return super().__new__(cls)
        pin: Self = cls._made.setdefault(_number(cls._core, args[0]), super().__new__(cls))
        return pin

    @call("Pin")
    def __init__(self, id: object, /, *args: object, **keywords: object) -> None:
        core, number = self._core, _number(self._core, id)
        if number >= _RADIO and number not in core.pads:
            core.pads[number] = Pad(number, core.circuit.wiring.named(f"WL_GPIO{number - _RADIO}"))
        self._pad = core.pad(number)
        if args or keywords:
            self._configure(*args, **keywords)

    @call("Pin.init")
    def init(self, *args: Any, **keywords: Any) -> None:
        self._configure(*args, **keywords)

    def value(self, x: object = OMITTED, /) -> int | None:
        if x is OMITTED:
            return self._read()
        self._core.write("Pin.value", self._pad, x)
        return None

    __call__ = value

    def on(self) -> None:
        self._core.write("Pin.on", self._pad, 1)

    def off(self) -> None:
        self._core.write("Pin.off", self._pad, 0)

    def toggle(self) -> None:
        self._core.write("Pin.toggle", self._pad, not self._pad.latch)

    def _configure(self, *args: Any, **keywords: Any) -> None:
        raise NotImplementedError

    @call("Pin.value")
    def _read(self) -> int:
        return self._pad.read()

    def _set_pull(self, pull: int | None) -> None:
        pull = integer(pull or 0)
        self._pad.pull(UP if pull & self.PULL_UP else DOWN if pull & self.PULL_DOWN else None)

    def _irq(self, handler: Handler | None, trigger: int) -> Irq:
        irq = self._irqs.setdefault(self._pad.gpio, Irq(self._core, self))
        both = self.IRQ_RISING | self.IRQ_FALLING
        if trigger is not OMITTED and integer(trigger) & ~both:
            raise NotSimulated(explain("a level-triggered interrupt"))
        if handler is not OMITTED or trigger is not OMITTED:
            irq._arm(
                None if handler is OMITTED else handler, both if trigger is OMITTED else trigger
            )
        return irq


class Rp2Pin(Pin):
    IN, OUT, OPEN_DRAIN, ALT = range(4)
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8
    ALT_SPI, ALT_UART, ALT_I2C, ALT_PWM, ALT_SIO, ALT_PIO0, ALT_PIO1, ALT_GPCK, ALT_USB = range(
        1, 10
    )
    board, cpu = _Named(), _Named()
    high, low = Pin.on, Pin.off

    def __repr__(self) -> str:
        return f"Pin({self._pad.net.name})"

    @call("Pin.irq")
    def irq(
        self, handler: Handler | None = OMITTED, trigger: int = OMITTED, hard: bool = False
    ) -> Irq:
        return self._irq(handler, trigger)

    def _configure(
        self, mode: int | None = None, pull: int | None = None, *, value: Any = None, alt: int = 5
    ) -> None:
        pad = self._pad
        if mode is not None and integer(mode) not in (self.IN, self.OUT, self.OPEN_DRAIN):
            raise NotSimulated(explain("Pin.ALT"))
        if pad.gpio >= _RADIO and pull is not None:
            raise ValueError("pulls are not supported for external pins")
        if mode == self.IN:
            pad.as_input()
        elif mode == self.OUT:
            pad.as_output(pad.latch if value is None else int(bool(value)))
        elif mode == self.OPEN_DRAIN:
            pad.as_output(int(value is None or bool(value)), open_drain=True)
        self._set_pull(pull)


class Esp32Pin(Pin):
    IN, OUT, OPEN_DRAIN = 1, 3, 7
    PULL_DOWN, PULL_UP = 1, 2
    IRQ_RISING, IRQ_FALLING, WAKE_LOW, WAKE_HIGH = 1, 2, 4, 5
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)
    board = _Named()

    def __repr__(self) -> str:
        return f"Pin({self._pad.gpio})"

    @call("Pin.irq")
    def irq(
        self, handler: Handler | None = OMITTED, trigger: int = OMITTED, wake: int | None = None
    ) -> Irq:
        sources, gpio, mcu = self._runtime.once(WakeSources), self._pad.gpio, self._core.mcu
        if wake is None or trigger not in (self.WAKE_LOW, self.WAKE_HIGH):
            if sources.ext0 == gpio and (handler is not OMITTED or trigger is not OMITTED):
                sources.ext0 = None
            return self._irq(handler, trigger)
        if not 2 <= integer(wake) <= 7:
            raise ValueError("bad wake value")
        if gpio not in mcu.always_on:
            raise ValueError("invalid pin for wake")
        if sources.touch or sources.ext0 not in (None, gpio):
            raise ValueError("no resources")
        if mcu.ext_wake:  # a chip without it takes the call all the same
            sources.ext0, sources.ext0_depths = gpio, wake
            sources.ext0_level = int(trigger == self.WAKE_HIGH)
        return self._irq(OMITTED, OMITTED)

    def _configure(
        self,
        mode: int | None = None,
        pull: int | None = -1,
        *,
        value: Any = OMITTED,
        drive: int | None = None,
        hold: bool = OMITTED,
    ) -> None:
        pad = self._pad
        # These pins have neither an output driver nor pull resistors.
        input_only = pad.gpio in self._core.mcu.input_only
        if mode is not None and integer(mode) & 2 and input_only:
            raise ValueError("pin can only be input")
        level = pad.latch if value is OMITTED else int(bool(value))
        if mode is not None and mode & 2:
            pad.as_output(level, open_drain=bool(mode & 4))
        else:
            if mode is not None:
                pad.as_input()
            pad.write(level)
        if pull != -1 and not input_only:
            self._set_pull(pull)
        if hold is not OMITTED and not input_only:
            pad.release()
            if hold:
                remedy = "Hold only a plain output: a held pin cannot pulse."
                with self._system.hazards.watching(
                    Disturbance(rules.PWM_STOPPED, "Pin(hold=True)", remedy)
                ):
                    pad.hold()


class Signal(Fake):
    _pin_class: ClassVar[type[Pin]]

    def __init__(
        self, pin: object, /, *args: object, invert: bool = False, **keywords: object
    ) -> None:
        if isinstance(pin, Pin):
            self._pin, self._invert = pin, bool(args[0] if args else invert)
        else:
            self._pin, self._invert = self._pin_class(pin, *args, **keywords), bool(invert)

    def value(self, x: object = OMITTED, /) -> int | None:
        if x is OMITTED:
            return int(bool(self._pin.value()) != self._invert)
        return self._pin.value(bool(x) != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def gpio_of(core: Core, pin: object) -> int:
    """From a Pin, a GPIO number, or one of the Pico's pin names."""
    number = _number(core, pin)
    if number >= _RADIO:
        raise ValueError("expecting a regular GPIO Pin")
    return number


def _number(core: Core, pin: object) -> int:
    if isinstance(pin, Pin):
        pin._core.check_open("this Pin")
        return pin._pad.gpio
    if isinstance(pin, str) and core.mcu.port == "rp2":
        if pin == "LED":
            pin = "WL_GPIO0" if core.mcu.wireless else "GP25"
        if core.mcu.wireless and re.fullmatch("(WL|EXT)_GPIO[0-2]", pin):
            return _RADIO + int(pin[-1])
        named = re.fullmatch(r"GP(?:IO)?(\d\d?)", pin)
        if not named:
            raise ValueError(f'unknown named pin "{pin}"')
        pin = int(named[1])
    if not isinstance(pin, int) or pin not in core.mcu.gpios:
        raise ValueError("invalid pin")
    return pin


def members(runtime: Runtime) -> Members:
    pin = runtime.bind(
        Rp2Pin if runtime.mcu.port == "rp2" else Esp32Pin, "machine.Pin", _made={}, _irqs={}
    )
    return {"Pin": pin, **runtime.classes("machine", Signal, _pin_class=pin)}
