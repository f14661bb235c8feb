"""CPython's asyncio loop on virtual time. Every runtime's asyncio is built on it."""

from asyncio import CancelledError
from bisect import insort
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, ClassVar

from ...mcu.core import FOR_EVER, NeverEnds
from ...wires.clock import Halted
from ..fake import Fake
from ..runtime import Runtime

MOST_FAILURES = 20  # unawaited ones that are kept, to be reported
ALL_WAITING = "every task is waiting, and nothing is left that could wake one"

Steps = Generator[None, None, Any]

_MS = 1_000_000
_TURN_NS = 200_000  # to resume one task, as on the emulated Pico
_POLL, _READABLE = 3, 1  # a stream's `ioctl` request, and its flag


class TaskQueue(Fake):
    """Tasks by the millisecond at which they are due, then by their arrival."""

    def __init__(self) -> None:
        self._tasks: list[Task] = []

    def push(self, task: "Task", key: int | None = None) -> None:
        task.data = None
        task.ph_key = self._core.uptime // _MS if key is None else key
        insort(self._tasks, task, key=lambda each: each.ph_key)
        self._core.reschedule()

    def peek(self) -> "Task | None":
        return self._tasks[0] if self._tasks else None

    def pop(self) -> "Task":
        return self._tasks.pop(0)

    def remove(self, task: "Task") -> None:
        with suppress(ValueError):
            self._tasks.remove(task)


class Task:
    """`data` is what the task is waiting on, or the exception that it is about to be given."""

    _scheduler: ClassVar["Scheduler"]

    def __init__(self, coro: Any, globals: object = None) -> None:
        self.coro = coro
        self.data: Any = None
        self.state = True
        self.ph_key = 0
        self.watchers: list[Callable[[], object]] = []
        self.ending: BaseException | None = None  # StopIteration, if it returned
        self.heard = False

    def __iter__(self) -> Steps:
        if self.state:
            waiter = self._scheduler.current_task()
            self.watchers.append(lambda: self._scheduler.queue.push(waiter))
            waiter.data = self
            yield
        return self.result()

    __await__ = __iter__

    def result(self) -> object:
        self.heard = True
        if isinstance(self.ending, StopIteration):
            return self.ending.value
        raise self.ending or RuntimeError("the task has not ended")

    def done(self) -> bool:
        return not self.state

    def cancelled(self) -> bool:
        return isinstance(self.ending, CancelledError)

    def cancel(self) -> bool:
        if not self.state:
            return False
        if self is self._scheduler.current:
            raise RuntimeError("can't cancel self")
        task = self
        while isinstance(task.data, Task):
            task = task.data
        if hasattr(task.data, "remove"):
            task.data.remove(task)
        self._scheduler.hurry(task)
        task.data = CancelledError
        return True


class Flag(Fake):
    """`ThreadSafeFlag`."""

    _scheduler: ClassVar["Scheduler"]
    state = False

    def set(self) -> None:
        self.state = True
        self._core.reschedule()

    def clear(self) -> None:
        self.state = False


class StreamQueue:
    """The tasks that wait for a stream or a flag."""

    def __init__(self, scheduler: "Scheduler") -> None:
        self._scheduler = scheduler
        self.waiting: dict[Task, tuple[Any, int]] = {}

    def queue_read(self, stream: object, flags: int = _READABLE) -> None:
        task = self._scheduler.current_task()
        self.waiting[task], task.data = (stream, flags), self

    def queue_write(self, stream: object) -> None:
        self.queue_read(stream, 4)

    def remove(self, task: Task) -> None:
        self.waiting.pop(task, None)

    def poll(self) -> None:
        for task, (stream, flags) in list(self.waiting.items()):
            if isinstance(stream, Flag):
                ready = stream.state
            elif hasattr(stream, "ioctl"):
                ready = stream.ioctl(_POLL, flags) > 0
            else:
                ready = flags != _READABLE or (hasattr(stream, "any") and stream.any())
            if ready:
                self.remove(task)
                self._scheduler.queue.push(task)


