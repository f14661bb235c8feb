"""`queue`, for simulated threads."""

import queue
from typing import Any

from ..fake import call
from ..runtime import Members, Runtime
from ..shared.locks import Waitable


class Queue(Waitable, queue.Queue[Any]):
    """The host's own queue, which is only ever asked for what it can do at once."""

    @call("Queue.put")
    def put(self, item: object, block: bool = True, timeout: float | None = None) -> None:
        self._wait(lambda: not self.full(), timeout if block else 0)
        super().put(item, block=False)
        self._core.reschedule()

    @call("Queue.get")
    def get(self, block: bool = True, timeout: float | None = None) -> object:
        self._wait(self.qsize, timeout if block else 0)
        self._core.reschedule()
        return super().get(block=False)

    @call("Queue.task_done")
    def task_done(self) -> None:
        super().task_done()
        self._core.reschedule()

    @call("Queue.join")
    def join(self) -> None:
        self._wait(lambda: not self.unfinished_tasks)


class LifoQueue(Queue, queue.LifoQueue[Any]):
    pass


class PriorityQueue(Queue, queue.PriorityQueue[Any]):
    pass


def members(runtime: Runtime) -> Members:
    queues = runtime.classes("queue", Queue, LifoQueue, PriorityQueue)
    return {**queues, "SimpleQueue": queues["Queue"]}
