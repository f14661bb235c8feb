"""Threads on virtual time. One runs at a time, so their order is the same in every run."""

import asyncio
from collections.abc import Callable
from itertools import count

from greenlet import getcurrent, greenlet

from ..wires.clock import Alarm, Clock, Halted

_TURN_NS = 1_000_000  # threads that never wait take turns of this length


def switch(target: greenlet) -> None:
    """Run `target` until something switches back. Each side keeps its own event loop."""
    loop = asyncio._get_running_loop()
    asyncio._set_running_loop(None)
    try:
        target.switch()
    finally:
        asyncio._set_running_loop(loop)


class Worker(greenlet):
    """Any thread but the main one."""

    ident: int
    daemon: bool
    owner: object = None  # the `threading.Thread` that stands for it


class Threads:
    """`end_turn` asks the running thread to give way when it next can."""

    def __init__(self, clock: Clock, end_turn: Callable[[], None]) -> None:
        self.workers: list[Worker] = []
        self.switches = 0
        # Every thread but the running one, longest waiting first, with its test of readiness.
        self.parked: dict[greenlet, Callable[[], object]] = {}
        self._clock = clock
        self._end_turn = end_turn
        self._turn: Alarm | None = None
        self._idents = count(2)

    @property
    def current(self) -> Worker | None:
        """None on the main thread."""
        running = getcurrent()
        return running if isinstance(running, Worker) else None

    def add(self, body: Callable[[], object], daemon: bool) -> Worker:
        def run(*_: object) -> None:
            try:
                body()
            except Halted:
                pass
            finally:
                if worker in self.workers:
                    self.workers.remove(worker)
                    # The main thread, at least, is parked. If it is not ready it goes on waiting.
                    ready = self._ready()
                    worker.parent = heir = next(iter(self.parked)) if ready is None else ready
                    self._begin_turn(heir)

        main = getcurrent()
        while isinstance(main, Worker) and main.parent is not None:
            main = main.parent
        worker = Worker(run, main)
        worker.ident, worker.daemon = next(self._idents), daemon
        self.workers.append(worker)
        self.parked[worker] = lambda: True
        return worker

    def give_way(self, ready: Callable[[], object]) -> bool:
        """Let another thread run, if one can. This one is resumed some time after it is `ready`."""
        other = self._ready()
        if other is None:
            return False
        self.parked[getcurrent()] = ready
        self._begin_turn(other)
        switch(other)
        if self._clock.halted:
            raise Halted
        return True

    def stop(self) -> None:
        """Unwind the parked workers, with time stopped so that none of them can move a pin."""
        with self._clock.stopped():
            for worker in [each for each in self.workers if each in self.parked]:
                self.workers.remove(worker)
                del self.parked[worker]
                if worker:  # it has started
                    worker.parent = getcurrent()
                    switch(worker)

    def _begin_turn(self, thread: greenlet) -> None:
        del self.parked[thread]
        self.switches += 1
        if self._turn:
            self._turn.cancel()
        if self._ready() is not None:
            self._turn = self._clock.call_at(self._clock.now + _TURN_NS, self._end_turn)

    def _ready(self) -> greenlet | None:
        return next((thread for thread, ready in self.parked.items() if ready()), None)
