"""Calls a function later, even while the program blocks: from a timer, or else from a thread."""

import sys
import time

from ._clock import stopwatch

if False:
    from typing import Any, Callable

    Action = Callable[[], float | None]

# MicroPython drops a callback when its queue of eight is full, so the timer repeats. For a short
# wait it ticks every millisecond, to get its share of the queue beside the program's own timers.
_SHORT_MS = 100
_STACK_BYTES = 16384  # an ESP32's usual 4 kB is too little for a write to the bus

_timers: "list[Any]" = []  # a Timer that nothing refers to is collected, and never fires


class Alarm:
    """If `action` returns a number of seconds, it is called again after those."""

    def __init__(self, action: "Action") -> None:
        self._action = action
        self._timer: "Any" = None

    def start(self, seconds: float) -> bool:
        """False if the platform has no way to, as CircuitPython has not."""
        self._lap = stopwatch()
        if sys.implementation.name == "cpython":
            from threading import Thread

            # The program's exit waits for it, even if a daemon thread starts it.
            Thread(target=self._wait, args=(seconds,), daemon=False).start()
            return True
        if sys.implementation.name != "micropython":
            return False
        try:
            from machine import Timer

            self._timer = Timer(-1)
        except (ImportError, ValueError):
            # An ESP32 has only numbered timers, and those are the program's.
            return self._start_thread(seconds)
        _timers.append(self._timer)
        self._wind(seconds)
        return True

    def cancel(self) -> None:
        self._action = lambda: None
        timer, self._timer = self._timer, None
        if timer:
            timer.deinit()  # or it would end a Pico's next light sleep
            _timers.remove(timer)

    def _wind(self, seconds: float) -> None:
        self._left_ms = ms = round(seconds * 1000)
        self._timer.init(period=1 if ms <= _SHORT_MS else _SHORT_MS, callback=self._tick)

    def _tick(self, _: object) -> None:
        self._left_ms -= self._lap()
        if self._left_ms <= 0:
            seconds = self._action()
            if not seconds:
                self.cancel()
            elif self._timer:
                self._lap()
                self._wind(seconds)

    def _start_thread(self, seconds: float) -> bool:
        try:
            import _thread
        except ImportError:
            return False
        usual = _thread.stack_size(_STACK_BYTES)
        try:
            _thread.start_new_thread(self._wait, (seconds,))
        finally:
            _thread.stack_size(usual)
        return True

    def _wait(self, first: float) -> None:
        first -= self._lap() / 1000  # a thread may start late
        seconds = first if first > 0 else self._action()
        while seconds:
            time.sleep(seconds)
            seconds = self._action()
