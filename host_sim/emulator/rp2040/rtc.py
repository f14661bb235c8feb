"""rp2040py's calendar, with the alarm by which CircuitPython wakes from its sleeps."""

import math
from contextlib import suppress

from rp2040py.irq import IRQ
from rp2040py.peripherals.rtc import RTC_RTC0, RTC_RTC1

from ...wires.clock import NS
from .block import Block
from .processor import Processor, Timeout

# Registers, as in section 4.8.6 of the RP2040's datasheet.
_IRQ_SETUP_0 = 0x10
_IRQ_SETUP_1 = 0x14
_INTR = 0x20
_INTE = 0x24
_INTS = 0x2C
_MATCHING, _ACTIVE = 1 << 28, 1 << 29
# For each match register: what it is compared with, and the field that each enable bit selects.
_FIELDS = {
    _IRQ_SETUP_0: (RTC_RTC1, {26: 0xFFF000, 25: 0xF00, 24: 0x1F}),
    _IRQ_SETUP_1: (RTC_RTC0, {31: 0x7000000, 30: 0x1F0000, 29: 0x3F00, 28: 0x3F}),
}


class Rtc(Block):
    def __init__(self, processor: Processor) -> None:
        super().__init__(processor)
        self._calendar = processor.mcu.rtc
        self._second = Timeout(processor, self._compare)

    def reset(self) -> None:
        super().reset()
        self._second.cancel()

    def read_uint32(self, offset: int) -> int:
        value = super().read_uint32(offset)
        if offset == _IRQ_SETUP_0:
            return value & ~_ACTIVE | _ACTIVE * bool(value & _MATCHING)
        if offset == _INTS:
            return self.read_uint32(_INTR) & self.read_uint32(_INTE)
        if offset in (_IRQ_SETUP_1, _INTR, _INTE):
            return value
        self.processor.sync()
        return int(self._calendar.read_uint32(offset))

    def write_uint32(self, offset: int, value: int) -> None:
        if offset >= _IRQ_SETUP_0:
            super().write_uint32(offset, value)
        else:
            with suppress(ValueError):  # a date that does not exist
                self._calendar.write_uint32(offset, value)
        self._compare()

    def _compare(self) -> None:
        matches = matching = bool(self.read_uint32(_IRQ_SETUP_0) & _MATCHING)
        for register, (present, fields) in _FIELDS.items():
            wanted = self.read_uint32(register)
            mask = sum(field for bit, field in fields.items() if wanted >> bit & 1)
            matches &= not (wanted ^ self._calendar.read_uint32(present)) & mask
        self.registers[_INTR] = int(matches)
        self.processor.core.set_interrupt(IRQ.RTC, bool(self.read_uint32(_INTS)))
        if matching:
            now = self.processor.now
            self._second.set(now + NS - math.floor(now - self._calendar.baseline_nanos) % NS)
