"""An I2C controller that moves SDA and SCL bit by bit, at the rate that its registers give."""

from collections import deque
from collections.abc import Callable, Generator

from rp2040py.irq import IRQ

from ...wires.signals import Signal
from .block import Block
from .pads import GPIOS, I2C, Pads
from .processor import Processor, Timeout

# Registers, as in section 4.3.17 of the RP2040's datasheet.
_IC_CON = 0x00
_IC_TAR = 0x04
_IC_DATA_CMD = 0x10
_IC_SS_SCL_HCNT = 0x14
_IC_SS_SCL_LCNT = 0x18
_IC_FS_SCL_HCNT = 0x1C
_IC_FS_SCL_LCNT = 0x20
_IC_INTR_STAT = 0x2C
_IC_INTR_MASK = 0x30
_IC_RAW_INTR_STAT = 0x34
_IC_RX_TL = 0x38
_IC_TX_TL = 0x3C
_IC_ENABLE = 0x6C
_IC_STATUS = 0x70
_IC_TXFLR = 0x74
_IC_RXFLR = 0x78
_IC_SDA_HOLD = 0x7C
_IC_TX_ABRT_SOURCE = 0x80
_IC_ENABLE_STATUS = 0x9C
_IC_FS_SPKLEN = 0xA0
_RX_FULL, _TX_EMPTY, _ABORTED, _STOPPED, _STARTED = 1 << 2, 1 << 4, 1 << 6, 1 << 9, 1 << 10
_CLEARED_BY_READING = {0x40: 0xFFFF, 0x54: _ABORTED, 0x60: _STOPPED, 0x64: _STARTED}
_READ, _STOP, _RESTART = 1 << 8, 1 << 9, 1 << 10
_NO_ADDRESS_ACK, _NO_DATA_ACK, _LOST_THE_BUS = 1 << 0, 1 << 3, 1 << 12
_DEPTH = 16
_SDA, _SCL = 0, 1

# Each yields how many system clocks to wait; None waits for the firmware's next command.
Steps = Generator[int | None, None, int]


