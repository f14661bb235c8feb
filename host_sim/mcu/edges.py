"""The edges on a net, one by one, for a peripheral that counts or times them."""

import math
from collections.abc import Callable

from ..wires.clock import Alarm, Clock
from ..wires.nets import Net
from ..wires.signals import Pwm


class Edges:
    """Calls `changed(level)` at each edge on a net, those of a pulse train included."""

    def __init__(self, clock: Clock, net: Net, changed: Callable[[int], object]) -> None:
        self.level = net.level or 0
        self._clock, self._net, self._changed = clock, net, changed
        self._next: Alarm | None = None
        net.watch(self._look)
        self._look()

    def stop(self) -> None:
        self._net.unwatch(self._look)
        if self._next:
            self._next.cancel()

    def _look(self, _: object = None) -> None:
        level, signal, now = self._net.level, self._net.signal, self._clock.now
        if self._next:
            self._next.cancel()
        if isinstance(signal, Pwm):
            left = ((signal.duty if level else 1) - signal.phase_at(now)) * signal.period
            self._next = self._clock.call_at(now + max(math.ceil(left), 1), self._look)
        if level is not None and level != self.level:
            self.level = level
            self._changed(level)
