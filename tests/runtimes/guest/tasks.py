"""Stands in for `_asyncio`, whose C code reads the PC's own clock. The rest of asyncio is real.

The fields are those that asyncio's scheduler uses. `state` is True while a task runs, or what
waits for it; once it has ended, None until its result (in `data`) is collected, then False.
"""

import time


class TaskQueue:
    def __init__(self):
        self._tasks = []

    def peek(self):
        return self._tasks[0] if self._tasks else None

    def push(self, task, due=None):
        task.data = None
        task.ph_key = time.ticks_ms() if due is None else due
        before = sum(time.ticks_diff(other.ph_key, task.ph_key) <= 0 for other in self._tasks)
        self._tasks.insert(before, task)

    def pop(self):
        return self._tasks.pop(0)

    def remove(self, task):
        if task in self._tasks:
            self._tasks.remove(task)


class Task:
    def __init__(self, coro, scheduler=None):
        self.coro, self.data, self.state, self.ph_key = coro, None, True, 0
        if scheduler:
            Task._scheduler = scheduler

    def __iter__(self):
        if self.done():
            self.state = False
        else:
            if self.state is True:
                self.state = TaskQueue()
            waiter = self._scheduler["cur_task"]
            self.state.push(waiter)
            waiter.data = self
            yield
        if isinstance(self.data, StopIteration):
            return self.data.value
        raise self.data

    def done(self):
        return not self.state

    def cancel(self):
        if self.done():
            return False
        if self is self._scheduler["cur_task"]:
            raise RuntimeError("can't cancel self")
        if isinstance(self.data, Task):
            self.data.cancel()
            return True
        ready = self._scheduler["_task_queue"]
        (self.data if hasattr(self.data, "remove") else ready).remove(self)
        ready.push(self)
        self.data = self._scheduler["CancelledError"]
        return True
