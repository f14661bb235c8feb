"""The base of the peripherals that are written here."""

from collections.abc import Mapping

from rp2040py.peripherals.peripheral import atomic_update

from .processor import Processor

WORD = 0xFFFF_FFFF


class Block:
    """Registers that keep what is written to them. A subclass gives some of them a meaning.

    A read must call `processor.sync()` if it changes anything or depends on the time. A block
    whose registers change by themselves calls `processor.mark_changed()` when they do.
    """

    AT_RESET: Mapping[int, int] = {}
    WRITE_TO_CLEAR: tuple[int, ...] = ()

    def __init__(self, processor: Processor) -> None:
        self.processor = processor
        self.registers = dict(self.AT_RESET)

    def reset(self) -> None:
        self.registers = dict(self.AT_RESET)

    def read_uint32(self, offset: int) -> int:
        return self.registers.get(offset, 0)

    def write_uint32(self, offset: int, value: int) -> None:
        self.registers[offset] = value

    def write_uint32_atomic(self, offset: int, value: int, alias: int) -> None:
        self.processor.sync()
        self.write_uint32(offset, self.merged(offset, value, alias))

    def merged(self, offset: int, value: int, alias: int) -> int:
        """The value that a write to the register's set, clear or XOR alias stands for."""
        if alias and offset not in self.WRITE_TO_CLEAR:
            value = atomic_update(self.read_uint32(offset), alias, value)
        return value & WORD
