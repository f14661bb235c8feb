"""The microsecond timer with its four alarms, and the watchdog."""

from collections.abc import Callable

from .block import WORD, Block
from .processor import NEVER, Processor, Timeout

# Registers, as in section 4.6.5 of the RP2040's datasheet.
_TIMEHR = 0x08
_TIMELR = 0x0C
_ARMED = 0x20
_TIMERAWH = 0x24
_TIMERAWL = 0x28
_ALARMS = range(0x10, 0x20, 4)
_INTR = 0x34
_INTE = 0x38
_INTF = 0x3C
_INTS = 0x40

TimerState = tuple[dict[int, int], list[int]]


class Timer(Block):
    """A wait loop sets alarms as it goes round, so this block can be rehearsed and put back."""

    WRITE_TO_CLEAR = (_ARMED, _INTR)

    def __init__(self, processor: Processor) -> None:
        super().__init__(processor)
        self.epoch = 0  # when it read zero
        self.reads = 0
        self._due = [NEVER] * len(_ALARMS)
        self._timeout = Timeout(processor, self._ring)

    @property
    def next_alarm(self) -> int:
        return min(self._due)

    def save(self) -> TimerState:
        return dict(self.registers), list(self._due)

    def restore(self, state: TimerState) -> None:
        self.registers, self._due = dict(state[0]), list(state[1])

    def reset(self) -> None:
        super().reset()
        self.epoch = self.processor.now
        self._due = [NEVER] * len(_ALARMS)
        self._update()

    def stop(self) -> None:
        self._timeout.cancel()

    def start(self, lost: int) -> None:
        """Go on after `lost` ns without a clock."""
        self.epoch += lost
        self._due = [min(due + lost, NEVER) for due in self._due]
        self._update()

    def read_uint32(self, offset: int) -> int:
        if offset in (_TIMERAWL, _TIMERAWH, _TIMELR):
            self.reads += 1
            self.processor.on_poll()
            micros = (self.processor.now - self.epoch) // 1000
            if offset == _TIMELR:
                self.registers[_TIMEHR] = micros >> 32
            return micros >> 32 if offset == _TIMERAWH else micros & WORD
        if offset == _ARMED:
            return sum(1 << number for number, due in enumerate(self._due) if due != NEVER)
        if offset == _INTS:
            get = self.registers.get
            return get(_INTR, 0) & get(_INTE, 0) | get(_INTF, 0)
        return super().read_uint32(offset)

    def write_uint32_atomic(self, offset: int, value: int, alias: int) -> None:
        value = self.merged(offset, value, alias)
        if offset == _ARMED:
            self._due = [NEVER if value >> n & 1 else due for n, due in enumerate(self._due)]
        elif offset == _INTR:
            self.registers[_INTR] = self.read_uint32(_INTR) & ~value
        else:
            self.registers[offset] = value
            if offset in _ALARMS:
                micros = (self.processor.now - self.epoch) // 1000
                micros += value - micros & WORD
                self._due[_ALARMS.index(offset)] = self.epoch + micros * 1000
        self._update()

    def _ring(self) -> None:
        for number, due in enumerate(self._due):
            if due <= self.processor.now:
                self._due[number] = NEVER
                self.registers[_INTR] = self.read_uint32(_INTR) | 1 << number
        self.processor.mark_changed()
        self._update()

    def _update(self) -> None:
        status, core = self.read_uint32(_INTS), self.processor.core
        if status != core.pending_interrupts & 0xF:
            for number in range(len(_ALARMS)):
                core.set_interrupt(number, bool(status >> number & 1))
        if self.processor.frozen is None:
            self._timeout.set(self.next_alarm)


# Registers, as in section 4.7.6 of the RP2040's datasheet.
_CTRL = 0x00
_LOAD = 0x04
_REASON = 0x08
_TICK = 0x2C
_SCRATCH4 = 0x1C
_TRIGGER, _ENABLE, _COUNT = 1 << 31, 1 << 30, 0xFF_FFFF
_BY_TIMER, _BY_FORCE = 1, 2
_TICK_RUNNING = 1 << 10
_COUNT_NS = 500  # it counts down twice a microsecond (erratum RP2040-E1)
# What the SDK leaves in SCRATCH4: a watchdog that guards the program, or a vector for the ROM.
_GUARDING, _VECTOR = 0x6AB73121, 0xB007C0D3


class Watchdog(Block):
    def __init__(self, processor: Processor, on_bite: Callable[[], None]) -> None:
        super().__init__(processor)
        self._on_bite = on_bite
        self._timeout = Timeout(processor, lambda: self._bite(_BY_TIMER))

    @property
    def starved(self) -> bool:
        """The last reset was no reboot that the firmware asked for."""
        get = self.registers.get
        return get(_REASON) == _BY_TIMER and get(_SCRATCH4) == _GUARDING

    @property
    def timeout_ns(self) -> int:
        return self.registers.get(_LOAD, 0) * _COUNT_NS

    @property
    def vectored(self) -> bool:
        """The ROM has been told not to boot from flash."""
        return self.registers.get(_SCRATCH4) == _VECTOR

    def reset(self) -> None:
        super().reset()
        self._timeout.cancel()

    def read_uint32(self, offset: int) -> int:
        value = super().read_uint32(offset)
        if offset == _CTRL and value & _ENABLE:
            self.processor.sync()
            return value | min((self._timeout.time - self.processor.now) // _COUNT_NS, _COUNT)
        return value | _TICK_RUNNING if offset == _TICK else value

    def write_uint32(self, offset: int, value: int) -> None:
        was_enabled = self.registers.get(_CTRL, 0) & _ENABLE
        if offset == _CTRL:
            self.registers[_CTRL] = value & ~(_TRIGGER | _COUNT)
            if value & _TRIGGER:
                self._bite(_BY_FORCE)
            elif not value & _ENABLE:
                self._timeout.cancel()
            elif not was_enabled:
                self._feed()
        elif offset == _LOAD:
            self.registers[_LOAD] = value & _COUNT
            if was_enabled:
                self._feed()
        elif offset != _REASON:
            self.registers[offset] = value

    def _feed(self) -> None:
        self._timeout.set(self.processor.now + self.timeout_ns)

    def _bite(self, reason: int) -> None:
        self.registers |= {_CTRL: 0, _REASON: reason}
        self._timeout.cancel()
        self._on_bite()
