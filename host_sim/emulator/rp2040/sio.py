"""The core's own registers: GPIO, the divider, the spinlocks, and the way to the second core."""

from collections.abc import Callable

from rp2040py.sio import RPSIO

from .block import WORD
from .pads import Pads
from .processor import Processor

# Registers, as in section 2.3.1.7 of the RP2040's datasheet.
_CPUID = 0x00
_GPIO_IN = 0x04
_GPIO_OUT, _GPIO_OE = range(0x10, 0x20, 4), range(0x20, 0x30, 4)  # write, set, clear, XOR
_GPIO_MASK = (1 << 30) - 1
_FIFO_ST = 0x50
_FIFO_WR = 0x54
_FIFO_RD = 0x58
_FIFO_HAS_ROOM = 2
_DIVIDER = range(0x60, 0x7C, 4)
_DIV_UDIVIDEND = 0x60
_DIV_UDIVISOR = 0x64
_DIV_SDIVIDEND = 0x68
_DIV_SDIVISOR = 0x6C
_DIV_QUOTIENT = 0x70
_DIV_REMAINDER = 0x74
_DIV_CSR = 0x78
_READY, _DIRTY = 1, 2
_SPINLOCKS = range(0x100, 0x180)

SioState = tuple[int, dict[int, int]]


class Sio(RPSIO):
    """Like the timer, its divider and spinlocks can be rehearsed and put back."""

    def __init__(self, processor: Processor, pads: Pads, on_launch: Callable[[], None]) -> None:
        super().__init__(processor.mcu)
        self.gpio_reads = self.divisions = 0
        self.greeted = False  # the second core's ROM says 0 when it comes out of reset
        self._processor, self._pads, self._on_launch = processor, pads, on_launch
        self._divider = dict.fromkeys(_DIVIDER, _READY)

    def save(self) -> SioState:
        return self.spin_lock, dict(self._divider)

    def restore(self, state: SioState) -> None:
        self.spin_lock, self._divider = state[0], dict(state[1])

    def read_uint32(self, offset: int) -> int:
        if offset in _DIVIDER:
            if offset == _DIV_QUOTIENT:
                self._divider[_DIV_CSR] = _READY
            return self._divider[offset & ~8 if offset < _DIV_QUOTIENT else offset]
        if offset == _CPUID:
            return 0
        if offset == _GPIO_IN:
            self.gpio_reads += 1
            self._processor.on_poll()
            return self._pads.read()
        if offset == _FIFO_ST:
            return _FIFO_HAS_ROOM | self.greeted
        if offset >= _FIFO_RD and offset not in _SPINLOCKS:
            self._processor.sync()
        if offset == _FIFO_RD:
            self.greeted = False
            return 0
        return int(super().read_uint32(offset))

    def write_uint32(self, offset: int, value: int) -> None:
        if offset in _SPINLOCKS:
            self.spin_lock &= ~(1 << (offset - _SPINLOCKS.start >> 2))
        elif offset in _DIVIDER:
            self._divide(offset, value & WORD)
        elif offset in _GPIO_OUT:
            self._set_pins(_apply(offset, self.gpio_value, value), self.gpio_output_enable)
        elif offset in _GPIO_OE:
            self._set_pins(self.gpio_value, _apply(offset, self.gpio_output_enable, value))
        else:
            self._processor.sync()
            if offset == _FIFO_WR:
                self._on_launch()
            elif offset != _FIFO_ST:
                super().write_uint32(offset, value)

    def _set_pins(self, values: int, enables: int) -> None:
        changed = values ^ self.gpio_value | enables ^ self.gpio_output_enable
        if changed:
            self._processor.sync()
            self.gpio_value, self.gpio_output_enable = values, enables
            while changed:
                self._pads.refresh((changed & -changed).bit_length() - 1)
                changed &= changed - 1

    def _divide(self, offset: int, value: int) -> None:
        divider = self._divider
        divider[_DIV_CSR] = _READY | _DIRTY
        if offset >= _DIV_QUOTIENT:
            divider[offset] = value
            return
        self.divisions += 1
        divider[offset & ~8] = value
        dividend, divisor = divider[_DIV_UDIVIDEND], divider[_DIV_UDIVISOR]
        if offset in (_DIV_SDIVIDEND, _DIV_SDIVISOR):
            dividend, divisor = (x - (x >> 31 << 32) for x in (dividend, divisor))
        quotient = abs(dividend) // abs(divisor) if divisor else -1
        if (dividend < 0) != (divisor < 0):
            quotient = -quotient
        divider[_DIV_QUOTIENT] = quotient & WORD
        divider[_DIV_REMAINDER] = dividend - quotient * divisor & WORD


def _apply(offset: int, old: int, value: int) -> int:
    return (value, old | value, old & ~value, old ^ value)[offset >> 2 & 3] & _GPIO_MASK
