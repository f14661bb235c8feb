"""What every light has in common: brightness, level, on and off."""

if False:
    from typing import Any, Callable, Self

    Undo = list[Callable[[], Any]]  # what gives back the pins that a driver took

AFTER_FLASH = (None, 0, None)  # `State.paused` during a flash, which ends dark


def check(name: str, value: "Any", low: float, high: float, kind: "Any" = (int, float)) -> "Any":
    """Return `value` if it is of the right type and in range."""
    typed = isinstance(value, kind) and type(value) is not bool
    if typed and low <= value <= high:
        return value
    error = ValueError if typed else TypeError
    raise error("%s must be %s to %s, not %r" % (name, low, high, value))


def check_sum(name: str, value: "Any", present: float, full: float = 1) -> "Any":
    """Like `check`, but a sum that misses 0 or `full` by a rounding error is that end."""
    if isinstance(value, float):
        error = full / 10_000  # a few hundred additions of a board's floats err by less
        if abs(value - full) < error:
            return full
        if -error < value < min(error, present / 10):  # what is left of `present`, taken away
            return 0
    return check(name, value, 0, full)


def retry(action: "Callable[[], Any]") -> None:
    """See a clean-up through, even if Ctrl-C lands in it."""
    try:
        action()
    except BaseException:
        action()
        raise


def unwind(undo: "Undo") -> None:
    while undo:
        retry(undo.pop())


def _refuse(level: int) -> None:
    raise ValueError("used after deinit")


class State:
    """What a light shows, what the program has set, and which effect is in charge.

    It is apart from the light because MicroPython stores an attribute nine times as fast on a
    class that has no properties. A brightness is None where a level was asked for.
    """

    restored = -1  # `changes` as it was when SavedBrightness had set the light
    guards: "list[Callable[[], None]] | None" = None  # see `flash_guards`

    def __init__(self, max_level: int) -> None:
        self.level = 0
        self.brightness: "float | None" = None
        self.effect: "Any" = None  # False while the program's own write is under way
        self.changes = 0
        self.choose(max_level, 1.0)
        self.dark = True

    def choose(self, level: int, brightness: "float | None") -> None:
        """Note a new setting. A dark one keeps the last lit one, for `on()`."""
        self.changes = self.changes + 1 & 0xFFFFFFF  # a larger int would be allocated
        self.dark = not level
        if level:
            self.lit_level = level
            self.lit_brightness = brightness
        self.paused: "Any" = None  # under an alert: the (effect, level, brightness) to go back to
        self.ceilings: "Any" = None  # the brightness that each background effect allows


