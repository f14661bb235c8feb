"""Fading, blinking and breathing, on any light, timed by the clock."""

from ._clock import stopwatch
from ._light import check
from ._polled import Polled

if False:
    from typing import Any, Callable

    from ._light import Light


def _ms(name: str, seconds: float, least: float = 0) -> int:
    # Whole milliseconds: a board's floats are too coarse to count time in.
    return int(check(name, seconds, least, 86_400) * 1000 + 0.5)


class Animator(Polled):
    """Runs one effect at a time on `light`. A new effect, or setting the light, takes over."""

    def __init__(self, light: "Light") -> None:
        self.light = light
        self._lap = stopwatch()

    def fade_to(self, brightness: float, seconds: float) -> None:
        """Go from the present brightness to `brightness`, evenly to the eye."""
        self._start(lambda x: x, brightness, _ms("seconds", seconds), brightness, 0, 1)

    def blink(
        self,
        on: float = 0.5,
        off: float = 0.5,
        *,
        count: "int | None" = None,
        brightness: float = 1,
    ) -> None:
        """Lit for `on` seconds, then dark for `off`; `count` times, or for ever. It ends dark."""
        self._start(lambda _: 1, brightness, _ms("on", on, 0.001), 0, _ms("off", off, 0.001), count)

    def breathe(
        self, period: float = 4, *, count: "int | None" = None, low: float = 0, high: float = 1
    ) -> None:
        """Ease up to `high` and down to `low`; `count` times, or for ever. It ends at `low`."""
        ms = _ms("period", period, 0.002)
        self._start(lambda x: x * x * (3 - 2 * x), high, ms // 2, low, ms - ms // 2, count)

    def _start(
        self,
        ease: "Callable[[float], float]",
        first: float,
        first_ms: int,
        last: float,
        last_ms: int,
        count: "int | None",
    ) -> None:
        """Every effect is `count` rounds of two legs: to `first`, then to `last`."""
        if count is not None:
            check("count", count, 1, 1_000_000, int)
        legs = (
            check("brightness", first, 0, 1),
            first_ms,
            check("brightness", last, 0, 1),
            last_ms,
        )
        light = self.light
        light._effect = None  # a timer may call update() meanwhile
        self._ease = ease
        self._legs = legs
        self._count = count
        self._origin = light.brightness
        self._lit = self._origin or light._lit
        self._elapsed = 0
        self._started += 1
        self._lap()
        light._effect = self
        self.update()

    def update(self) -> bool:
        if self.light._effect is not self:
            return False
        first, first_ms, last, last_ms = self._legs
        period = first_ms + last_ms
        self._elapsed += self._lap()
        if self._elapsed >= period:
            rounds, self._elapsed = divmod(self._elapsed, period) if period else (1, 0)
            self._origin = last
            if self._count:
                self._count = max(0, self._count - rounds)
        if self._count == 0:
            if self._show(last, last, 1):
                self.stop()
                return False
        elif self._elapsed < first_ms:
            self._show(self._origin, first, self._ease(self._elapsed / first_ms))
        else:
            self._show(first, last, self._ease((self._elapsed - first_ms) / last_ms))
        return True

    def _show(self, start: float, end: float, progress: float) -> bool:
        """False if the chip cannot take it yet."""
        light: "Any" = self.light
        # The ends are limited, not the result, so that no time is spent beyond a limit.
        low, high = light._limits
        value = float(end and min(max(end, low), high))
        if progress < 1 and (start or end):
            start = min(max(start, low), high)
            value = start + (max(value, low) - start) * progress
        level = light._to_level(value)
        if level == light.level:
            light._asked = value
        elif level and hasattr(light, "_busy") and light._busy():
            return False
        else:
            try:
                light._set(level, value)
            finally:
                light._lit = self._lit  # on() must not return to a fade's last, dimmest step
                light._effect = self
        return True

    def stop(self) -> None:
        """Leave the light at the brightness it has reached."""
        if self.light._effect is self:
            self.light._effect = None


class Group(Polled):
    """Several effects, kept going as one."""

    def __init__(self, *effects: Polled) -> None:
        self._effects = effects

    def update(self) -> bool:
        return any([effect.update() for effect in self._effects])

    def stop(self) -> None:
        for effect in self._effects:
            effect.stop()
