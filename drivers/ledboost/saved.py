"""A brightness that is still there after the power has been off."""

from ._clock import stopwatch
from ._light import check
from ._polled import Polled
from ._store import open_store
from ._warn import warn

if False:
    from ._light import Light

_STEPS = 10_000  # finer than any chip's levels, and 0.3 comes back as 0.3


class SavedBrightness(Polled):
    """Lights `light` at once, at its saved setting but no darker than `lowest`.

    A new setting is written once it has rested for `after` seconds. Two lights of the same kind
    need a different `slot` each.
    """

    def __init__(
        self, light: "Light", *, lowest: float = 0.1, after: float = 2, slot: int = 0
    ) -> None:
        check("lowest", lowest, 0, 1)
        self._after_ms: int = round(check("after", after, 0, 86_400) * 1000)
        self._store = open_store(light.max_level, check("slot", slot, 0, 255, int))
        self.light = light
        self._state = state = light._state
        saved = self._store.read()
        if 0 < saved <= _STEPS:
            light.brightness = max(saved / _STEPS, lowest)
            state.restored = state.changes
        else:
            light.brightness = max(light._setting(), lowest)
            saved = 0
        self._saved = saved  # what the store holds
        self._wanted = saved
        self._changes = state.changes
        self._lap = stopwatch()
        self._rested_ms = 0

    def update(self) -> bool:
        self._rested_ms = min(self._rested_ms + self._lap(), self._after_ms)
        self._notice_a_setting()
        # A write can stall the processor, which would stretch a flash.
        if self._rested_ms >= self._after_ms and not self._state.paused:
            self._write()
        return True

    def stop(self) -> None:
        """Write a setting that has not yet rested, as before a deep sleep."""
        self._notice_a_setting()
        self._write()

    def _notice_a_setting(self) -> None:
        if self._changes != self._state.changes:
            self._changes = self._state.changes
            wanted = max(1, round(self.light._setting() * _STEPS))
            if wanted != self._wanted:
                self._wanted = wanted
                self._rested_ms = 0

    def _write(self) -> None:
        if self._wanted != self._saved:
            try:
                self._store.write(self._wanted)
                self._saved = self._wanted
            except OSError as error:
                self._wanted = self._saved  # so that only the next setting tries again
                warn("the brightness was not saved: %s" % error)
