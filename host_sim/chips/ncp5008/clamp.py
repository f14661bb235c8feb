"""The temperature of an NCP5008/9's clamp, which the solver follows in small steps."""

import math

from ...power.components import Clamp
from ...power.junction import Line
from ...power.thermal import Die

_STEP = 1.5  # C, or 0.1 % of a Zener voltage
_MOST_STEPS_PER_RISE = 60  # a very hot one takes longer steps
_NEGLIGIBLE = 0.05  # C
# Its power is not known in advance, so it is looked at soon after a change, then ever less often.
_FIRST_LOOK, _GROWTH = 10e-3, 8


class ClampHeat:
    def __init__(self, clamp: Clamp, ambient: float) -> None:
        self._clamp = clamp
        self._junction = Die(ambient, ambient, clamp.thermal_resistance, clamp.thermal_tau)
        self._solved_at = ambient  # the temperature that the solver has been given
        self._watts = 0.0
        self.drive_changed()

    def refitted(self, clamp: Clamp, ambient: float) -> "ClampHeat":
        """With the heat that this one holds."""
        new = ClampHeat(clamp, ambient)
        new._junction.temperature += self._junction.temperature - self._junction.ambient
        new.take_step()
        return new

    @property
    def line(self) -> Line | None:
        return self._clamp.line_at(self._solved_at)

    def drive_changed(self) -> None:
        self._since_change, self._next_look = 0.0, _FIRST_LOOK

    def warm(self, watts: float, seconds: float) -> None:
        self._watts = watts
        self._since_change += seconds
        self._junction.warm(watts, seconds)

    def time_to_step(self) -> float:
        if not self._clamp.drifts:
            return math.inf
        junction, at = self._junction, self._solved_at
        step = max(_STEP, abs(at - junction.ambient) / _MOST_STEPS_PER_RISE)
        moved = min(
            junction.time_to_reach(at + step, self._watts),
            junction.time_to_cool(at - step, self._watts),
        )
        return min(moved, max(0.0, self._next_look - self._since_change))

    def take_step(self) -> bool:
        """Whether `line` has changed."""
        if self._since_change > self._next_look / 2:
            self._next_look *= _GROWTH
        moved = abs(self._junction.temperature - self._solved_at) > _NEGLIGIBLE
        if moved:
            self._solved_at = self._junction.temperature
        return moved