class Light:
    """A chip supplies `_write(level)`, which raises ValueError only before it sends anything.

    `limits` are the lowest and the highest brightness that a lit light may have.
    """

    _write: "Callable[[int], None]"
    _offset: float = 0  # the LED current is in proportion to the level plus this
    _value = 0.0

    def __init__(self, max_level: int) -> None:
        self.max_level = max_level
        self.limits: "tuple[float, float]" = (0, 1)
        self._state = State(max_level)
        self._undo: "Undo" = []

    @property
    def brightness(self) -> float:
        """From 0.0 to 1.0, even to the eye. It reads back as set, within the limits."""
        return (self.level and self._state.brightness) or self._brightness_at(self.level)

    @brightness.setter
    def brightness(self, value: float) -> None:
        value = self._limited(check_sum("brightness", value, self.brightness))
        self._set(self._level_for(value), value)

    @property
    def value(self) -> float:
        """The share of the full current, as a PWM's duty is. It reads back as set."""
        if self._state.brightness is None and self._level_of(self._value) == self.level:
            return self._value
        return self._value_at(self.level) if self.level else 0.0

    @value.setter
    def value(self, value: float) -> None:
        value = check_sum("value", int(value) if type(value) is bool else value, self.value)
        level = self._level_of(value)
        brightness = self._brightness_at(level)
        if self._limited(brightness) == brightness:
            self.level = level
            self._value = float(value)
        else:
            self.brightness = brightness

    @property
    def is_on(self) -> bool:
        return self.level > 0

    def on(self) -> None:
        """Return to the last lit setting, full at first."""
        state = self._state
        if state.lit_brightness:
            self.brightness = state.lit_brightness
        else:
            self.level = state.lit_level

    def off(self) -> None:
        """Go to the chip's lowest-power state."""
        self.level = 0

    def toggle(self) -> None:
        (self.off if self.level else self.on)()

    def step(self, count: int = 1, steps: int = 10) -> None:
        """Go `count` stops up or down from the setting, past those that the chip shows alike."""
        left = abs(check("count", count, -1000, 1000, int))
        check("steps", steps, 1, 1000, int)
        brightness = 0 if self._state.dark else self._setting()
        for stop in range(1, steps + 1) if count > 0 else range(steps, -1, -1):
            there = self._limited(stop / steps or 0.001)  # which is level 1 on every chip
            if left and (self._level_for(there) - self._level_for(brightness)) * count > 0:
                brightness = there
                left -= 1
        if brightness:
            self.brightness = brightness

    def deinit(self) -> None:
        """Switch off and release what the driver set up. It may be called again."""
        if self._write is not _refuse:
            self.off()
        self._close()

    close = deinit  # gpiozero's name

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    # These three are for an effect of the program's own.

    @property
    def effect(self) -> "Any":
        """The effect in charge, or None once the program has set the light itself."""
        return self._state.effect or None

    @effect.setter
    def effect(self, effect: "Any") -> None:
        self._state.effect = effect

    @property
    def resume_brightness(self) -> "float | None":
        """What `on()` returns to; None if that was set by level."""
        return self._state.lit_brightness

    @resume_brightness.setter
    def resume_brightness(self, value: "float | None") -> None:
        self._state.lit_brightness = value

    def show(self, brightness: float, effect: "Any") -> bool:
        """Put `effect` in charge and set `brightness`, writing only if the level changes.

        A chip that cannot light yet returns False rather than wait.
        """
        state = self._state
        state.effect = effect
        shown = self._show(brightness)
        state.choose(state.level, state.brightness)
        return shown

    def _show(self, brightness: float) -> bool:
        """One step of an effect, which leaves the setting as it is."""
        brightness = self._limited(brightness)
        level = self._level_for(brightness)
        if level != self._state.level:
            self._send(level)
        self._state.brightness = brightness
        return True

    def _set(self, level: int, brightness: "float | None" = None) -> None:
        if type(level) is not int or not 0 <= level <= self.max_level:  # quicker than the call
            check("level", level, 0, self.max_level, int)
        state = self._state
        effect = state.effect
        sent_again = level == state.level and brightness == state.brightness and not effect
        try:
            state.effect = False
            self._write(level)
            state.level = level
            state.effect = None
        except BaseException as error:
            self._unset(level, effect, error)
            raise
        state.brightness = brightness
        if not (sent_again and level):
            state.choose(level, brightness)

    # The chip's own step, from 0 to `max_level`. A setter of its own would cost a call more.
    level: int = property(lambda self: self._state.level, _set)  # type: ignore[assignment]

    def _unset(self, level: int, effect: "Any", error: BaseException) -> None:
        """Make the state true again after a setting that failed."""
        state = self._state
        try:
            self._recover(level, error)
        finally:
            if state.level and state.paused is AFTER_FLASH:
                state.effect = effect  # the pulse that lit it must still end it
            else:
                state.effect = None
                state.choose(level and state.level, state.brightness)

    def _send(self, level: int) -> None:
        """Write a level that is no new setting."""
        try:
            self._write(level)
            self._state.level = level
        except BaseException as error:
            self._recover(level, error)
            raise

    def _recover(self, level: int, error: BaseException) -> None:
        """The chip may or may not have taken `level`, and cannot be asked. So send a known one."""
        if not isinstance(error, ValueError):
            level = level and self.level
            self._write(level)
            self._state.level = level

    def _standby(self) -> None:
        """Go from dark to the lowest power, on a chip where the two differ."""

    def _setting(self) -> float:
        return self._state.lit_brightness or self._brightness_at(self._state.lit_level)

    def _limited(self, brightness: float) -> float:
        low, high = self.limits
        return float(min(max(brightness, low), high)) if brightness else 0.0

    def _brightness_at(self, level: int) -> float:
        share = self._share_at(level)
        if share > 0.00886:  # CIE 1931, from luminance to lightness
            return (116 * share**0.33333 - 16) / 100  # type: ignore[no-any-return]
        return share / 0.1107

    def _level_for(self, brightness: float) -> int:
        if not brightness:
            return 0
        if brightness > 0.08:  # CIE 1931, from lightness to luminance
            share = ((100 * brightness + 16) / 116) ** 3
        else:
            share = brightness * 0.1107
        return max(1, self._level_near(share))

    def _level_of(self, value: float) -> int:
        """The level whose current is nearest, by bisection. Anything above 0 is lit."""
        low, high = 1, self.max_level
        while low < high:
            middle = (low + high) // 2
            if 2 * value < self._value_at(middle) + self._value_at(middle + 1):
                high = middle
            else:
                low = middle + 1
        return low if value else 0

    # A chip whose levels are not evenly spaced replaces these three. A share is of the range that
    # `brightness` spans, and a value is of the full current.

    def _value_at(self, level: int) -> float:
        return (level + self._offset) / (self.max_level + self._offset)

    def _share_at(self, level: int) -> float:
        return level / self.max_level

    def _level_near(self, share: float) -> int:
        return round(share * self.max_level)

    def _close(self) -> None:
        self._write = _refuse
        unwind(self._undo)
