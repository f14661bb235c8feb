"""The service's event loop: it sleeps until a file is ready or a timer is due.

It takes its clock as an argument, so that tests run it in virtual time. asyncio would do the same
work in several megabytes more.
"""

import math
import os
import select
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

Action = Callable[[], object]


class Timer:
    """Calls its action once each time that it is set. Setting it again moves it."""

    def __init__(self, loop: "Loop", action: Action) -> None:
        self.due = math.inf
        self.action = action
        self._loop = loop
        loop.timers.append(self)

    def set(self, delay: float) -> None:
        self.due = self._loop.now() + delay

    def cancel(self) -> None:
        self.due = math.inf


class Loop:
    def __init__(self, now: Callable[[], float] | None = None) -> None:
        self.now = now or time.monotonic
        self.timers: list[Timer] = []
        self._poll = select.poll()
        self._ready: dict[int, Action] = {}
        self._from_threads: deque[Action] = deque()
        self._stopped = False
        self._wake_in, self._wake_out = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self.watch(self._wake_in, self._woken)

    @property
    def due(self) -> float:
        """When the next timer is due; infinity if none is set."""
        return min((timer.due for timer in self.timers), default=math.inf)

    def watch(self, fd: int, action: Action, *, writable: bool = False) -> None:
        """Call `action` whenever `fd` can be read or, if asked for, written."""
        self._ready[fd] = action
        self._poll.register(fd, select.POLLIN | (select.POLLOUT if writable else 0))

    def unwatch(self, fd: int) -> None:
        if self._ready.pop(fd, None):
            self._poll.unregister(fd)

    def call_from_thread(self, action: Action) -> None:
        """The one method that another thread may call."""
        self._from_threads.append(action)
        with suppress(OSError):  # the pipe is full, so the loop will wake; or the loop has ended
            os.write(self._wake_out, b"\0")

    def run(self) -> None:
        while not self._stopped:
            wait = max(0.0, self.due - self.now())
            self.run_once(None if wait == math.inf else wait)

    def run_once(self, wait: float | None = 0) -> None:
        for fd, _ in self._poll.poll(None if wait is None else math.ceil(wait * 1000)):
            if action := self._ready.get(fd):
                action()
        for timer in self.timers:
            if timer.due <= self.now():
                timer.cancel()
                timer.action()

    def stop(self) -> None:
        self._stopped = True

    @contextmanager
    def stopped_by(self, signals: Iterable[int]) -> Iterator[None]:
        """These signals end `run`. They interrupt nothing, so no transfer is cut short."""
        wakeup = signal.set_wakeup_fd(self._wake_out, warn_on_full_buffer=False)
        previous = {number: signal.signal(number, lambda *_: self.stop()) for number in signals}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)
            signal.set_wakeup_fd(wakeup)

    def close(self) -> None:
        wake_out, self._wake_out = self._wake_out, -1
        os.close(wake_out)
        os.close(self._wake_in)

    def _woken(self) -> None:
        os.read(self._wake_in, 4096)
        while self._from_threads:
            self._from_threads.popleft()()
