"""What every light has in common: brightness, level, on and off."""

if False:
    from typing import Any, Callable, Self


def check(name: str, value: "Any", low: float, high: float, kind: "Any" = (int, float)) -> "Any":
    """Return `value` if it is of the right type and in range."""
    typed = isinstance(value, kind) and not isinstance(value, bool)
    if typed and low <= value <= high:
        return value
    error = ValueError if typed else TypeError
    raise error("%s must be %s to %s, not %r" % (name, low, high, value))


def insist(action: "Callable[[], Any]") -> None:
    """See a clean-up through, even if Ctrl-C lands in it."""
    try:
        action()
    except BaseException:
        action()
        raise


def _refuse(level: int) -> None:
    raise ValueError("used after deinit")


class Light:
    """A chip supplies `_write(level)`, which raises ValueError only before it sends anything."""

    _write: "Callable[..., None]"

    def __init__(self, max_level: int, *pins: object) -> None:
        if int in map(type, pins):
            raise TypeError("need a Pin, not int")
        self.max_level = max_level
        self._level = 0
        self._asked: "float | None" = None  # the brightness as set; None if set by level
        self._lit: float = 1.0  # for on(): a float is a brightness, an int a level
        self._limits: "tuple[float, float]" = (0, 1)  # see ledboost.limits
        self._effect: object = None  # the effect in charge, until the light is set directly
        self._undo: "list[Callable[[], Any]]" = []

    def _set(self, level: int, brightness: "float | None" = None) -> None:
        if type(level) is not int or not 0 <= level <= self.max_level:
            check("level", level, 0, self.max_level, int)
        # A store costs MicroPython several loads in a class with properties, so few are made.
        if self._effect:
            self._effect = None
        if not level and self._level:
            self._lit = self._asked or self._level
        try:
            self._write(level)
            self._level = level
            if brightness or self._asked:
                self._asked = brightness
        except ValueError:
            raise
        except BaseException:
            # The chip may or may not have taken it, and cannot be asked.
            self._recover(level and self._level)
            raise

    level = property(lambda self: self._level, _set)

    def _recover(self, level: int) -> None:
        self._write(level)
        self._level = level

    def _to_level(self, brightness: float) -> int:
        # CIE 1931: lightness to luminance.
        share = ((100 * brightness + 16) / 116) ** 3 if brightness > 0.08 else brightness * 0.1107
        return round(share * self.max_level) or int(brightness > 0)

    @property
    def brightness(self) -> float:
        """From 0.0 to 1.0, even to the eye. It reads back as set, within the limits."""
        if self._level and self._asked:
            return self._asked
        share = self._level / self.max_level
        return (116 * share**0.33333 - 16) / 100 if share > 0.00886 else share / 0.1107

    @brightness.setter
    def brightness(self, value: float) -> None:
        if check("brightness", value, 0, 1):
            low, high = self._limits
            value = float(min(max(value, low), high))
        self._set(self._to_level(value), value)

    @property
    def is_on(self) -> bool:
        return self._level > 0

    def on(self) -> None:
        """Return to the last lit setting, full at first."""
        lit = (self._asked or self._level) if self._level else self._lit
        if type(lit) is int:
            self._set(lit)
        else:
            self.brightness = lit

    def off(self) -> None:
        """Go to the chip's lowest-power state."""
        self._set(0)

    def deinit(self) -> None:
        """Switch off and release what the driver set up. It may be called again."""
        if self._write is not _refuse:
            self.off()
        self._close()

    def _close(self) -> None:
        self._write = _refuse
        while self._undo:
            insist(self._undo.pop())

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()
