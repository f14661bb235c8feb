"""The oscillators, the PLLs and the clock tree: how fast the processor and the PWM run."""

import random
from collections.abc import Callable

from .block import WORD, Block
from .processor import Processor

CRYSTAL_HZ = 12e6
RING_HZ = 6.5e6  # nominal; a real one is anywhere from 1.8 to 12 MHz

# Registers, as in section 2.18.4 of the RP2040's datasheet.
_CS = 0x00
_PWR = 0x04
_FBDIV_INT = 0x08
_PRIM = 0x0C
_LOCKED = 1 << 31


class Pll(Block):
    AT_RESET = {_CS: 1, _PWR: 0x2D, _PRIM: 0x77000}

    @property
    def hertz(self) -> float:
        read = self.read_uint32
        divisor = (read(_CS) & 0x3F) * (read(_PRIM) >> 16 & 7) * (read(_PRIM) >> 12 & 7)
        return CRYSTAL_HZ * read(_FBDIV_INT) / divisor if divisor else 0.0

    def read_uint32(self, offset: int) -> int:
        value = super().read_uint32(offset)
        return value | _LOCKED if offset == _CS and not self.registers[_PWR] & 1 else value


_STABLE = 1 << 31 | 1 << 12
_DORMANT = 0x636F6D61


class Oscillator(Block):
    """Either of the two. They differ in where their registers are."""

    def __init__(
        self,
        processor: Processor,
        on_dormant: Callable[[], None],
        *,
        status: int,
        dormant: int,
        random_bit: int | None = None,
    ) -> None:
        super().__init__(processor)
        self._on_dormant = on_dormant
        self._status, self._dormant, self._random_bit = status, dormant, random_bit
        self._random = random.Random(0)  # so that runs repeat

    def read_uint32(self, offset: int) -> int:
        if offset == self._random_bit:
            self.processor.sync()
            return self._random.getrandbits(1)
        return _STABLE if offset == self._status else super().read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        if (offset, value) == (self._dormant, _DORMANT):
            self._on_dormant()
        else:
            super().write_uint32(offset, value)


# Each clock has a control, a divider and a "selected" register, in that order.
_GENERATORS = range(0x00, 0x78, 12)
_CLK_REF_CTRL = 0x30
_CLK_SYS_CTRL = 0x3C
_CLK_PERI_CTRL = 0x48
_DIVIDER, _SELECTED = 4, 8
_FC0_SRC = 0x94
_FC0_STATUS = 0x98
_FC0_RESULT = 0x9C
_COUNTER_DONE = 0x11
_SLEEP_EN0 = 0xA8
_SLEEP_EN1 = 0xAC
_PWM_GATE, _TIMER_GATE = 1 << 17, 1 << 5


class Clocks(Block):
    AT_RESET = {
        **{generator + _DIVIDER: 0x100 for generator in _GENERATORS},
        **dict.fromkeys((0xA0, 0xA4, _SLEEP_EN0, _SLEEP_EN1), WORD),
        _FC0_STATUS: _COUNTER_DONE,
    }

    def __init__(self, processor: Processor, on_change: Callable[[], None]) -> None:
        super().__init__(processor)
        self.pll_sys, self.pll_usb = Pll(processor), Pll(processor)
        self._on_change = on_change

    @property
    def system_hz(self) -> float:
        control = self.read_uint32(_CLK_SYS_CTRL)
        sources = (self.pll_sys.hertz, self.pll_usb.hertz, RING_HZ, CRYSTAL_HZ, 0, 0, 0, 0)
        source = sources[control >> 5 & 7] if control & 1 else self._reference_hz
        return (source or RING_HZ) * 256 / (self.read_uint32(_CLK_SYS_CTRL + _DIVIDER) or 1 << 32)

    @property
    def peripheral_hz(self) -> float:
        sources = (self.system_hz, self.pll_sys.hertz, self.pll_usb.hertz, RING_HZ)
        choice = self.read_uint32(_CLK_PERI_CTRL) >> 5 & 7
        return (sources[choice] if choice < len(sources) else 0) or CRYSTAL_HZ

    @property
    def pwm_runs_in_sleep(self) -> bool:
        return bool(self.read_uint32(_SLEEP_EN0) & _PWM_GATE)

    @property
    def timer_runs_in_sleep(self) -> bool:
        return bool(self.read_uint32(_SLEEP_EN1) & _TIMER_GATE)

    @property
    def _reference_hz(self) -> float:
        return (RING_HZ, self.pll_usb.hertz, CRYSTAL_HZ, 0)[self.read_uint32(_CLK_REF_CTRL) & 3]

    def read_uint32(self, offset: int) -> int:
        if offset - _SELECTED in _GENERATORS:
            control = self.registers.get(offset - _SELECTED, 0)
            return 1 << (control & 3) if offset - _SELECTED in (_CLK_REF_CTRL, _CLK_SYS_CTRL) else 1
        if offset == _FC0_RESULT:
            return round(self._measured_hz() / 1000 * 32)
        return super().read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        super().write_uint32(offset, value)
        self._on_change()

    def _measured_hz(self) -> float:
        usb = self.pll_usb.hertz
        return {
            1: self.pll_sys.hertz, 2: usb, 3: RING_HZ, 5: CRYSTAL_HZ, 8: self._reference_hz,
            9: self.system_hz, 10: self.peripheral_hz, 11: usb, 12: usb, 13: usb / 1024,
        }.get(self.read_uint32(_FC0_SRC), 0)  # fmt: skip
