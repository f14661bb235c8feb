"""The `asyncio` of MicroPython, and CircuitPython's add-on, which is a copy of it."""

import asyncio
import traceback
from asyncio import CancelledError
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import coroutine
from typing import Any, ClassVar, NoReturn

from ...host.overlay import ABSENT
from ..buffers import view
from ..fake import Functions
from ..numbers import integer
from ..runtime import Members, Runtime, new_module
from .scheduler import Flag, Scheduler, Steps, Task

_NO_SUCH_HOST = -2


def members(runtime: Runtime) -> Members:
    scheduler, micropython = runtime.once(Scheduler), runtime.name == "micropython"

    def bound(kind: type) -> type:
        return runtime.bind(kind, f"asyncio.{kind.__name__}", _scheduler=scheduler)

    stream = bound(Stream)
    own = {
        **Tasks(runtime).members(),
        **{"Task": scheduler.Task, "TaskQueue": scheduler.TaskQueue},
        **{"CancelledError": CancelledError, "TimeoutError": TimeoutError},
        **{"Event": bound(Event), "Lock": bound(Lock)},
        **{"StreamReader": stream, "StreamWriter": stream, "Stream": stream},
        **({"ThreadSafeFlag": bound(ThreadSafeFlag)} if micropython else {}),
    }
    inside = new_module("asyncio.core", {**own, "__getattr__": partial(_internal, scheduler)})
    return {
        **{name: ABSENT for name in asyncio.__all__ if not name.startswith("_")},
        **own,
        **dict.fromkeys(("core", "event", "funcs", "lock", "stream"), inside),
        "__version__": (3, 0, 0),
    }


def _internal(scheduler: Scheduler, name: str) -> object:
    own = {"cur_task": "current", "_task_queue": "queue", "_io_queue": "streams"}
    if name not in own:
        raise AttributeError(f"module 'asyncio.core' has no attribute {name!r}")
    return getattr(scheduler, own[name])


class TimeoutError(Exception):
    """Not an OSError, as CPython's is."""


class Loop:
    """A board has one loop, which cannot be closed."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._handler: Any = None
        self._stopper: Task | None = None
        self.create_task = scheduler.create_task

    def run_until_complete(self, aw: object) -> object:
        return self._scheduler.run(_as_task(self._scheduler, aw))

    def run_forever(self) -> None:
        self._stopper = self._scheduler.Task(_steps(0))
        self._scheduler.run(self._stopper)

    def stop(self) -> None:
        if self._stopper:
            self._scheduler.queue.push(self._stopper)
        self._stopper = None

    def close(self) -> None:
        pass

    def set_exception_handler(self, handler: Any) -> None:
        self._handler = handler
        self._scheduler.handler = handler and partial(handler, self)

    def get_exception_handler(self) -> Any:
        return self._scheduler.handler and self._handler

    def default_exception_handler(self, loop: object, context: dict[str, Any]) -> None:
        print(context["message"], *traceback.format_exception_only(context["exception"]))

    def call_exception_handler(self, context: dict[str, object]) -> None:
        (self.get_exception_handler() or self.default_exception_handler)(self, context)


def _steps(waits: int) -> Steps:
    """A coroutine that waits so many times, each until something else makes it ready."""
    yield from [None] * waits


def _as_task(scheduler: Scheduler, aw: object) -> Task:
    return aw if isinstance(aw, Task) else scheduler.create_task(aw)


class Tasks(Functions):
    """Tasks can be made before the loop runs, and outlive `run`."""

    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._scheduler = scheduler = runtime.once(Scheduler)
        self.Loop = Loop(scheduler)
        self.create_task, self.current_task = scheduler.create_task, scheduler.current_task

    def get_event_loop(self, runq_len: int = 0, waitq_len: int = 0) -> object:
        return self.Loop

    def new_event_loop(self) -> object:
        self._scheduler.renew()
        return self.Loop

    def run(self, coro: object) -> object:
        return self._scheduler.run(self.create_task(coro))

    def run_until_complete(self, main_task: Task | None = None) -> object:
        return self._scheduler.run(main_task)

    def sleep(self, t: float) -> Steps:
        return self.sleep_ms(int(t * 1000))

    def sleep_ms(self, t: int) -> Steps:
        return self._sleep_until(self._scheduler.after(integer(max(0, t))))

    def wait_for(self, aw: object, timeout: float | None) -> Steps:
        return self.wait_for_ms(aw, None if timeout is None else int(timeout * 1000))

    @coroutine
    def wait_for_ms(self, aw: object, timeout: int | None) -> Steps:
        task = _as_task(self._scheduler, aw)
        if timeout is not None:
            yield from self._watch([task], task.done, self._scheduler.after(integer(timeout)))
            if task.cancel():
                with suppress(CancelledError, Exception):
                    yield from task
                raise TimeoutError
        return (yield from task)

    @coroutine
    def gather(self, *aws: object, return_exceptions: bool = False) -> Steps:
        tasks = [_as_task(self._scheduler, aw) for aw in aws]

        def failed() -> list[Task]:
            ended = [] if return_exceptions else [task for task in tasks if task.done()]
            return [task for task in ended if not isinstance(task.ending, StopIteration)]

        yield from self._watch(tasks, lambda: failed() or all(task.done() for task in tasks))
        results = []
        for task in failed() or tasks:
            try:
                results.append(task.result())
            except (CancelledError, Exception) as error:
                if not return_exceptions:
                    raise
                results.append(error)
        return results

    @coroutine
    def open_connection(self, *_: object, **__: object) -> Steps:
        yield from self.sleep_ms(0)
        raise OSError(_NO_SUCH_HOST)

    @coroutine
    def start_server(self, *_: object, **__: object) -> Steps:
        yield from self.sleep_ms(0)
        return Server(self.create_task(_steps(1)))

    @coroutine
    def _sleep_until(self, key: int) -> Steps:
        self._scheduler.queue.push(self.current_task(), key)
        yield

    def _watch(
        self, tasks: list[Task], enough: Callable[[], object], key: int | None = None
    ) -> Steps:
        """Wait until `enough` of the tasks have ended, or until `key`. A cancel passes to them."""
        if enough():
            return
        waiter = self.current_task()

        def look() -> None:
            if enough() and waiter.data is None:
                self._scheduler.hurry(waiter)

        for task in tasks:
            task.watchers.append(look)
        try:
            yield from _steps(1) if key is None else self._sleep_until(key)
        except CancelledError:
            for task in tasks:
                task.cancel()
            raise
        finally:
            for task in tasks:
                task.watchers.remove(look)


class _Waitable:
    _scheduler: ClassVar[Scheduler]

    def __init__(self) -> None:
        self.state: Any = False
        self.waiting = self._scheduler.TaskQueue()

    def _queue_up(self) -> Steps:
        task = self._scheduler.current_task()
        self.waiting.push(task)
        task.data = self.waiting
        yield


class Event(_Waitable):
    def is_set(self) -> bool:
        return bool(self.state)

    def set(self) -> None:
        self.state = True
        while self.waiting.peek():
            self._scheduler.queue.push(self.waiting.pop())

    def clear(self) -> None:
        self.state = False

    @coroutine
    def wait(self) -> Steps:
        if not self.state:
            yield from self._queue_up()
        return True


class Lock(_Waitable):
    """Between a release and the next holder's turn, `state` is that task."""

    def locked(self) -> bool:
        return self.state is True

    @coroutine
    def acquire(self) -> Steps:
        try:
            if self.state:
                yield from self._queue_up()
        except CancelledError:
            if self.state is self._scheduler.current:
                self._pass_on()
            raise
        self.state = True
        return True

    def release(self) -> None:
        if not self.locked():
            raise RuntimeError("Lock not acquired")
        self._pass_on()

    def __aenter__(self) -> Steps:
        return self.acquire()

    @coroutine
    def __aexit__(self, *_: object) -> Steps:
        self.release()
        yield from ()

    def _pass_on(self) -> None:
        self.state = self.waiting.pop() if self.waiting.peek() else False
        if self.state:
            self._scheduler.queue.push(self.state)


