"""The eight PWM slices. A pin carries a whole pulse train, so a steady one costs nothing."""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from rp2040py.irq import IRQ
from rp2040py.peripherals.dma import DREQChannel

from ...wires.clock import NS
from ...wires.signals import Pwm, Signal
from .block import WORD, Block
from .pads import GPIOS, PWM, Pads
from .processor import Processor, Timeout

_SLICES = range(8)
_SLICE_BYTES = 0x14
# Registers, as in section 4.5.3 of the RP2040's datasheet.
_CSR = 0x00
_DIV = 0x04
_CTR = 0x08
_CC = 0x0C
_TOP = 0x10
_MASKS = {_CSR: 0x3F, _DIV: 0xFFF, _CTR: 0xFFFF, _CC: WORD, _TOP: 0xFFFF}
_EN = 0xA0
_INTR = 0xA4
_INTE = 0xA8
_INTF = 0xAC
_INTS = 0xB0
_ENABLED, _PHASE_CORRECT, _INVERT_A, _COUNTS_PIN_B = 0x01, 0x02, 0x04, 0x30
# On its way to a new speed the system clock passes through others, each for far less than a period
# of any dimming. Those are no trains that a chip could see, so the pins show the change this late.
_CLOCK_SETTLES_NS = 200_000


class Slice:
    """While it runs, only the time of one wrap is kept; while it stands, its position."""

    def __init__(self) -> None:
        self.registers = {_CSR: 0, _DIV: 0x10, _CC: 0, _TOP: 0xFFFF}
        self.compare, self.top = 0, 0xFFFF  # in force: a running slice takes new ones as it wraps
        self.count_ns = 0.0  # 0 while it stands
        self.has_run = False
        self.origin = 0.0
        self.cleared = 0  # when its interrupt flag was last brought up to date
        self._position = 0.0
        self._held = [0, 0]

    @property
    def counts(self) -> int:
        return (self.top + 1) * (2 if self.registers[_CSR] & _PHASE_CORRECT else 1)

    @property
    def stale(self) -> bool:
        return (self.compare, self.top) != (self.registers[_CC], self.registers[_TOP])

    @property
    def asked_period(self) -> int:
        return self.registers[_DIV] * (self.registers[_TOP] + 1)

    def asked_duty(self, channel: int) -> int:
        return self.registers[_CC] >> 16 * channel & 0xFFFF

    def frozen(self, channel: int) -> bool:
        """It stopped in the middle of a train, at whichever level that had."""
        return self.has_run and not self.count_ns and 0 < self._compare(channel) <= self.top

    def counter(self, now: int) -> int:
        position = int(self._position_at(now))
        return min(position, 2 * self.top + 1 - position)

    def wrap_after(self, time: int) -> int:
        period = self.counts * self.count_ns
        return round(self.origin + (math.floor((time + 0.5 - self.origin) / period) + 1) * period)

    def stop(self, now: int) -> None:
        """The outputs stay as they are."""
        if self.count_ns:
            self._held = [int(self.counter(now) < self._compare(channel)) for channel in (0, 1)]
            self._position, self.count_ns = self._position_at(now), 0.0

    def start(self, now: int, count_ns: float) -> None:
        self.count_ns, self.has_run = count_ns, True
        self.origin = now - self._position % self.counts * count_ns

    def move(self, now: int, position: int) -> None:
        self._position, self.origin = position, now - position * self.count_ns

    def latch(self, now: int) -> None:
        if self.count_ns and self.top != self.registers[_TOP]:
            self.origin = now
        self.compare, self.top = self.registers[_CC], self.registers[_TOP]

    def signal(self, channel: int) -> Signal:
        control, compare = self.registers[_CSR], self._compare(channel)
        invert = bool(control & _INVERT_A << channel)
        if not self.count_ns:
            return self._held[channel] ^ invert
        if not 0 < compare <= self.top:
            return int(compare > 0) ^ invert
        rise = self.origin - (compare * self.count_ns if control & _PHASE_CORRECT else 0)
        train = Pwm(NS / (self.counts * self.count_ns), compare / (self.top + 1), round(rise))
        return train.inverted() if invert else train

    def _compare(self, channel: int) -> int:
        return self.compare >> 16 * channel & 0xFFFF

    def _position_at(self, now: int) -> float:
        if not self.count_ns:
            return self._position
        return (now - self.origin) / self.count_ns % self.counts


