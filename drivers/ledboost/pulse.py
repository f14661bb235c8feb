"""A camera flash that does not block, and that rests long enough to stay cool."""

from ._clock import stopwatch
from ._light import check
from ._polled import Polled

if False:
    from ._light import Light


class FlashPulse(Polled):
    """No pulse lasts more than `longest` seconds; after each comes `rest` times its length of dark.

    The chip has no timer: only `update()`, `wait()`, `run()` or `stop()` ends a pulse.
    """

    def __init__(self, light: "Light", *, longest: float = 0.5, rest: float = 9) -> None:
        self.light = light
        self._longest: float = check("longest", longest, 0.001, 60)
        self._rest: float = check("rest", rest, 0, 1000)
        self._lap = stopwatch()
        self._lit_ms = 0
        self._end_ms = 0  # 0: no pulse is running
        self._cooling_ms = 0

    @property
    def cooling(self) -> float:
        """The seconds until a new pulse may start."""
        self.update()
        return self._cooling_ms / 1000

    def trigger(self, seconds: float, brightness: float = 1.0) -> bool:
        """Be lit until `seconds` from now. False, and nothing sent, while it must stay dark."""
        check("seconds", seconds, 0.001, self._longest)
        check("brightness", brightness, 0.001, 1)
        light = self.light
        if self.cooling or (hasattr(light, "_busy") and light._busy()):
            return False
        effect = light._effect
        try:
            light.brightness = brightness
        except BaseException:
            light._effect = effect  # a pulse that is running must still be ended
            raise
        self._end_ms = min(self._lit_ms + round(seconds * 1000), round(self._longest * 1000))
        light._effect = self
        return True

    def update(self) -> bool:
        self._count()
        if self._end_ms and (self._lit_ms >= self._end_ms or self.light._effect is not self):
            self.stop()
        return self._end_ms > 0

    def stop(self) -> None:
        """End the pulse now. A light that was set directly meanwhile is left as it is."""
        light = self.light
        if light._effect is self:
            try:
                light.off()
            finally:
                # If the bus is dead, the next update() tries again.
                light._effect = self if light.is_on else None
        if self._end_ms:
            self._count()
            self._cooling_ms = round(self._lit_ms * self._rest)
            self._lit_ms = self._end_ms = 0

    def _count(self) -> None:
        if self._end_ms:
            self._lit_ms += self._lap()
        else:
            self._cooling_ms = max(0, self._cooling_ms - self._lap())
