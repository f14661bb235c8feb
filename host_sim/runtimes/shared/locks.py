"""What threads wait on. Since one runs at a time, each is a state and a test of it."""

import threading
from collections.abc import Callable

from ...mcu.core import timeout_ns
from ..fake import Fake, call


class Waitable(Fake):
    def _wait(self, until: Callable[[], object], timeout: float | None = None) -> bool:
        return self._core.wait(until, timeout_ns(timeout))


class _Held(Waitable):
    """Held for the length of a `with` block."""

    acquire: Callable[..., bool]
    release: Callable[..., None]

    def __enter__(self) -> bool:
        return self.acquire()

    def __exit__(self, *_: object) -> None:
        self.release()


class Lock(_Held):
    _depth = 0

    @call("lock.acquire")
    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        limit = None if timeout < 0 else timeout
        if not self._wait(lambda: not self._depth, limit if blocking else 0):
            return False
        self._depth += 1
        self._owner = self._core.threads.current
        return True

    @call("lock.release")
    def release(self) -> None:
        if not self._depth:
            raise RuntimeError("release unlocked lock")
        self._depth -= 1
        self._core.reschedule()

    def locked(self) -> bool:
        return bool(self._depth)


class RLock(Lock):
    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        if self._depth and self._owner is self._core.threads.current:
            self._depth += 1
            return True
        return super().acquire(blocking, timeout)

    def release(self) -> None:
        if not self._depth or self._owner is not self._core.threads.current:
            raise RuntimeError("cannot release un-acquired lock")
        super().release()


class Condition(_Held):
    def __init__(self, lock: Lock | None = None) -> None:
        self._lock = lock or self._runtime.bind(RLock, "threading.RLock")()
        self.acquire, self.release = self._lock.acquire, self._lock.release
        self._waiting: list[object] = []

    def wait(self, timeout: float | None = None) -> bool:
        lock, ticket = self._lock, object()
        if not lock.locked():
            raise RuntimeError("cannot wait on un-acquired lock")
        self._waiting.append(ticket)
        depth, lock._depth = lock._depth, 0
        try:
            return self._wait(lambda: ticket not in self._waiting, timeout)
        finally:
            self._waiting = [each for each in self._waiting if each is not ticket]
            lock.acquire()
            lock._depth = depth

    def wait_for(self, predicate: Callable[[], object], timeout: float | None = None) -> object:
        clock = self._core.clock
        end = None if timeout is None else clock.seconds + timeout
        while not predicate() and self.wait(None if end is None else end - clock.seconds):
            pass
        return predicate()

    def notify(self, n: int = 1) -> None:
        if not self._lock.locked():
            raise RuntimeError("cannot notify on un-acquired lock")
        del self._waiting[:n]

    def notify_all(self) -> None:
        self.notify(len(self._waiting))


class Semaphore(_Held):
    def __init__(self, value: int = 1) -> None:
        if value < 0:
            raise ValueError("semaphore initial value must be >= 0")
        self._value = self._first = value

    @call("Semaphore.acquire")
    def acquire(self, blocking: bool = True, timeout: float | None = None) -> bool:
        taken = self._wait(lambda: self._value, timeout if blocking else 0)
        self._value -= taken
        return taken

    @call("Semaphore.release")
    def release(self, n: int = 1) -> None:
        self._value += n
        self._core.reschedule()


class BoundedSemaphore(Semaphore):
    def release(self, n: int = 1) -> None:
        if self._value + n > self._first:
            raise ValueError("Semaphore released too many times")
        super().release(n)


class Event(Waitable):
    _set = False
    _times = 0  # a waiter wakes even if the event is cleared before its turn comes

    def is_set(self) -> bool:
        return self._set

    isSet = is_set

    @call("Event.set")
    def set(self) -> None:
        self._set = True
        self._times += 1
        self._core.reschedule()

    def clear(self) -> None:
        self._set = False

    @call("Event.wait")
    def wait(self, timeout: float | None = None) -> bool:
        times = self._times
        return self._wait(lambda: self._set or self._times != times, timeout)


class Barrier(Waitable):
    def __init__(
        self, parties: int, action: Callable[[], object] | None = None, timeout: float | None = None
    ) -> None:
        self.parties, self.n_waiting, self.broken = parties, 0, False
        self._action, self._timeout, self._rounds = action, timeout, 0

    @call("Barrier.wait")
    def wait(self, timeout: float | None = None) -> int:
        place, rounds = self.n_waiting, self._rounds
        self.n_waiting += 1
        if self.n_waiting == self.parties:
            if self._action:
                self._action()
            self.n_waiting, self._rounds = 0, rounds + 1
            self._core.reschedule()
        self._wait(lambda: self._rounds != rounds or self.broken, timeout or self._timeout)
        if self._rounds == rounds:
            self.abort()
            raise threading.BrokenBarrierError
        return place

    def abort(self) -> None:
        self.broken = True
        self._core.reschedule()