class PwmBlock(Block):
    WRITE_TO_CLEAR = (_INTR,)

    def __init__(self, processor: Processor, pads: Pads, refuse: Callable[[str], None]) -> None:
        super().__init__(processor)
        self._pads, self._refuse = pads, refuse
        self._hertz = 0.0
        self._slices = [Slice() for _ in _SLICES]
        self._wraps = [Timeout(processor, partial(self._wrap, number)) for number in _SLICES]
        self._steady = Timeout(processor, self._show_all)
        pads.sources[PWM] = lambda gpio: self.slice_of(gpio).signal(gpio % 2)
        # Entered around each write to a slice, with its number and whether the write stops it.
        self.watch: Callable[[int, bool], AbstractContextManager[None]] = lambda *_: nullcontext()

    def slice_of(self, gpio: int) -> Slice:
        return self._slices[gpio // 2 % len(_SLICES)]

    def reset(self) -> None:
        super().reset()
        self._slices = [Slice() for _ in _SLICES]
        self._show_all()
        self._interrupt()

    def set_hertz(self, hertz: float) -> None:
        """0 stops the clock, as a sleep does."""
        if hertz != self._hertz:
            self._hertz = hertz
            for number in _SLICES:
                self._pace(number)
            self.plan_wraps()
            if hertz:
                self._steady.set(self.processor.now + _CLOCK_SETTLES_NS)
            else:
                self._show_all()

    def plan_wraps(self) -> None:
        for number in _SLICES:
            self._plan_wrap(number)

    def read_uint32(self, offset: int) -> int:
        if offset < _EN:
            unit, register = self._slices[offset // _SLICE_BYTES], offset % _SLICE_BYTES
            if register != _CTR:
                return unit.registers.get(register, 0)
            self.processor.sync()
            return unit.counter(self.processor.now)
        if offset == _EN:
            return sum((self._slices[n].registers[_CSR] & _ENABLED) << n for n in _SLICES)
        if offset in (_INTR, _INTS):
            self.processor.sync()
            self._raise_flags()
        return self._status() if offset == _INTS else super().read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        self._raise_flags()
        if offset < _EN:
            self._write_slice(offset // _SLICE_BYTES, offset % _SLICE_BYTES, value)
        elif offset == _EN:
            for number, unit in enumerate(self._slices):
                control = unit.registers[_CSR] & ~_ENABLED | value >> number & 1
                self._write_slice(number, _CSR, control)
        else:
            flags = self.registers.get(_INTR, 0)
            self.registers[offset] = flags & ~value if offset == _INTR else value & 0xFF
            self.plan_wraps()
        self._interrupt()

    def _write_slice(self, number: int, register: int, value: int) -> None:
        unit, now = self._slices[number], self.processor.now
        if register == _CSR and value & _ENABLED and value & _COUNTS_PIN_B:
            self._refuse("a PWM slice that counts the edges on its B pin")
        with self.watch(number, register == _CSR and not value & _ENABLED):
            if register == _CTR:
                unit.move(now, value & _MASKS[_CTR])
            else:
                unit.registers[register] = value & _MASKS[register]
            self._pace(number)
            self._show(number)

    def _pace(self, number: int) -> None:
        unit, now = self._slices[number], self.processor.now
        divider = unit.registers[_DIV] / 16
        enabled = unit.registers[_CSR] & _ENABLED
        count_ns = 0.0
        if enabled and self._hertz:
            count_ns = (divider if divider >= 1 else divider + 256) * NS / self._hertz
        if count_ns != unit.count_ns:
            unit.stop(now)
            if count_ns:
                unit.start(now, count_ns)
        if not enabled:
            unit.latch(now)

    def _show_all(self) -> None:
        for number in _SLICES:
            self._show(number)

    def _show(self, number: int) -> None:
        self._plan_wrap(number)
        for first in (2 * number, 2 * number + 16):
            for gpio in self._pads.routed(PWM, GPIOS[first : first + 2]):
                self._pads.refresh(gpio)

    def _plan_wrap(self, number: int) -> None:
        """A wrap is an event only while something waits for it."""
        unit, request = self._slices[number], DREQChannel.DREQ_PWM_WRAP0 + number
        if unit.count_ns and (
            unit.stale
            or self.registers.get(_INTE, 0) >> number & 1
            or any(c.treq == request and c.active for c in self.processor.mcu.dma.channels)
        ):
            self._wraps[number].set(unit.wrap_after(self.processor.now))
        else:
            self._wraps[number].cancel()

    def _wrap(self, number: int) -> None:
        self._raise_flags()
        self._slices[number].latch(self.processor.now)
        dma = self.processor.mcu.dma
        dma.set_dreq(DREQChannel.DREQ_PWM_WRAP0 + number)
        dma.clear_dreq(DREQChannel.DREQ_PWM_WRAP0 + number)
        self._show(number)
        self._interrupt()

    def _raise_flags(self) -> None:
        now = self.processor.now
        for number, unit in enumerate(self._slices):
            if unit.count_ns and unit.wrap_after(unit.cleared) <= now:
                self.registers[_INTR] = self.registers.get(_INTR, 0) | 1 << number
            unit.cleared = now

    def _status(self) -> int:
        get = self.registers.get
        return get(_INTR, 0) & get(_INTE, 0) | get(_INTF, 0)

    def _interrupt(self) -> None:
        self.processor.core.set_interrupt(IRQ.PWM_WRAP, bool(self._status()))
