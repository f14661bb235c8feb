"""`threading`, on simulated threads."""

from collections.abc import Callable, Iterable, Mapping
from itertools import count

from ...mcu.threads import Worker
from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..shared import locks
from ..shared.thread import ThreadModule, start_worker


class Thread(locks.Waitable):
    _numbers: "count[int]"
    _worker: Worker | None = None

    def __init__(
        self,
        group: None = None,
        target: Callable[..., object] | None = None,
        name: str | None = None,
        args: Iterable[object] = (),
        kwargs: Mapping[str, object] | None = None,
        *,
        daemon: bool | None = None,
    ) -> None:
        parent = self._core.threads.current
        self.name = name or f"Thread-{next(self._numbers)}"
        self.daemon = (parent is not None and parent.daemon) if daemon is None else daemon
        self._target, self._args, self._kwargs = target, args, kwargs or {}

    @call("Thread.start")
    def start(self) -> None:
        if self._worker is not None:
            raise RuntimeError("threads can only be started once")
        self._worker = start_worker(self._core, self.run, self.daemon)
        self._worker.owner = self

    def run(self) -> None:
        if self._target:
            self._target(*self._args, **self._kwargs)

    @call("Thread.join")
    def join(self, timeout: float | None = None) -> None:
        if self._worker is None:
            raise RuntimeError("cannot join thread before it is started")
        if self._worker is self._core.threads.current:
            raise RuntimeError("cannot join current thread")
        self._wait(lambda: not self.is_alive(), timeout)

    def is_alive(self) -> bool:
        return self._worker in self._core.threads.workers or self.name == "MainThread"

    @property
    def ident(self) -> int | None:
        return None if self._worker is None else self._worker.ident

    def getName(self) -> str:
        return self.name

    def setName(self, name: str) -> None:
        self.name = name

    def setDaemon(self, daemonic: bool) -> None:
        self.daemon = daemonic


class Timer(Thread):
    def __init__(
        self,
        interval: float,
        function: Callable[..., object],
        args: Iterable[object] | None = None,
        kwargs: Mapping[str, object] | None = None,
    ) -> None:
        super().__init__()
        self.interval, self.function = interval, function
        self.args, self.kwargs = args or (), kwargs or {}
        self.finished = self._runtime.bind(locks.Event, "threading.Event")()

    def cancel(self) -> None:
        self.finished.set()

    def run(self) -> None:
        if not self.finished.wait(self.interval):
            self.function(*self.args, **self.kwargs)
        self.finished.set()


class local(locks.Waitable):
    """Its attributes are kept for each thread apart."""

    def _own(self) -> dict[str, object]:
        own: dict[str, object] = vars(self).setdefault(str(id(self._core.threads.current)), {})
        return own

    def __getattr__(self, name: str) -> object:
        if name not in self._own():
            raise AttributeError(f"'_thread._local' object has no attribute {name!r}")
        return self._own()[name]

    def __setattr__(self, name: str, value: object) -> None:
        self._own()[name] = value


class ThreadList(Functions):
    def __init__(self, runtime: Runtime, main: Thread) -> None:
        super().__init__(runtime)
        self._main = main

    def main_thread(self) -> Thread:
        return self._main

    def current_thread(self) -> object:
        worker = self._core.threads.current
        if worker is None:
            return self._main
        worker.owner = worker.owner or type(self._main)(name=f"Dummy-{worker.ident}")
        return worker.owner

    currentThread = current_thread

    def enumerate(self) -> list[object]:
        return [self._main, *(each.owner for each in self._core.threads.workers if each.owner)]

    def active_count(self) -> int:
        return len(self.enumerate())


def members(runtime: Runtime) -> Members:
    thread = runtime.bind(Thread, "threading.Thread", _numbers=count(1))
    return {
        **runtime.classes("threading", locks.Lock, locks.RLock, locks.Condition, locks.Event),
        **runtime.classes(
            "threading", locks.Semaphore, locks.BoundedSemaphore, locks.Barrier, local
        ),
        **ThreadList(runtime, thread(name="MainThread", daemon=False)).members(),
        "Thread": thread,
        "Timer": type("Timer", (Timer, thread), {"__module__": "threading"}),
        "get_ident": runtime.once(ThreadModule).get_ident,
    }
