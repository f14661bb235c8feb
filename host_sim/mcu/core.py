"""The processor. A platform call takes time, acts, then lets waiting handlers run."""

from collections import deque
from collections.abc import Callable
from functools import partial
from threading import get_ident
from typing import Any

from ..circuit.circuit import Circuit
from ..values.errors import NotSimulated
from ..wires.clock import to_ns
from .heap import Heap
from .i2c import Faults
from .pad import SOURCE, Pad
from .restart import Restart
from .threads import Threads, Worker

# In ns, all assumed: a pin write, and any other call.
_COSTS = {"micropython": (3_000, 5_000), "circuitpython": (5_000, 8_000), "blinka": (2_000, 5_000)}
_QUEUE_DEPTH = 8  # MicroPython's scheduler drops what does not fit
_STEP_NS = 1_000_000
FOR_EVER = 1 << 80


def timeout_ns(timeout: float | None) -> int:
    """A timeout in seconds, or None for none, as the ns that `Core.wait` takes."""
    return FOR_EVER if timeout is None else to_ns(timeout)


class NeverEnds(RuntimeError):
    pass


class Core:
    """The processor: its pads, its sense of time, its interrupt handlers and its threads."""

    def __init__(self, circuit: Circuit, uptime_ns: int) -> None:
        self.circuit = circuit
        self.clock = circuit.clock
        self.mcu = circuit.board.target.mcu
        self.pin_write_ns, self.call_ns = _COSTS[circuit.board.target.runtime]
        self.intercept: Callable[[str, bool], None] | None = None
        # The first exception of a handler or a task, which the main program may never see.
        self.background_error: BaseException | None = None
        self.thread: int | None = None  # the one that has the bench open
        self.faults = Faults()
        self.heap = Heap(self.mcu.heap_bytes)
        self.pads: dict[int, Pad] = {}
        self.armed: dict[object, Callable[[], object]] = {}  # interrupt source -> what disarms it
        self.masked = False
        self.threads = Threads(self.clock, self.reschedule)
        # While there is a program: what stops it for a restart, and what runs it on from a pause.
        self.on_restart: Callable[[Restart], None] | None = None
        self.paused: Callable[[int], None] | None = None
        self._uptime_ns = uptime_ns
        self._pending: deque[tuple[Callable[[Any], object], object]] = deque()
        self._interrupts: deque[Callable[[], object]] = deque()
        self._handling = False
        self._handled = 0
        self._wanted = False  # the next call boundary has something to do
        self._turn_over = False

    @property
    def uptime(self) -> int:
        """What the MCU's own counters have counted, in ns."""
        return self._uptime_ns + self.clock.now

    def restart_uptime(self) -> None:
        self._uptime_ns = -self.clock.now

    @property
    def has_handlers(self) -> bool:
        return bool(self.armed or self._pending)

    @property
    def activity(self) -> int:
        """Grows whenever a handler or another thread has run."""
        return self._handled + self.threads.switches

    def pad(self, gpio: int) -> Pad:
        if gpio not in self.pads:
            self.pads[gpio] = Pad(gpio, self.circuit.pin(gpio))
        return self.pads[gpio]

    def check_open(self, name: str) -> None:
        if self.thread is None:
            raise RuntimeError(
                f"{name} belongs to a bench that has closed. Import the platform's modules, and "
                "make their objects, inside the bench that uses them."
            )
        if self.thread != get_ident():
            raise NotSimulated(
                f"{name} was called from a second thread of the host's, which is not simulated"
            )

    def begin(self, name: str, cost: int) -> None:
        if self.thread != get_ident():
            self.check_open(name)
        if self.intercept:
            self.intercept(name, False)
        self.clock.advance_to(self.clock.now + cost)

    def end(self, name: str) -> None:
        if self.intercept:
            self.intercept(name, True)
        if self._wanted:
            self._attend()

    def write(self, name: str, pad: Pad, value: object) -> None:
        """A pin write as one platform call, which bit-banging makes the most frequent of all."""
        clock = self.clock
        then = clock.now + self.pin_write_ns
        if then < clock.due and self.intercept is None and self.thread == get_ident():
            clock.now = then
            if pad.push_pull:  # Pad.write, less one Python call
                pad.latch = level = 1 if value else 0
                pad.net.drive(SOURCE, level)
            else:
                pad.write(1 if value else 0)
            if self._wanted:
                self._attend()
        else:
            self.begin(name, self.pin_write_ns)
            pad.write(1 if value else 0)
            self.end(name)

    def spend(self, ns: int) -> bool:
        """The time that a stretch of Python takes. Always True, so it fits in an expression."""
        clock = self.clock
        then = clock.now + ns
        if then < clock.due:
            clock.now = then
        else:
            clock.advance_to(then)
        if self._wanted:
            self._attend()
        return True

    def sleep(self, ns: int, *, wake: bool = False) -> None:
        """Let time pass while handlers and threads run. With `wake`, return once a handler has."""
        handled = self._handled
        self._wait((lambda: self._handled != handled) if wake else None, ns)

    def wait(self, until: Callable[[], object], ns: int = FOR_EVER) -> bool:
        """Sleep until `until()` is true, for at most `ns`. False if the time ran out."""
        if not until():
            self._wait(until, ns)
        return bool(until())

    def idle(self, ns: int = FOR_EVER) -> None:
        """Sleep until a handler or another thread has run, as nothing else changes a variable."""
        before = self.activity
        self._wait(lambda: self.activity != before, ns)

    def wait_for_interrupt(self, end: int) -> None:
        """Let time pass until `end`, or until a handler is waiting; it is left to run later."""
        while self.clock.now < end and not (self._pending or self._interrupts):
            self._advance(end)

    def schedule(self, handler: Callable[[Any], object], argument: object) -> bool:
        """Queue a handler for the next call boundary; False if the queue is full."""
        if len(self._pending) >= _QUEUE_DEPTH:
            return False
        self._pending.append((handler, argument))
        self._wanted = True
        return True

    def interrupt(self, action: Callable[[], object]) -> None:
        """Have the main thread call `action`, as for a signal. What it raises is the program's."""
        self._interrupts.append(action)
        self.reschedule()

    def start_thread(self, body: Callable[[], object], *, daemon: bool = True) -> Worker:
        def run() -> None:
            try:
                body()
            except SystemExit:
                pass
            except Exception as error:
                if not self.clock.halted:
                    self.report("a thread", error)
            except BaseException as error:
                if not self.clock.halted:  # a reset or Ctrl-C is meant for the whole program
                    self.interrupt(partial(_raise, error))

        self.reschedule()
        return self.threads.add(run, daemon)

    def reschedule(self) -> None:
        """Another thread may have become ready: look at the next call boundary."""
        self._wanted = self._turn_over = True

    def disarm(self) -> None:
        for stop in list(self.armed.values()):
            stop()
        self.threads.stop()
        self._pending.clear()
        self._interrupts.clear()
        self.masked = False

    def report(self, source: str, error: BaseException, time: int | None = None) -> None:
        self.background_error = self.background_error or error
        self.circuit.log.note("firmware", f"{source} raised {type(error).__name__}: {error}", time)

    def _wait(self, until: Callable[[], object] | None, ns: int) -> None:
        clock, threads = self.clock, self.threads
        end = clock.now + max(ns, 0)
        while self.paused:  # a test is waiting, so its program runs on
            self.paused(min(end, clock.now + _STEP_NS) if until else end)
            if clock.now >= end or (until and until()):
                return
        on_main = threads.current is None

        def ready() -> object:
            return clock.now >= end or (on_main and self._interrupts) or (until and until())

        alarm = None
        try:
            while True:
                if threads.parked and alarm is None and end < FOR_EVER:
                    alarm = clock.call_at(end, self.reschedule)
                if clock.halted or not (
                    self._can_handle()
                    or (on_main and self._interrupts)
                    or (threads.parked and threads.give_way(ready))
                ):
                    self._advance(end)
                if self._pending or self._interrupts:
                    self._run_handlers()
                if (until and until()) or (clock.now >= end and clock.due > end):
                    return
        finally:
            if alarm:
                alarm.cancel()

    def _advance(self, end: int) -> None:
        time = min(end, self.clock.due)
        if time >= FOR_EVER:
            raise NeverEnds("this wait would never end: nothing is left that could end it")
        self.clock.advance_to(time)

    def _attend(self) -> None:
        if self.paused:
            return
        self._run_handlers()
        turn_over, self._turn_over = self._turn_over, False
        self._wanted = bool(self._pending or self._interrupts)
        if turn_over and self.threads.parked:
            self.threads.give_way(lambda: True)

    def _can_handle(self) -> bool:
        return bool(self._pending and self.thread) and not (self._handling or self.masked)

    def _run_handlers(self) -> None:
        while self._interrupts and self.threads.current is None:
            self._handled += 1
            self._interrupts.popleft()()
        if not self._can_handle():
            return
        self._handling = True
        try:
            # Only those waiting now, or a handler slower than its timer would starve the program.
            for _ in range(len(self._pending)):
                self.clock.advance(self.call_ns)
                if not self._pending:  # a reset has cleared them
                    break
                handler, argument = self._pending.popleft()
                try:
                    handler(argument)
                except Exception as error:
                    self.report("a handler", error)
                    raise
        finally:
            self._handling = False
            self._handled += 1


def _raise(error: BaseException) -> None:
    raise error
