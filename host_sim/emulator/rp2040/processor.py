"""Runs rp2040py's core against the circuit's clock, and lets it sleep."""

import math
from collections.abc import Callable
from typing import Any

from rp2040py.clock.simulation_clock import SimulationClock
from rp2040py.execute_batch import execute_batch
from rp2040py.rp2040 import RP2040

from ...wires.clock import NS, Alarm, Clock

NEVER = 1 << 100
_BATCH_CYCLE_NS = 8  # rp2040py's own loop always counts 125 MHz; here it only counts cycles
_LONGEST_BATCH = 200_000  # cycles, so that Ctrl-C is felt at once


class SideEffect(Exception):
    """A rehearsal reached something that could not be undone."""


class Processor:
    """The core runs ahead of the clock in batches, never past an alarm.

    A peripheral calls `sync` before it changes anything outside the processor. That brings the
    clock up to the instruction in hand, and ends a rehearsal (see `idle`) before harm is done.
    """

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.frozen: int | None = None  # the time that a rehearsal sees
        self.hertz = 1.0
        self.cycle_ns = 1.0
        self.resting = False
        self.changes = 0
        self.on_poll: Callable[[], None] = lambda: None  # a timer or a status has been read
        self._rest_until = 0
        self._woken: Callable[[], object] = bool
        self._executing = False
        self._origin = (0, 0)  # a time, and the core's cycle count at that time
        self._batch: Any = _Batch()
        # Whatever else runs on the system clock: when it next acts, and how to let it.
        self.next_step: Callable[[], int] = lambda: NEVER
        self.step: Callable[[], None] = lambda: None
        mcu: Any = RP2040(_ClockForPeripherals(self))
        self.mcu = mcu
        self.core: Any = self.mcu.core
        self._batch.rp2040 = self.mcu
        self.mcu.simulator = self._batch  # without one, its PIO would start an asyncio task
        # The compiled core looks these up at every access; finding them ready is a third faster.
        for width in (8, 16, 32):
            for name in (f"read_uint{width}", f"write_uint{width}"):
                setattr(self.mcu, name, getattr(self.mcu, name))

    @property
    def now(self) -> int:
        """The time as the instruction in hand sees it."""
        if self.frozen is not None:
            return self.frozen
        return self._own_time() if self._executing else self.clock.now

    def sync(self) -> None:
        if self.frozen is not None:
            raise SideEffect
        if self._executing:
            self._executing = False
            self._advance(self._own_time())
            self._executing = self._batch.stopped = True

    def mark_changed(self) -> None:
        """Say that something which firmware may be polling has changed."""
        self.changes += 1

    def end_batch(self) -> None:
        self._batch.stopped = True

    def call_at(self, time: int, action: Callable[[], object]) -> Alarm:
        self._batch.stopped = True
        return self.clock.call_at(time, action)

    def set_hertz(self, hertz: float) -> None:
        self._origin = (self.now, self.core.cycles)
        self.hertz, self.cycle_ns = hertz, NS / hertz

    def rest(self, until: int, woken: Callable[[], object]) -> None:
        """Execute nothing until that time, or until `woken()` is true."""
        self.resting = self._batch.stopped = True
        self._rest_until, self._woken = until, woken

    def wake(self) -> None:
        self.resting = False
        self._origin = (self.now, self.core.cycles)

    def interrupts(self) -> int:
        """Those that would end a WFI, masked or not, as bits."""
        core = self.core
        system = core.pending_systick | core.pending_pend_sv << 1 | core.pending_nmi << 2
        return int(core.pending_interrupts & core.enabled_interrupts | system << 32)

    @property
    def ahead(self) -> bool:
        """The last instruction ended after the clock's present."""
        return not self.resting and self._own_time() > self.clock.now

    def proceed(self, end: int, most_cycles: int) -> None:
        """Take one stride towards `end`: a batch of instructions, or a rest to the next alarm."""
        clock = self.clock
        if self.resting:
            if self._woken() or clock.now >= self._rest_until:
                self.wake()
            else:
                self._advance(min(end, self._rest_until, clock.due), self._woken)
            return
        time = min(end, clock.due, self.next_step() + round(64 * self.cycle_ns))
        cycles = math.ceil((time - self._own_time()) / self.cycle_ns)
        if not self.ahead:
            self._execute(max(1, min(cycles, most_cycles, _LONGEST_BATCH)))
        self._advance(min(end, self._own_time()))

    def _own_time(self) -> int:
        time, cycles = self._origin
        return time + int((self.core.cycles - cycles) * self.cycle_ns)

    def _execute(self, cycles: int) -> None:
        batch = self._batch
        batch.stopped = False
        batch.alarm.schedule(cycles * _BATCH_CYCLE_NS)
        self._executing = True
        try:
            while not batch.stopped:
                execute_batch(batch, 1)
        finally:
            self._executing = False

    def _advance(self, time: int, done: Callable[[], object] = bool) -> None:
        clock = self.clock
        while (step := self.next_step()) <= time:
            clock.advance_to(step)
            self.step()
            if done():
                return
            if self.resting:
                time = min(time, max(clock.due, clock.now))
        clock.advance_to(time)


class _Batch:
    """What `execute_batch` takes for a simulator."""

    def __init__(self) -> None:
        self.rp2040: Any = None
        self.stopped = True
        self.clock = SimulationClock()
        self.alarm = self.clock.create_alarm(lambda: setattr(self, "stopped", True))


class Timeout:
    """An alarm that can be set again and again."""

    def __init__(self, processor: Processor, action: Callable[[], object]) -> None:
        self._processor, self._action = processor, action
        self._alarm: Alarm | None = None
        self._queued = self.time = NEVER

    def set(self, time: int) -> None:
        # Firmware moves its alarms far more often than they ring, so a later one is not queued.
        self.time = time
        if time < self._queued:
            if self._alarm:
                self._alarm.cancel()
            self._queued, self._alarm = time, self._processor.call_at(time, self._ring)

    def cancel(self) -> None:
        self.time = NEVER

    def _ring(self) -> None:
        self._queued, self._alarm = NEVER, None
        if self.time <= self._processor.clock.now:
            self.time = NEVER
            self._action()
        else:
            self.set(self.time)


class _PeripheralAlarm(Timeout):
    def schedule(self, delta_nanos: float) -> None:
        self.set(self._processor.now + math.ceil(delta_nanos))


class _ClockForPeripherals(SimulationClock):
    """The circuit's clock, as rp2040py's own peripherals expect to find one."""

    def __init__(self, processor: Processor) -> None:
        super().__init__()
        self._processor = processor

    @property
    def nanos(self) -> float:
        return self._processor.now

    def create_alarm(self, callback: Callable[[], None]) -> Any:
        def ring() -> None:
            self._processor.mark_changed()
            callback()

        return _PeripheralAlarm(self._processor, ring)
