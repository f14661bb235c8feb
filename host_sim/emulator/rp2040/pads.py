"""The 30 GPIOs: which block drives each net, the pad's own resistors, and what the pad reads."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rp2040py.peripherals.io import RPIO
from rp2040py.peripherals.pads import RPPADS

from ...circuit.circuit import Circuit
from ...mcu.pad import SOURCE
from ...wires.nets import Net
from ...wires.signals import LOGIC_VOLTS, Pwm, Signal
from .block import Block
from .processor import Processor, Timeout

GPIOS = range(30)
SPI, UART, I2C, PWM, SIO, PIO0, PIO1 = range(1, 8)  # the values of FUNCSEL

_PAD_AT_RESET = 0x56  # input enabled, pulled down
_PULL_DOWN, _PULL_UP, _OUTPUT_DISABLE = 0x04, 0x08, 0x80
_INVERT, _FORCE_LOW, _FORCE_HIGH = 1, 2, 3
_INTERRUPT_REGISTERS = 0xF0
_DORMANT_WAKE = range(0x160, 0x170, 4)


class Pads:
    """A GPIO gets a net when something on the board is wired to it, or when it is first driven."""

    def __init__(self, processor: Processor, circuit: Circuit) -> None:
        self.nets: dict[int, Net] = {}
        self.changes = 0  # of what the pads read
        self.before_input: Callable[[], None] = lambda: None
        self.before_release: Callable[[int], None] = lambda gpio: None  # or a change of its pull
        self.sources: dict[int, Callable[[int], Signal]] = {
            **dict.fromkeys((SIO, PIO0, PIO1), self._logic_output),
            UART: lambda gpio: None if gpio % 4 else 1,  # TX idles high; its bits are not shown
        }
        self._processor, self._circuit = processor, circuit
        self._pins: list[Any] = processor.mcu.gpio
        self._levels: dict[int, int] = {}
        self._pulls: dict[int, float | None] = {}
        self._driving: set[int] = set()
        self._trains: set[int] = set()
        self._edges = [Timeout(processor, partial(self._sense, gpio)) for gpio in GPIOS]
        for gpio in GPIOS:
            self._pins[gpio].add_listener(lambda *_, gpio=gpio: self.refresh(gpio))
            self._pins[gpio].pad_value = 0  # no resistor until the first reset
        circuit.wiring.for_each(self._adopt)

    def reset(self) -> None:
        for pin in self._pins:
            pin.reset()
            pin.pad_value = _PAD_AT_RESET
        self.refresh_all()

    def function(self, gpio: int) -> int:
        return int(self._pins[gpio].ctrl & 0x1F)

    def routed(self, function: int, gpios: range) -> list[int]:
        return [gpio for gpio in gpios if self.function(gpio) == function]

    def level(self, gpio: int) -> int:
        net = self.nets.get(gpio)
        if net is None:
            return int(self._pull(gpio) == LOGIC_VOLTS)
        return net.level or 0

    def read(self) -> int:
        if self._trains:
            self._processor.sync()
            for gpio in self._trains:
                self._sense(gpio)
        return int(self._processor.mcu.gpio_values)

    def refresh_all(self) -> None:
        for gpio in list(self.nets):
            self.refresh(gpio)

    def refresh(self, gpio: int) -> None:
        signal, net = self._output(gpio), self.nets.get(gpio)
        if net is None:
            # A display's clock and data would be millions of edges that nothing listens to.
            if signal is not None and self.function(gpio) != SPI:
                self._circuit.pin(gpio)
            return
        pull = self._pull(gpio)
        if signal is None and (gpio in self._driving or pull != self._pulls.get(gpio)):
            self.before_release(gpio)
        # A driver is put on before the resistor changes and taken off after, so nothing glitches.
        if signal is not None:
            self._driving.add(gpio)
            net.drive(SOURCE, signal)
        if pull != self._pulls.get(gpio):
            self._pulls[gpio] = pull
            net.pull(SOURCE, pull, self._circuit.board.target.mcu.pull_ohms[1])
        if signal is None:
            self._driving.discard(gpio)
            net.drive(SOURCE, None)

    def follow_trains(self) -> None:
        for gpio in self._trains:
            self._sense(gpio)

    def _adopt(self, net: Net) -> None:
        number = net.name.removeprefix("GPIO")
        if number.isdigit() and (gpio := int(number)) in GPIOS:
            self.nets[gpio] = net
            net.watch(lambda _: self._changed(gpio))
            self.refresh(gpio)
            self._changed(gpio)

    def _logic_output(self, gpio: int) -> Signal:
        pin = self._pins[gpio]
        forced = pin.ctrl >> 12 & 3 in (_INVERT, _FORCE_HIGH)
        return int(pin.raw_output_value) if pin.raw_output_enable or forced else None

    def _output(self, gpio: int) -> Signal:
        pin = self._pins[gpio]
        source = self.sources.get(pin.ctrl & 0x1F)
        signal = source(gpio) if source else None
        value, enable = pin.ctrl >> 8 & 3, pin.ctrl >> 12 & 3
        if enable == _FORCE_HIGH or enable == _INVERT and not pin.raw_output_enable:
            signal = signal or 0
        elif enable:
            return None
        if signal is None or pin.pad_value & _OUTPUT_DISABLE:
            return None
        if value == _INVERT:
            return signal.inverted() if isinstance(signal, Pwm) else int(not signal)
        return value - _FORCE_LOW if value else signal

    def _pull(self, gpio: int) -> float | None:
        pulls = self._pins[gpio].pad_value & (_PULL_UP | _PULL_DOWN)
        if pulls == _PULL_UP | _PULL_DOWN:  # the bus keeper
            return LOGIC_VOLTS * self._levels.get(gpio, 0)
        return {_PULL_UP: LOGIC_VOLTS, _PULL_DOWN: 0.0}.get(pulls)

    def _changed(self, gpio: int) -> None:
        if isinstance(self.nets[gpio].signal, Pwm):
            self._trains.add(gpio)
        else:
            self._trains.discard(gpio)
        self.changes += 1
        self._sense(gpio)

    def _sense(self, gpio: int) -> None:
        level, pin = self.level(gpio), self._pins[gpio]
        if level != self._levels.get(gpio):
            self._levels[gpio] = level
            self.before_input()
            pin.set_input_value(level)
        train = self.nets[gpio].signal
        if pin.irq_enable_mask and isinstance(train, Pwm):
            now = self._processor.clock.now
            rest = (train.duty if level else 1) - train.phase_at(now)
            self._edges[gpio].set(now + int(rest * train.period) + 1)


class IoBank(Block):
    """rp2040py's function and interrupt registers, with the nets kept in step."""

    def __init__(self, processor: Processor, pads: Pads) -> None:
        super().__init__(processor)
        self._pads, self._inner = pads, RPIO(processor.mcu, "IO_BANK0")

    def wakes_from_dormant(self) -> bool:
        return any(
            self.registers.get(_DORMANT_WAKE[gpio // 8], 0) >> gpio % 8 * 4 & pin.irq_status
            for gpio, pin in enumerate(self.processor.mcu.gpio)
        )

    def read_uint32(self, offset: int) -> int:
        if offset in _DORMANT_WAKE:
            return super().read_uint32(offset)
        self.processor.sync()
        self._pads.follow_trains()
        return self._inner.read_uint32(offset) if offset < _DORMANT_WAKE.start else 0

    def write_uint32_atomic(self, offset: int, value: int, alias: int) -> None:
        if offset in _DORMANT_WAKE:
            return super().write_uint32_atomic(offset, value, alias)
        self.processor.sync()
        self._inner.write_uint32_atomic(offset, value, alias)
        if offset < _INTERRUPT_REGISTERS:
            self._pads.refresh(offset >> 3)
        else:
            self._pads.follow_trains()


class PadBank(Block):
    """rp2040py's pad registers, with the nets kept in step."""

    def __init__(self, processor: Processor, pads: Pads) -> None:
        super().__init__(processor)
        self._pads, self._inner = pads, RPPADS(processor.mcu, "PADS_BANK0", "bank0")

    def read_uint32(self, offset: int) -> int:
        return self._inner.read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        self._inner.write_uint32(offset, value)
        if (gpio := offset // 4 - 1) in GPIOS:
            self._pads.refresh(gpio)
