"""`_thread`, on MicroPython and on a Pi."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from ...mcu.core import Core
from ...mcu.threads import Worker
from ..fake import Functions, call
from ..numbers import integer
from ..runtime import Members, Runtime
from . import locks

_MAIN_IDENT = 1
_MOST_THREADS = 1000


def start_worker(core: Core, body: Callable[[], object], daemon: bool) -> Worker:
    if len(core.threads.workers) >= _MOST_THREADS:
        raise RuntimeError(f"can't start new thread: {_MOST_THREADS:,} are running")
    return core.start_thread(body, daemon=daemon)


class ThreadModule(Functions):
    _stack_size = 0

    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._one_core_to_spare = runtime.mcu.port == "rp2"
        lock = locks.Lock if runtime.name == "blinka" else _BoardLock
        self.LockType = self.allocate_lock = runtime.bind(lock, "_thread.lock")

    @call("_thread.start_new_thread")
    def start_new_thread(
        self,
        function: Callable[..., object],
        args: Iterable[object],
        kwargs: Mapping[str, object] | None = None,
        /,
    ) -> int:
        if not isinstance(args, tuple | list):
            raise TypeError(f"object '{type(args).__name__}' isn't a tuple or list")
        if self._one_core_to_spare and self._core.threads.workers:
            raise OSError("core1 in use")
        return start_worker(self._core, partial(function, *args, **kwargs or {}), daemon=True).ident

    def get_ident(self) -> int:
        worker = self._core.threads.current
        return _MAIN_IDENT if worker is None else worker.ident

    def stack_size(self, size: int = 0, /) -> int:
        before, self._stack_size = self._stack_size, integer(size)
        return before

    def exit(self) -> None:
        raise SystemExit


class _BoardLock(locks.Lock):
    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        return super().acquire(blocking)  # MicroPython ignores the timeout


def members(runtime: Runtime) -> Members:
    return runtime.once(ThreadModule).members()
