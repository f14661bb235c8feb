"""`concurrent.futures`, whose pools are of simulated threads."""

import concurrent.futures
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor as HostsPool
from functools import partial
from typing import Any

from ...mcu.core import Core, timeout_ns
from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..shared import locks
from ..shared.thread import start_worker


class Future(concurrent.futures.Future[Any]):
    """The result of work in a simulated thread."""

    def __init__(self, core: Core) -> None:
        super().__init__()
        self._core = core

    def fulfil(self, work: Callable[[], object]) -> None:
        if self.set_running_or_notify_cancel():
            try:
                self.set_result(work())
            except Exception as error:
                self.set_exception(error)

    def result(self, timeout: float | None = None) -> object:
        self._core.wait(self.done, timeout_ns(timeout))
        return super().result(0)

    def exception(self, timeout: float | None = None) -> BaseException | None:
        self._core.wait(self.done, timeout_ns(timeout))
        return super().exception(0)


class ThreadPoolExecutor(locks.Waitable, HostsPool):
    def __init__(self, max_workers: int | None = None, thread_name_prefix: str = "") -> None:
        self._places = self._runtime.bind(locks.Semaphore, "threading.Semaphore")(max_workers or 8)
        self._unfinished: set[Future] = set()

    @call("Executor.submit")
    def submit(self, fn: Callable[..., Any], /, *args: object, **kwargs: object) -> Future:
        future = Future(self._core)
        self._unfinished.add(future)
        future.add_done_callback(lambda _: self._unfinished.discard(future))

        def work() -> None:
            with self._places:
                future.fulfil(partial(fn, *args, **kwargs))

        start_worker(self._core, work, daemon=False)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for future in list(self._unfinished) if cancel_futures else ():
            future.cancel()
        if wait:
            self._wait(lambda: not self._unfinished)


class Completion(Functions, locks.Waitable):
    """The functions of `concurrent.futures` that wait."""

    def wait(
        self, fs: Iterable[Future], timeout: float | None = None, return_when: str = "ALL_COMPLETED"
    ) -> object:
        futures = list(fs)
        enough = any if return_when == concurrent.futures.FIRST_COMPLETED else all
        self._wait(lambda: enough(each.done() for each in futures), timeout)
        return concurrent.futures.wait(futures, 0)

    def as_completed(self, fs: Iterable[Future], timeout: float | None = None) -> Iterable[Future]:
        left = list(fs)
        while left:
            if not self._wait(lambda: any(each.done() for each in left), timeout):
                raise TimeoutError
            yield left.pop([each.done() for each in left].index(True))


def members(runtime: Runtime) -> Members:
    return {
        **runtime.classes("concurrent.futures", ThreadPoolExecutor),
        **Completion(runtime).members(),
    }
