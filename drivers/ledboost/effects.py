"""Fading, blinking and breathing, on any light, timed by the clock."""

from ._clock import stopwatch
from ._light import AFTER_FLASH, check, check_sum
from ._polled import Polled

if False:
    from typing import Callable

    from ._light import Light


def _ms(name: str, seconds: float, least: float = 0) -> int:
    # Whole milliseconds: a board's floats are too coarse to count time in.
    return int(check(name, seconds, least, 86_400) * 1000 + 0.5)


class _Motion:
    """Every effect is `count` rounds of two legs: to `first`, then to `last`."""

    def __init__(
        self,
        ease: "Callable[[float], float]",
        first: float,
        first_ms: int,
        last: float,
        last_ms: int,
        count: "int | None",
    ) -> None:
        if count is not None:
            check("count", count, 1, 1_000_000, int)
        check("brightness", first, 0, 1)
        check("brightness", last, 0, 1)
        self._legs = (ease, first, first_ms, last, last_ms)
        self.count = count
        self.origin = 0.0
        self._elapsed = 0
        self._lap = stopwatch()

    def brightness(self, low: float, high: float) -> float:
        """Where it is now, between those limits. At its end, `count` is 0."""
        ease, first, first_ms, last, last_ms = self._legs
        period = first_ms + last_ms
        self._elapsed += self._lap()
        if self._elapsed >= period:
            rounds, self._elapsed = divmod(self._elapsed, period) if period else (1, 0)
            self.origin = last
            if self.count:
                self.count = max(0, self.count - rounds)
        if self.count == 0:
            return last
        if self._elapsed < first_ms:
            start, end, progress = self.origin, first, ease(self._elapsed / first_ms)
        else:
            start, end, progress = first, last, ease((self._elapsed - first_ms) / last_ms)
        if progress >= 1 or not (start or end):
            return end
        # The ends are limited, not only the result, so that no time is spent beyond a limit.
        start = min(max(start, low), high)
        return start + (min(max(end, low), high) - start) * progress


class Animator(Polled):
    """Runs one effect at a time on `light`. A new effect, or setting the light, takes over.

    With `restore`, an effect is an alert: it only pauses what the light was doing.
    """

    _in_background = False  # otherwise its effects are the program's own settings

    def __init__(self, light: "Light") -> None:
        self.light = light
        self._state = light._state
        self._updating = False

    def fade_to(self, brightness: float, seconds: float) -> None:
        """Go from the present brightness to `brightness`, evenly to the eye."""
        target = check_sum("brightness", brightness, self.light.brightness)
        self._start(_Motion(lambda x: x, target, _ms("seconds", seconds), target, 0, 1), target)

    def blink(
        self,
        on: float = 0.5,
        off: float = 0.5,
        *,
        count: "int | None" = None,
        brightness: float = 1,
        restore: bool = False,
    ) -> None:
        """Lit for `on` seconds, then dark for `off`; `count` times, or for ever. It ends dark."""
        on_ms, off_ms = _ms("on", on, 0.001), _ms("off", off, 0.001)
        self._start(_Motion(lambda _: 1, brightness, on_ms, 0, off_ms, count), None, restore)

    def breathe(
        self,
        period: float = 4,
        *,
        count: "int | None" = None,
        low: float = 0,
        high: float = 1,
        restore: bool = False,
    ) -> None:
        """Ease up to `high` and down to `low`; `count` times, or for ever. It ends at `low`."""
        ms = _ms("period", period, 0.002)
        motion = _Motion(lambda x: x * x * (3 - 2 * x), high, ms // 2, low, ms - ms // 2, count)
        self._start(motion, None, restore)

    def update(self) -> bool:
        state = self._state
        changes = state.changes
        if state.effect is self and not self._updating:
            self._updating = True  # or a call from a timer could cut into the write
            try:
                self._step(changes)
            finally:
                self._updating = False
        return state.effect is self or self._is_paused()

    def stop(self) -> None:
        """Leave the light at the brightness it has reached. An alert puts it back."""
        state = self._state
        if state.effect is self and state.paused:
            self._alert.count = 0
            self.update()
        if self._is_paused():
            state.paused = (None,) + state.paused[1:]
        if state.effect is self and not state.paused:
            self._leave()

    def _start(self, motion: _Motion, setting: "float | None", restore: bool = False) -> None:
        light, state = self.light, self._state
        effect, state.effect = state.effect, False  # a timer may call update() meanwhile
        paused, started = state.paused, self._started
        try:
            motion.origin = light.brightness
            if restore:
                self._alert = motion
                state.paused = paused or (effect, state.level, state.brightness)
                if paused is AFTER_FLASH:
                    state.paused = (None, 0, 0)  # the flash is over
            else:
                self._motion = motion
                if not self._in_background:
                    self._choose(setting)
            self._started += 1
            state.effect = self
            self.update()
        except BaseException:
            state.effect = self
            # If it had not begun, the old effect goes on. A pulse must still end what it lit.
            if started == self._started or paused is AFTER_FLASH:
                state.effect, state.paused = effect, paused
            raise

    def _choose(self, brightness: "float | None") -> None:
        """Make `brightness` the setting. With None, the setting stays but is no longer dark."""
        light, state = self.light, self._state
        if brightness is None:
            state.choose(state.lit_level, state.lit_brightness)
        else:
            brightness = light._limited(brightness)
            state.choose(light._level_for(brightness), brightness)

    def _step(self, changes: int) -> None:
        light, state = self.light, self._state
        paused = state.paused
        motion = self._alert if paused else self._motion
        brightness = motion.brightness(*light.limits)
        if paused and motion.count == 0:
            self._put(paused[1], paused[2])
            if state.changes == changes:
                state.effect, state.paused = paused[0], None
                if state.effect is self:
                    self._step(changes)
        elif light._show(brightness) and motion.count == 0 and state.changes == changes:
            self._leave()
            return
        if state.changes != changes and state.effect is None:
            # An interrupt's handler has set the light in the middle of this step, and it wins.
            self._put(0 if state.dark else state.lit_level, state.lit_brightness)

    def _put(self, level: int, brightness: "float | None") -> None:
        light = self.light
        if brightness:  # the limits may have changed
            brightness = light._limited(brightness)
            level = level and light._level_for(brightness)
        light._send(level)
        self._state.brightness = brightness
        if not level:
            light._standby()

    def _leave(self) -> None:
        """Where the program's effect leaves the light, there is the setting."""
        state = self._state
        state.effect = None
        if not self._in_background:
            if state.level and state.brightness != state.lit_brightness:
                state.choose(state.level, state.brightness)
            state.dark = not state.level

    def _is_paused(self) -> bool:
        paused = self._state.paused
        return bool(paused) and paused[0] is self


class Group(Polled):
    """Several effects, kept going as one."""

    def __init__(self, *effects: Polled) -> None:
        self._effects = effects

    def update(self) -> bool:
        return any([effect.update() for effect in self._effects])

    def stop(self) -> None:
        for effect in self._effects:
            effect.stop()