class I2cController(Block):
    AT_RESET = {
        _IC_CON: 0x65, _IC_TAR: 0x55, _IC_SS_SCL_HCNT: 0x28, _IC_SS_SCL_LCNT: 0x2F,
        _IC_FS_SCL_HCNT: 6, _IC_FS_SCL_LCNT: 0xD, _IC_INTR_MASK: 0x8FF, _IC_SDA_HOLD: 1,
        _IC_FS_SPKLEN: 7,
    }  # fmt: skip

    def __init__(
        self,
        processor: Processor,
        pads: Pads,
        number: int,
        on_silence: Callable[[int, int, int], None],
    ) -> None:
        """`on_silence(address, sda, scl)` is called when no target acknowledges an address."""
        super().__init__(processor)
        self._pads, self._number, self._on_silence = pads, number, on_silence
        self._timeout = Timeout(processor, self._proceed)
        self._commands: deque[int] = deque()
        self._received: deque[int] = deque()
        self._released = [True, True]
        self._pins: list[list[int]] = [[], []]
        self._transfer: Steps | None = None
        self._starved = self._shifting = False

    def signal(self, gpio: int) -> Signal:
        return None if self._released[gpio % 2] else 0

    def reset(self) -> None:
        super().reset()
        self._abandon()

    def read_uint32(self, offset: int) -> int:
        if offset in _CLEARED_BY_READING:
            self.processor.sync()
            flags = self.registers.get(_IC_RAW_INTR_STAT, 0) & _CLEARED_BY_READING[offset]
            self.registers[_IC_RAW_INTR_STAT] = self.registers.get(_IC_RAW_INTR_STAT, 0) & ~flags
            if flags & _ABORTED:
                self.registers[_IC_TX_ABRT_SOURCE] = 0
            self._changed()
            return int(flags > 0)
        if offset == _IC_DATA_CMD:
            self.processor.sync()
            byte = self._received.popleft() if self._received else 0
            self._changed()
            return byte
        self.processor.on_poll()
        if offset in (_IC_RAW_INTR_STAT, _IC_INTR_STAT):
            return self._flags() & (
                self.registers[_IC_INTR_MASK] if offset == _IC_INTR_STAT else -1
            )
        sending, received = len(self._commands), len(self._received)
        if offset == _IC_STATUS:
            bits = (sending < _DEPTH, not sending, received > 0, received == _DEPTH)
            return sum(bit << n for n, bit in enumerate(bits, 1)) | 0x21 * bool(self._transfer)
        counts = {_IC_TXFLR: sending, _IC_RXFLR: received, _IC_ENABLE_STATUS: self._enabled}
        return counts.get(offset, self.registers.get(offset, 0))

    def write_uint32(self, offset: int, value: int) -> None:
        if offset != _IC_DATA_CMD:
            super().write_uint32(offset, value)
            # Between a write and its repeated start the SDK disables the block to set the address.
            if offset == _IC_ENABLE and not self._enabled and not self._starved:
                self._abandon()
        elif self._enabled and not self._flags() & _ABORTED and len(self._commands) < _DEPTH:
            self._commands.append(value)
            if self._transfer is None or self._starved:
                self._transfer = self._transfer or self._run()
                self._proceed()
        self._changed()

    @property
    def _enabled(self) -> int:
        return self.registers.get(_IC_ENABLE, 0) & 1

    def _flags(self) -> int:
        get = self.registers.get
        empty = len(self._commands) <= get(_IC_TX_TL, 0) and not self._shifting and self._enabled
        full = len(self._received) > get(_IC_RX_TL, 0)
        return get(_IC_RAW_INTR_STAT, 0) | _TX_EMPTY * empty | _RX_FULL * full

    def _changed(self, flag: int = 0) -> None:
        self.registers[_IC_RAW_INTR_STAT] = self.registers.get(_IC_RAW_INTR_STAT, 0) | flag
        self.processor.mark_changed()
        pending = self._flags() & self.registers[_IC_INTR_MASK]
        self.processor.core.set_interrupt(IRQ.I2C0 + self._number, bool(pending))

    def _abandon(self) -> None:
        self._timeout.cancel()
        self._transfer, self._starved, self._shifting = None, False, False
        self._commands.clear()
        self._received.clear()
        self._set(_SCL, True)
        self._set(_SDA, True)
        self._changed()

    def _proceed(self) -> None:
        assert self._transfer
        cycles = next(self._transfer, -1)
        self._starved = cycles is None
        if cycles == -1:
            self._transfer = self._run() if self._commands else None
            cycles = 1 if self._commands else None
        if cycles is not None:
            self._timeout.set(self.processor.now + round(cycles * self.processor.cycle_ns))

    def _run(self) -> Steps:
        """From a start to a stop."""
        reading: bool | None = None
        failure = 0
        while not failure:
            while not self._commands:
                yield None
            command, self._shifting = self._commands.popleft(), True
            if reading != bool(command & _READ) or command & _RESTART:
                failure = yield from self._address(bool(command & _READ), reading is not None)
                reading = bool(command & _READ)
            if not failure:
                failure = yield from self._exchange(command)
            if failure:
                self._commands.clear()
                self.registers[_IC_TX_ABRT_SOURCE] = failure
            self._shifting = False
            self._changed(_ABORTED if failure else 0)
            if command & _STOP:
                break
        if failure != _LOST_THE_BUS:
            yield from self._rise(0)
        self._set(_SDA, True)
        self._set(_SCL, True)
        yield self._counts()[1]
        self._changed(_STOPPED)
        return 0

    def _address(self, read: bool, repeated: bool) -> Steps:
        first = 2 * self._number
        self._pins = [self._pads.routed(I2C, GPIOS[first + line :: 4]) for line in (_SDA, _SCL)]
        if repeated:
            yield from self._rise(1)
        while not self._high(_SCL):
            yield self._counts()[1]
        if not self._high(_SDA):
            return _LOST_THE_BUS
        self._set(_SDA, False)
        self._changed(_STARTED)
        yield self._counts()[0]
        self._set(_SCL, False)
        address = self.registers[_IC_TAR] & 0x7F
        if (yield from self._shift(address << 2 | read << 1 | 1, 9)) & 1:
            if all(self._pins):
                self._on_silence(address, self._pins[_SDA][0], self._pins[_SCL][0])
            return _NO_ADDRESS_ACK
        return 0

    def _exchange(self, command: int) -> Steps:
        if not command & _READ:
            return _NO_DATA_ACK * ((yield from self._shift(command << 1 | 1, 9)) & 1)
        self._received.append((yield from self._shift(0xFF, 8)))
        self._shifting = False
        self._changed()
        # Whether to acknowledge depends on what comes next, so the clock is held until then.
        while not (command & _STOP or self._commands):
            yield None
        more = not command & _STOP and self._commands[0] & (_READ | _RESTART) == _READ
        yield from self._shift(not more, 1)
        return 0

    def _shift(self, bits: int, count: int) -> Steps:
        seen = 0
        for place in reversed(range(count)):
            yield from self._rise(bits >> place & 1)
            seen = seen << 1 | self._high(_SDA)
            self._set(_SCL, False)
        return seen

    def _rise(self, level: int) -> Steps:
        """One period of SCL, from its falling edge."""
        high, low = self._counts()
        hold = 0
        if self._released[_SDA] != level:
            hold = min(self.registers[_IC_SDA_HOLD] & 0xFFFF, low - 1)
            yield hold
            self._set(_SDA, bool(level))
        yield low - hold
        self._set(_SCL, True)
        while not self._high(_SCL):  # a target stretches the clock
            yield low
        yield high
        return 0

    def _counts(self) -> tuple[int, int]:
        """SCL's high and low times, with the clocks that the controller adds to each."""
        registers = self.registers
        slow = registers[_IC_CON] >> 1 & 3 == 1
        high, low = (
            (_IC_SS_SCL_HCNT, _IC_SS_SCL_LCNT) if slow else (_IC_FS_SCL_HCNT, _IC_FS_SCL_LCNT)
        )
        return registers[high] + registers[_IC_FS_SPKLEN] + 7, registers[low] + 1

    def _set(self, line: int, released: bool) -> None:
        self._released[line] = released
        for gpio in self._pins[line]:
            self._pads.refresh(gpio)

    def _high(self, line: int) -> bool:
        return self._released[line] and all(map(self._pads.level, self._pins[line]))
