"""Checks the LEDs and the output capacitor against their ratings, and notices a forgotten flash."""

import math

from ... import rules
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.log import ChipLog
from .datasheet import PIN_LIMIT
from .drive import Drive
from .pump import Point
from .spec import Spec

_ROUNDING = 1 + 1e-9
_FLASH_SECONDS = 2.0  # assumed: no flash is this long
_LAMP_AMPS = 0.08  # assumed: no flash is this weak, which is four ordinary LEDs' current
_LATE_END_SECONDS = 0.02  # a program ends a flash a little after the time that it was asked for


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

    def watch_flash(self, spec: Spec, drive: Drive, start: float, seconds: float) -> None:
        """By what the register asks for, so that no dropout or thermal shutdown hides it."""
        amps = sum(drive.demand(spec, "flash").leds) if drive.flash else 0.0
        torch, longest = _torch_limit(spec), spec.flash_time or _FLASH_SECONDS
        excused = spec.flash_leds.steady_rating and not spec.flash_time
        flashing = amps > torch * _ROUNDING and not excused
        deadline = self._since("flashing", flashing, start) + longest
        deadline += _LATE_END_SECONDS if spec.flash_time else 0.0
        if self._newly("flashing", start + seconds > deadline):
            otherwise = (
                ". The board was checked for no longer a flash (flash_time)."
                if spec.flash_time
                else " or give flash_leds.i_max."
            )
            message = (
                f"The flash has been set to {format_quantity(amps, 'A', 3)} for {longest:g} s, and "
                "the chip has no timer. Use flash.fire(), or keep calling FlashPulse.update(). "
                f"For a torch, stay within {format_quantity(torch, 'A', 3)}{otherwise}"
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


def _torch_limit(spec: Spec) -> float:
    """Assumed: above half of the bank's full current, or of the chip's 400 mA, it is a flash."""
    full = min(spec.flash_full_scale, PIN_LIMIT["flash"]) * spec.flash_leds.pins_used
    return max(full / 2, _LAMP_AMPS)
