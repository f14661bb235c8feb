"""A hardware counter that does something when it runs out, and stands still without its clock."""

from collections.abc import Callable

from ..wires.clock import Alarm, Clock


class Countdown:
    def __init__(self, clock: Clock, expired: Callable[[], object]) -> None:
        self._clock, self._expired = clock, expired
        self._alarm: Alarm | None = None
        self._end = 0
        self._paused_with: int | None = None

    @property
    def left(self) -> int:
        """In ns; 0 unless it is running."""
        return self._end - self._clock.now if self._alarm else 0

    def start(self, ns: int) -> None:
        self.stop()
        self._end = self._clock.now + ns
        self._alarm = self._clock.call_at(self._end, self._ring)

    def stop(self) -> None:
        if self._alarm:
            self._alarm.cancel()
        self._alarm = self._paused_with = None

    def pause(self) -> None:
        if self._alarm:
            left = self.left
            self.stop()
            self._paused_with = left

    def resume(self) -> None:
        if self._paused_with is not None:
            self.start(self._paused_with)

    def _ring(self) -> None:
        self._alarm = None
        self._expired()
