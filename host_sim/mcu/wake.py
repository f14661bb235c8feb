"""What ends a sleep: a time, or levels on pins."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..wires.clock import Alarm, Clock
from ..wires.signals import Pwm
from .pad import Pad


@dataclass(frozen=True)
class PinWake:
    reason: object
    pads: Sequence[Pad]
    level: int
    every: bool = False  # all the pins must have the level, not just one
    edge: bool = False  # a level that is there already does not count

    def is_met(self) -> bool:
        at_level = (isinstance(p.net.signal, Pwm) or p.net.level == self.level for p in self.pads)
        return all(at_level) if self.every else any(at_level)


class Wake:
    """`reason` is None until it has woken, and then that of the pins, or `timer_reason`."""

    def __init__(
        self, time: int | None, timer_reason: object = "timer", pins: Sequence[PinWake] = ()
    ) -> None:
        self.time = time
        self.reason: object = None
        self.pads = [pad for source in pins for pad in source.pads]
        self._timer_reason = timer_reason
        self._pins = pins
        self._alarms: list[Alarm] = []

    @property
    def possible(self) -> bool:
        return self.time is not None or bool(self.pads)

    def arm(self, clock: Clock, woken: Callable[[], object] = lambda: None) -> None:
        self._clock, self._woken = clock, woken
        self._was_met = [source.edge and source.is_met() for source in self._pins]
        if self.time is not None:
            self._wake_at(self.time, self._timer_reason)
        for pad in self.pads:
            pad.net.watch(self._look)
        self._look()

    def cancel(self) -> None:
        for alarm in self._alarms:
            alarm.cancel()
        for pad in self.pads:
            pad.net.unwatch(self._look)

    def _look(self, _: object = None) -> None:
        for number, source in enumerate(self._pins):
            was_met, self._was_met[number] = self._was_met[number], source.is_met()
            if self._was_met[number] and not was_met:
                self._wake_at(self._clock.now, source.reason)

    def _wake_at(self, time: int, reason: object) -> None:
        def wake() -> None:
            self.cancel()
            self.reason = reason
            self._woken()

        self._alarms.append(self._clock.call_at(time, wake))
