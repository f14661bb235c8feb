"""Brightness that follows the light in the room."""

from math import log

from ._background import Background
from ._clock import stopwatch
from ._light import check
from ._polled import Polled

if False:
    from typing import Any, Callable, Sequence

_MOST_LUX = 1_000_000
_SAMPLE_MS = 100
_SETTLED = 3  # time constants


class AutoBrightness(Polled):
    """`light` is a light or an IdleDimmer, and `lux()` reads the sensor.

    `curve` lists (lux, brightness) points. `smoothing` is a time constant in seconds, and
    `hysteresis` the share by which the smoothed reading must move before the light follows.

    A new setting scales the curve so that it passes through that setting in the present room.
    """

    def __init__(
        self,
        light: "Any",
        lux: "Callable[[], float | None]",
        *,
        curve: "Sequence[tuple[float, float]]" = ((0, 0.15), (100, 0.5), (2000, 1.0)),
        smoothing: float = 2,
        hysteresis: float = 0.3,
        fade: float = 1,
    ) -> None:
        if not callable(lux):
            raise TypeError("lux must be a function that returns the reading")
        # The eye goes by ratios, so everything here is in log(1 + lux).
        self._curve = sorted(
            (log(1 + check("lux", x, 0, _MOST_LUX)), check("brightness", y, 0, 1)) for x, y in curve
        )
        if not self._curve:
            raise ValueError("curve needs at least one (lux, brightness) point")
        self._smoothing_ms: float = check("smoothing", smoothing, 0, 3600) * 1000
        self._band = log(1 + check("hysteresis", hysteresis, 0, 10))
        self._fade: float = check("fade", fade, 0, 60)
        self._dimmer = light if hasattr(light, "fade_to") else None
        self._fader = Background(light.light if self._dimmer else light)
        self._shared = self._fader.light._state
        self._changes: "int | None" = self._shared.changes
        if self._shared.restored == self._changes:
            self._changes = None  # what SavedBrightness has put back is the user's setting
        self._lights_up = True  # until the program sets the light, it is ours to switch on
        self._chosen: "float | None" = None  # the user's setting
        self._chosen_on_curve: "float | None" = None  # what the curve gave in that room
        self._target: "float | None" = None
        self._reading: "float | None" = None
        self._read = lux
        self._lap = stopwatch()
        self._since_ms = _SAMPLE_MS
        self._smoothed: "float | None" = None
        self._followed: "float | None" = None
        self._settling = False
        self._age_ms = 0

    def update(self) -> bool:
        self._notice_a_setting()
        self._since_ms += self._lap()
        if self._since_ms >= _SAMPLE_MS:
            ms, self._since_ms = self._since_ms, 0
            lux = self._read()
            # Sensors give None or NaN when they are saturated or not ready.
            if lux is not None and lux == lux:
                self._follow(log(1 + min(max(lux, 0), _MOST_LUX)), ms)
        self._fader.update()
        if self._dimmer:
            self._dimmer.update()
        return True

    def stop(self) -> None:
        """Leave the light at the brightness it has reached."""
        self._fader.stop()
        if self._dimmer:
            self._dimmer.stop()

    def _notice_a_setting(self) -> None:
        shared = self._shared
        if self._changes == shared.changes:
            return
        self._changes = shared.changes
        self._lights_up = False
        setting = self._fader.light._setting()
        if setting != self._target and (self._target or not shared.dark):
            self._chosen = self._target = setting
            self._chosen_on_curve = None
            if self._reading is not None:
                self._anchor(self._reading)

    def _anchor(self, reading: float) -> None:
        # The user saw the room as it is, not as the filter has it so far.
        self._smoothed = self._followed = reading
        self._settling = False
        self._chosen_on_curve = self._brightness_at(reading)

    def _follow(self, reading: float, ms: int) -> None:
        self._reading = reading
        if self._chosen and self._chosen_on_curve is None:
            self._anchor(reading)
        if self._smoothed is None:
            self._smoothed = reading
        self._smoothed += (reading - self._smoothed) * ms / (ms + self._smoothing_ms)
        self._age_ms += ms
        moved = self._followed is None or abs(self._smoothed - self._followed) > self._band
        # The band is left while the filter is still on its way, so it is centred once more when
        # that has settled. Otherwise the reading may rest at its edge, where noise would cross it.
        settled = self._settling and self._age_ms >= _SETTLED * self._smoothing_ms
        if (moved or settled) and self._fader.is_free() and self._changes == self._shared.changes:
            self._go(self._brightness_at(self._smoothed))
            self._followed = self._smoothed
            self._settling = moved and self._smoothing_ms > 0
            self._age_ms = 0

    def _go(self, on_curve: float) -> None:
        brightness = on_curve
        if self._chosen and self._chosen_on_curve:
            brightness *= self._chosen / self._chosen_on_curve
        elif self._chosen:
            brightness += self._chosen  # it was chosen where the curve is dark
        if brightness:
            # The setting follows while the light is off too, so that `on()` suits the room.
            self._shared.lit_brightness = self._target = self._fader.light._limited(brightness)
        if self._lights_up:
            self._shared.dark = False
        self._fader.allow(1 if brightness else 0, self._fade)

    def _brightness_at(self, reading: float) -> float:
        x0, y0 = self._curve[0]
        for x1, y1 in self._curve:
            if x0 < reading < x1:
                return float(y0 + (y1 - y0) * (reading - x0) / (x1 - x0))
            if x1 <= reading:
                x0, y0 = x1, y1
        return float(y0)
