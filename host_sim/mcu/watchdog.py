"""The watchdog timer."""

from collections.abc import Callable

from ..wires.clock import Alarm, Clock


class Watchdog:
    """A loop may feed it millions of times, so feeding only moves a deadline."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._alarm: Alarm | None = None
        self._bite: Callable[[], object] | None = None
        self._deadline = self._paused_at = 0
        self.timeout_ns = 0

    def start(self, timeout_ns: int, bite: Callable[[], object]) -> None:
        self.stop()
        self.timeout_ns, self._bite = timeout_ns, bite
        self.feed()
        self._look_at_deadline()

    def feed(self) -> None:
        self._deadline = self._clock.now + self.timeout_ns

    def stop(self) -> None:
        self.pause()
        self._bite = None

    def pause(self) -> None:
        self._paused_at = self._clock.now
        if self._alarm:
            self._alarm.cancel()
            self._alarm = None

    def resume(self) -> None:
        if self._bite and not self._alarm:
            self._deadline += self._clock.now - self._paused_at
            self._look_at_deadline()

    def _look_at_deadline(self) -> None:
        self._alarm = self._clock.call_at(self._deadline, self._look)

    def _look(self) -> None:
        if self._clock.now < self._deadline:
            self._look_at_deadline()
        elif bite := self._bite:
            self.stop()
            bite()
