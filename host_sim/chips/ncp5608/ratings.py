"""Checks the LEDs and the output capacitor against their ratings, and notices a forgotten flash."""

import math

from ... import rules
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.log import ChipLog
from .pump import Point
from .spec import Spec

_ROUNDING = 1 + 1e-9
# Assumed: a flash bank above half of its 400 mA is a flash, not a torch, and no flash is this long.
_TORCH_AMPS, _FLASH_SECONDS = 0.2, 2.0


class RatingWatch:
    """Tells of each broken rating once, and again only after the stress has come back under it."""

    def __init__(self, log: ChipLog) -> None:
        self._log = log
        self._began: dict[str, float] = {}
        self._broken: set[str] = set()  # the keys whose violation has been told and still lasts

    def watch(self, spec: Spec, point: Point, start: float, seconds: float) -> None:
        """`point` holds from `start` for `seconds`."""
        stresses = point.stresses
        for rating in spec.ratings():
            value = stresses[rating.stress]
            since = self._since(rating.key, value > rating.limit * _ROUNDING, start)
            deadline = since + rating.grace
            if self._newly(rating.key, start + seconds > deadline):
                time = round(max(start, deadline) * NS)
                self._log.violation(rating.rule, rating.complaint(value), time)
        flashing = point.flash > _TORCH_AMPS * _ROUNDING and not spec.flash_leds.steady_rating
        longest = _FLASH_SECONDS
        advice = "For a torch, stay within 200 mA or give flash_leds.i_max."
        if spec.flash_time:
            flashing, longest = point.flash > 0, spec.flash_time
            advice = "The board was checked for no longer a flash (flash_time)."
        deadline = self._since("flashing", flashing, start) + longest
        if self._newly("flashing", start + seconds > deadline):
            message = (
                f"The flash has been lit at {format_quantity(point.flash, 'A', 3)} for "
                f"{longest:g} s, and the chip has no timer. Use flash.fire(), or keep "
                f"calling FlashPulse.update(). {advice}"
            )
            self._log.warning(rules.FLASH_LEFT_ON, message, round(max(start, deadline) * NS))

    def _since(self, key: str, lasting: bool, now: float) -> float:
        """When something began that has lasted without a break; never, if it has stopped."""
        if lasting:
            return self._began.setdefault(key, now)
        self._began.pop(key, None)
        return math.inf

    def _newly(self, key: str, broken: bool) -> bool:
        new = broken and key not in self._broken
        (self._broken.add if broken else self._broken.discard)(key)
        return new
