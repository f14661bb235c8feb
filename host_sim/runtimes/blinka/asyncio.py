"""CPython's `asyncio` on virtual time."""

import asyncio
import math
import signal
from collections.abc import Coroutine
from contextlib import suppress
from functools import partial
from typing import Any, NoReturn

from ...host.audit import unreachable
from ...mcu.core import FOR_EVER, NeverEnds
from ...values.errors import NotSimulated
from ...wires.clock import NS, Halted
from ..fake import Functions
from ..runtime import Members, Runtime
from ..shared.scheduler import ALL_WAITING, MOST_FAILURES
from ..unsimulated import unsimulated
from .concurrent_futures import Future
from .process import Process

_TURN_NS = 100_000  # once round the loop (assumed)


class Loop(asyncio.BaseEventLoop):
    _ready: object  # the base class's queue of callbacks

    def __init__(self, runtime: Runtime) -> None:
        self._core, self._process = runtime.core, runtime.once(Process)
        self._abandoned = False
        self._live: dict[asyncio.Task[object], Coroutine[object, object, object]] = {}
        self._failed: list[tuple[asyncio.Task[object], int]] = []
        super().__init__()
        self._selector = self  # the base class waits in its selector's `select`
        self.set_debug(False)  # it would warn of callbacks that are slow in virtual time

    def select(self, timeout: float | None) -> list[object]:
        self._core.check_open("the event loop")
        if timeout == 0:
            self._core.sleep(_TURN_NS)
            return []
        try:
            wait = FOR_EVER if timeout is None else math.ceil(timeout * NS)
            self._core.wait(lambda: self._ready, wait)
        except NeverEnds:
            raise RuntimeError(ALL_WAITING) from None
        return []

    def _process_events(self, events: object) -> None:
        pass

    def _write_to_self(self) -> None:
        self._core.reschedule()

    def time(self) -> float:
        return self._core.clock.seconds

    def create_task(self, coro: Any, **options: Any) -> "asyncio.Task[Any]":
        task = super().create_task(coro, **options)
        self._live[task] = coro
        task.add_done_callback(self._finished)
        return task

    def run_forever(self) -> None:
        try:
            super().run_forever()
        except Halted:
            self.abandon()
            raise

    def run_until_complete(self, future: Any) -> Any:
        result = super().run_until_complete(future)
        if lost := self._report_lost_errors():
            raise lost
        return result

    def run_in_executor(self, executor: Any, func: Any, *args: Any) -> object:  # type: ignore[override]
        if executor is not None:
            return super().run_in_executor(executor, func, *args)
        future = Future(self._core)
        self._core.start_thread(partial(future.fulfil, partial(func, *args)), daemon=False)
        return asyncio.wrap_future(future, loop=self)

    def add_signal_handler(self, sig: int, callback: Any, *args: Any) -> None:  # type: ignore[override]
        self._process.set_handler(sig, lambda *_: self.call_soon_threadsafe(callback, *args))

    def remove_signal_handler(self, sig: int) -> bool:
        usual = signal.default_int_handler if sig == signal.SIGINT else signal.SIG_DFL
        return bool(self._process.set_handler(sig, usual) is not usual)

    async def create_connection(self, *_: Any, **__: Any) -> NoReturn:
        raise unreachable()

    def _no_sockets(self, *_: object, **__: object) -> NoReturn:
        raise NotSimulated("sockets and pipes in asyncio are not simulated")

    create_server = create_datagram_endpoint = _no_sockets
    add_reader = add_writer = _no_sockets

    def call_exception_handler(self, context: dict[str, Any]) -> None:
        error = context.get("exception")
        if self._abandoned or isinstance(error, Halted):
            return
        if error is None or self.get_exception_handler():
            super().call_exception_handler(context)
        else:
            self._core.report("an asyncio callback", error)

    def abandon(self) -> None:
        """Unwind the tasks now, while they cannot reach a pin, and not when they are collected."""
        self._report_lost_errors()
        self._abandoned = True
        for coroutine in list(self._live.values()):
            with suppress(Halted, Exception):
                coroutine.close()
        self._live.clear()
        if not self.is_running():
            asyncio.BaseEventLoop.close(self)

    def _finished(self, task: "asyncio.Task[Any]") -> None:
        self._live.pop(task, None)
        if _unretrieved(task):
            self._failed = [entry for entry in self._failed if _unretrieved(entry[0])]
            for surplus, _ in self._failed[MOST_FAILURES:]:
                surplus.exception()
            self._failed.append((task, self._core.clock.now))
            if self.get_exception_handler():
                self.call_soon(self._report_lost_errors)

    def _report_lost_errors(self) -> BaseException | None:
        """Tell of the failed tasks that nobody has awaited, and return the first one's error."""
        first = None
        failed, self._failed = self._failed, []
        for task, time in failed:
            error = task.exception() if _unretrieved(task) else None
            if not isinstance(error, Exception):
                continue
            if self.get_exception_handler():
                message = "Task exception wasn't retrieved"
                super().call_exception_handler(
                    {"message": message, "exception": error, "future": task}
                )
            else:
                self._core.report("a task", error, time)
                first = first or error
        return first


def _unretrieved(task: "asyncio.Task[Any]") -> bool:
    # asyncio offers no public way to ask without also retrieving.
    return bool(getattr(task, "_log_traceback", False))


class Loops:
    """The event loops of one bench."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        runtime.on_abandon.append(self.abandon)
        self._made: list[Loop] = []
        self._current: asyncio.AbstractEventLoop | None = None

    def new(self) -> Loop:
        self._runtime.core.check_open("asyncio")
        self._made = [loop for loop in self._made if not loop.is_closed()]
        self._made.append(Loop(self._runtime))
        return self._made[-1]

    def current(self) -> asyncio.AbstractEventLoop:
        with suppress(RuntimeError):
            return asyncio.get_running_loop()
        if self._current is None or self._current.is_closed():
            self._current = self.new()
        return self._current

    def choose(self, loop: asyncio.AbstractEventLoop | None) -> None:
        self._current = loop

    def abandon(self) -> None:
        for loop in self._made:
            loop.abandon()
        self._made, self._current = [], None


class Asyncio(Functions):
    def Runner(self, *, debug: bool | None = None) -> asyncio.Runner:
        return asyncio.Runner(loop_factory=self._runtime.once(Loops).new)

    def run(self, main: Any, *, debug: bool | None = None) -> object:
        runner = self.Runner()
        try:
            return runner.run(main)
        finally:
            # The end of the simulated time has already unwound the tasks and closed the loop.
            if not runner.get_loop().is_closed():
                runner.close()


def members(runtime: Runtime) -> Members:
    loops = runtime.once(Loops)
    return {
        **Asyncio(runtime).members(),
        **unsimulated("asyncio", "create_subprocess_exec create_subprocess_shell"),
        **{
            "new_event_loop": loops.new,
            "get_event_loop": loops.current,
            "set_event_loop": loops.choose,
        },
    }
