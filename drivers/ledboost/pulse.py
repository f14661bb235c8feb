"""A camera flash that does not block, ends on time, and rests long enough to stay cool."""

import sys
import time

from ._clock import stopwatch
from ._light import AFTER_FLASH, check
from ._polled import Polled
from ._signals import flash_guards
from ._warn import warn

if False:
    from typing import Any, Callable

    from ._alarm import Alarm
    from ._light import Light

_WATCH_MS = 100  # the longest that the watcher sleeps, so that it sees the program take over
_RETRY_MS = 11  # an ESP32's shorter sleeps would keep the other threads waiting
_SLOW_RETRY_MS = 1000  # once a bus has failed for this long
_OVERDUE = -1  # the end of a pulse that could not be ended
_OVERRUN_MS = 100
_OVERRUN = "a flash of %d ms was lit for %d ms, because %s"
_HELD_UP = "a handler or a long call kept its timer waiting. In a handler, use flash.fire()"
_NO_TIMER = (
    "this platform has no timer to end it. Keep calling FlashPulse.update(), or use flash.fire()"
)


class FlashPulse(Polled):
    """No pulse lasts more than `longest` seconds; after each comes `rest` times its length of dark.

    The chip has no timer, so a watcher ends the pulse from the MCU's timer or from a thread.
    CircuitPython has neither: there only `update()`, `wait()`, `run()`, `stop()` or the
    program's end does.
    """

    def __init__(self, light: "Light", *, longest: float = 0.5, rest: float = 9) -> None:
        self.light = light
        self._longest: float = check("longest", longest, 0.001, 60)
        self._rest: float = check("rest", rest, 0, 1000)
        self._lap = stopwatch()
        self._lit_ms = 0
        self._end_ms = 0  # 0: no pulse is running
        self._cooling_ms = 0
        self._watcher: "Alarm | None" = None
        # The program and the watcher take turns, and the program goes first.
        self._program_calls = 0
        self._watcher_busy = False
        self._guards = flash_guards(light)
        self._guard = self.stop

    @property
    def cooling(self) -> float:
        """The seconds until a new pulse may start."""
        self.update()
        return self._cooling_ms / 1000

    def trigger(self, seconds: float, brightness: float = 1.0) -> bool:
        """Be lit until `seconds` from now. False, and nothing sent, while it must stay dark."""
        check("seconds", seconds, 0.001, self._longest)
        check("brightness", brightness, 0.001, 1)
        return bool(self._in_turn(lambda: self._trigger(round(seconds * 1000), brightness)))

    def update(self) -> bool:
        if not self._program_calls:  # else this is the program's own timer, cutting into a call
            self._in_turn(self._end_if_due)
        return self._end_ms != 0

    def stop(self) -> None:
        """End the pulse now. A light that was set directly meanwhile is left as it is."""
        self._in_turn(self._end)

    def _in_turn(self, action: "Callable[[], Any]") -> "Any":
        self._program_calls += 1
        try:
            for _ in range(1000):
                if not self._watcher_busy:
                    break
                time.sleep(0.001)
            return action()
        finally:
            self._program_calls -= 1

    def _trigger(self, ms: int, brightness: float) -> bool:
        self._end_if_due()
        if self._cooling_ms:
            return False
        state = self.light._state
        effect = state.effect
        try:
            if self._guard not in flash_guards(self.light):
                self._guards.append(self._guard)
            state.effect = self
            if not self.light._show(brightness):
                state.effect = effect
                return False
            state.choose(0, None)
            state.paused = AFTER_FLASH
            state.effect = self  # a signal's handler may have stopped it meanwhile
            self._count()
            end_ms = self._end_ms
            self._end_ms = min(self._lit_ms + ms, round(self._longest * 1000))
            if self._end_ms < end_ms:
                self._stop_watching()
            if not self._watcher:
                # Starting it takes a Pico a millisecond. If it comes early, it only waits again.
                self._watcher = self.later((min(ms, _WATCH_MS) - 1) / 1000, self._watch)
        except ValueError:
            state.effect = effect  # nothing was sent
            raise
        except BaseException:
            self._end()
            raise
        return True

    def _end_if_due(self) -> None:
        self._count()
        effect = self.light._state.effect
        if not self._end_ms or effect is False:  # the program's write may yet fail
            return
        if effect is not self:
            self._end()
        elif self._lit_ms >= self._end_ms:
            lit_ms, end_ms, watched = self._lit_ms, self._end_ms, self._watcher
            self._end()
            if end_ms != _OVERDUE and lit_ms > end_ms + _OVERRUN_MS:
                warn(_OVERRUN % (end_ms, lit_ms, _HELD_UP if watched else _NO_TIMER))

    def _end(self) -> None:
        light, state = self.light, self.light._state
        # A signal may have cut into the program's own write, which then never finishes.
        if state.effect is self or (state.effect is False and self._end_ms):
            try:
                light.off()
            finally:
                if light.is_on:  # the bus failed, so the pulse goes on, overdue
                    state.effect, state.paused = self, AFTER_FLASH
                    self._end_ms = _OVERDUE
        if self._end_ms:
            self._count()
            self._cooling_ms = round(self._lit_ms * self._rest)
            self._lit_ms = self._end_ms = 0
        self._stop_watching()
        if self._guard in self._guards:
            self._guards.remove(self._guard)

    def _stop_watching(self) -> None:
        watcher, self._watcher = self._watcher, None
        if watcher:
            watcher.cancel()

    def _count(self) -> None:
        if self._end_ms:
            self._lit_ms += self._lap()
        else:
            self._cooling_ms = max(0, self._cooling_ms - self._lap())

    def _watch(self) -> float:
        """Runs on the timer or the thread. Returns the seconds until it is to run again."""
        self._watcher_busy = True
        try:
            if self._program_calls:
                return 0.001
            try:
                self._end_if_due()
            except Exception:
                pass  # it is tried again, and if it lasts, the program's next update raises it
            if not self._end_ms:
                return 0
            left_ms = self._end_ms - self._lit_ms
            if left_ms > 0:
                return min(left_ms, _WATCH_MS) / 1000
            if self._lit_ms < self._longest * 1000 + _SLOW_RETRY_MS:
                return _RETRY_MS / 1000
            # A thread must not hold up the exit, which makes a last try of its own.
            return 0 if _main_has_ended() else _SLOW_RETRY_MS / 1000
        finally:
            self._watcher_busy = False


def _main_has_ended() -> bool:
    if sys.implementation.name != "cpython":
        return False
    from threading import main_thread

    return not main_thread().is_alive()