class ThreadSafeFlag(Flag):
    @coroutine
    def wait(self) -> Steps:
        if not self.state:
            self._scheduler.streams.queue_read(self)
            yield
        self.state = False


class _Closable:
    close: Callable[[], object]

    @coroutine
    def wait_closed(self) -> Steps:
        yield from ()

    @coroutine
    def __aenter__(self) -> Steps:
        yield from ()
        return self

    def __aexit__(self, *_: object) -> Steps:
        self.close()
        return self.wait_closed()


class Server(_Closable):
    """Nobody ever calls it."""

    def __init__(self, task: Task) -> None:
        self.task, self.close = task, task.cancel

    @coroutine
    def wait_closed(self) -> Steps:
        try:
            yield from self.task
        except CancelledError:
            pass


class Stream(_Closable):
    _scheduler: ClassVar[Scheduler]

    def __init__(self, s: Any, e: dict[str, Any] | None = None) -> None:
        self.s, self.e, self.out_buf = s, e or {}, b""
        self.close, self.aclose = lambda: None, self.wait_closed

    def get_extra_info(self, name: str) -> object:
        return self.e[name]

    @coroutine
    def read(self, n: int = -1) -> Steps:
        whole = b""
        while True:
            data = yield from self._when_readable(self.s.read, n)
            if data is not None and (n >= 0 or not data):
                return whole + data
            whole += data or b""

    @coroutine
    def readinto(self, buffer: Any) -> Steps:
        return (yield from self._when_readable(self.s.readinto, buffer))

    @coroutine
    def readexactly(self, n: int) -> Steps:
        whole = b""
        while len(whole) < n:
            whole += (yield from self.read(n - len(whole))) or _end_of_file()
        return whole

    @coroutine
    def readline(self) -> Steps:
        line = b""
        while not line.endswith(b"\n"):
            more = yield from self._when_readable(self.s.readline)
            if more is not None and not more:
                break
            line += view(more or b"")
        return line

    def write(self, data: object) -> None:
        self.out_buf += view(data)

    @coroutine
    def drain(self) -> Steps:
        while True:
            self._scheduler.streams.queue_write(self.s)
            yield
            if self.out_buf:
                self.out_buf = self.out_buf[self.s.write(self.out_buf) or 0 :]
            if not self.out_buf:
                return

    def awrite(self, data: object, off: int = 0, sz: int = -1) -> Steps:
        self.write(view(data)[off:][: None if sz < 0 else sz])
        return self.drain()

    awritestr = awrite

    def _when_readable(self, read: Callable[..., object], *args: object) -> Steps:
        self._scheduler.streams.queue_read(self.s)
        yield
        return read(*args)


def _end_of_file() -> NoReturn:
    raise EOFError
