"""Dim after one time without activity, and switch off after another."""

from ._background import Background
from ._clock import stopwatch
from ._light import check, check_sum
from ._polled import Polled

if False:
    from ._light import Light


class IdleDimmer(Polled):
    """Times are in seconds from the last activity. `state` is "active", "dim" or "off".

    It wakes to the light's last lit setting, as `on()` does. A new setting counts as activity.
    """

    def __init__(
        self,
        light: "Light",
        *,
        dim_after: float = 15,
        off_after: "float | None" = 30,
        dimmed: float = 0.2,
        fade: float = 0.5,
    ) -> None:
        self.light = light
        self.state = "active"
        self._dim_ms: int = round(check("dim_after", dim_after, 0.001, 86_400) * 1000)
        self._off_ms = 0
        if off_after is not None:
            self._off_ms = round(check("off_after", off_after, dim_after, 86_400) * 1000)
        self._dimmed: float = check("dimmed", dimmed, 0.001, 1)
        self._fade: float = check("fade", fade, 0, 60)
        self._fader = Background(light)
        self._shared = light._state
        self._changes = self._shared.changes
        self._lap = stopwatch()
        self._idle_ms = 0
        self._poked = False
        self._wake_after: "int | None" = None  # the count of settings at the last activity
        self._wakes_dark = False

    def activity(self) -> None:
        """Start the times again and wake at the next `update()`. Safe in any interrupt handler."""
        self._wake_after = self._shared.changes
        self._poked = True

    def fade_to(self, brightness: float, seconds: float) -> None:
        """Change the brightness for when it is awake. This is not activity."""
        check("seconds", seconds, 0, 86_400)
        brightness = check_sum("brightness", brightness, self.light.brightness)
        shared = self._shared
        self._notice_a_setting()
        waking = self._wake_after == shared.changes
        self._wakes_dark = not brightness
        shared.effect = None
        self._fader._choose(brightness or None)
        self._changes = shared.changes
        if waking:
            self._wake_after = shared.changes
        self._go(self.state, seconds)

    def update(self) -> bool:
        light, shared = self.light, self._shared
        self._idle_ms = min(self._idle_ms + self._lap(), self._off_ms or self._dim_ms)
        self._notice_a_setting()
        if self._poked:
            self._poked = False
            self._idle_ms = 0
        if self._fader.is_free():
            self._move_on()
        elif not shared.paused:
            self._idle_ms = 0  # the program's own effect is activity, but an alert is not
        self._fader.update()
        if self.state == "off" and shared.effect is None and not light.is_on:
            light._standby()
        return True

    def stop(self) -> None:
        """Leave the light at the brightness it has reached."""
        self._fader.stop()

    def _notice_a_setting(self) -> None:
        if self._changes != self._shared.changes:
            self._changes = self._shared.changes
            self._idle_ms = 0
            self._lap()
            self._wakes_dark = False
            self.state = "active"

    def _move_on(self) -> None:
        shared = self._shared
        wake_after, self._wake_after = self._wake_after, None
        if wake_after == shared.changes:  # else a setting came later, and it stands
            if self.state != "active" or not self.light.is_on:
                shared.dark = False
                self._go("active", self._fade / 4)  # waking must feel immediate
        elif self.state == "active" and self._idle_ms >= self._dim_ms:
            self._go("dim", self._fade)
        elif self.state == "dim" and self._off_ms and self._idle_ms >= self._off_ms:
            self._go("off", self._fade)

    def _go(self, state: str, seconds: float) -> None:
        self.state = state
        ceiling = 1.0
        if state == "off" or self._wakes_dark:
            ceiling = 0
        elif state == "dim":
            ceiling = self._dimmed if self.light.is_on else 0  # dimming never lights what is dark
        self._fader.allow(ceiling, seconds)