class Scheduler:
    def __init__(self, runtime: Runtime) -> None:
        self.core = runtime.core
        runtime.on_abandon.append(self.abandon)
        self.Task: type[Task] = type("Task", (Task,), {"_scheduler": self})
        self.TaskQueue = runtime.bind(TaskQueue, "asyncio.TaskQueue")
        self.handler: Callable[[dict[str, Any]], object] | None = None
        self._live: dict[Task, None] = {}
        self._failed: list[tuple[Task, int]] = []
        self.renew()

    def renew(self) -> None:
        self.queue = self.TaskQueue()
        self.streams = StreamQueue(self)
        self.current: Task | None = None

    def current_task(self) -> Task:
        if self.current is None:
            raise RuntimeError("no running event loop")
        return self.current

    def create_task(self, coro: object) -> Task:
        if not hasattr(coro, "send"):
            raise TypeError("coroutine expected")
        self.core.check_open("asyncio")
        task = self.Task(coro)
        self._live[task] = None
        self.queue.push(task)
        return task

    def after(self, ms: int) -> int:
        return self.core.uptime // _MS + max(ms, 0)

    def hurry(self, task: Task) -> None:
        """Make a task due now, unless it is already."""
        if task not in self.queue._tasks or task.ph_key > self.after(0):
            self.queue.remove(task)
            self.queue.push(task)

    def run(self, main: Task | None) -> object:
        """Until `main` ends or, without one, until nothing is left to run."""
        if main:
            main.watchers.append(lambda: None)
        while main.state if main else (self.queue.peek() or self.streams.waiting):
            self.streams.poll()
            first = self.queue.peek()
            if first and first.ph_key <= self.after(0):
                self._resume(self.queue.pop())
            else:
                self._wait(first)
        result = main.result() if main else None
        if lost := self._report_lost_errors():
            raise lost
        return result

    def abandon(self) -> None:
        """Unwind the tasks now, while they cannot reach a pin, and not when they are collected."""
        self.handler = None
        self._report_lost_errors()
        for task in self._live:
            with suppress(Halted, Exception):
                task.coro.close()
        self._live.clear()
        self.renew()

    def _wait(self, first: Task | None) -> None:
        streams = [stream for stream, _ in self.streams.waiting.values()]
        flags = [stream for stream in streams if isinstance(stream, Flag)]
        ns = first.ph_key * _MS - self.core.uptime if first else FOR_EVER
        try:
            self.core.wait(
                lambda: self.queue.peek() is not first or any(flag.state for flag in flags),
                min(ns, _MS) if len(flags) < len(streams) else ns,
            )
        except NeverEnds:
            raise RuntimeError(ALL_WAITING) from None

    def _resume(self, task: Task) -> None:
        self.current = task
        self.core.spend(_TURN_NS)
        thrown, task.data = task.data, None
        try:
            task.coro.throw(thrown) if thrown else task.coro.send(None)
        except (CancelledError, Exception) as ending:
            if self.core.clock.halted:
                raise Halted from None
            self._finish(task, ending)
        finally:
            self.current = None

    def _finish(self, task: Task, ending: BaseException) -> None:
        task.state, task.ending = False, ending
        self._live.pop(task, None)
        for watcher in task.watchers:
            watcher()
        if task.watchers or isinstance(ending, CancelledError | StopIteration):
            return
        if self.handler:
            self.create_task(self._tell_handler(task))  # the ready tasks may await it first
        else:  # it may yet be awaited
            unheard = [entry for entry in self._failed if not entry[0].heard]
            self._failed = [*unheard[:MOST_FAILURES], (task, self.core.clock.now)]

    def _tell_handler(self, task: Task) -> Steps:
        if self.handler and not task.heard:
            message = "Task exception wasn't retrieved"
            self.handler({"message": message, "exception": task.ending, "future": task})
        yield from ()

    def _report_lost_errors(self) -> BaseException | None:
        lost = [(task.ending, at) for task, at in self._failed if task.ending and not task.heard]
        self._failed = []
        for error, time in lost:
            self.core.report("a task", error, time)
        return lost[0][0] if lost else None
