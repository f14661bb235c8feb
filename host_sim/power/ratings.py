"""The ratings that a board file gives for its parts. `check` and `sim` read the same list."""

from dataclasses import dataclass
from typing import Literal

from .. import rules
from ..values.quantities import format_quantity
from .components import Capacitor, Clamp, Inductor
from .diode import Diode
from .led import LedString

# "v_out" is the output's crest, and "led_current" the mean through all strings while they are
# connected. "backlight_led" and "flash_led" are the current in a bank's brightest LED.
# "ballast_power" is that in the resistor of one string.
Stress = Literal[
    "v_out",
    "inductor_peak",
    "inductor_rms",
    "led_current",
    "diode_current",
    "clamp_power",
    "ballast_power",
    "switch_power",
    "backlight_led",
    "flash_led",
]

# Assumed: an LED of unknown rating stands this many times the current that it was chosen for.
# Makers allow about 1.5, which is just what two strings take when a third has opened.
UNRATED_OVERLOAD = 1.4


@dataclass(frozen=True)
class Rating:
    """The most that a part may take of one stress."""

    rule: str
    key: str  # that gives it
    what: str  # the stress, in words
    unit: str
    limit: float
    stress: Stress
    remedy: str
    grace: float = 0.0  # seconds for which the limit may be passed

    def complaint(self, value: float | None) -> str:
        """The message for a stress above the limit; None for one caught as it passes."""
        limit = f"its rating of {format_quantity(self.limit, self.unit)} ({self.key})"
        found = "passed" if value is None else f"is {format_quantity(value, self.unit, 3)}, above"
        return f"The {self.what} {found} {limit}. {self.remedy}"


_Row = tuple[str, str, str, Stress, str]  # key, what, unit, stress, remedy
_RULES: dict[str, _Row] = {
    rules.INDUCTOR_SATURATION: (
        *("inductor.i_sat", "inductor's peak current", "A", "inductor_peak"),
        "A saturated core lets the current run away: fit a larger inductor, or lower the peak.",
    ),
    rules.INDUCTOR_CURRENT: (
        *("inductor.i_max", "inductor's RMS current", "A", "inductor_rms"),
        "Fit an inductor rated for more, or lower the current.",
    ),
    rules.DIODE_VOLTAGE: (
        *("diode.v_max", "diode's reverse voltage", "V", "v_out"),
        "Fit a diode rated for the highest output, faults included.",
    ),
    rules.DIODE_CURRENT: (
        *("diode.i_max", "diode's mean current", "A", "diode_current"),
        "Fit a diode rated for more, or lower the current.",
    ),
    rules.LED_CURRENT: (
        *("leds.i_max", "current through all strings", "A", "led_current"),
        "Lower the current, or share it among more strings.",
    ),
    rules.LED_PULSE_CURRENT: (
        *("leds.i_pulse", "pulse current through the first LEDs", "A", "inductor_peak"),
        "Lower the peak, or rectify with a Schottky diode.",
    ),
    rules.CAPACITOR_VOLTAGE: (
        *("capacitor.v_max", "output capacitor's voltage", "V", "v_out"),
        "Fit a capacitor rated for the highest output, faults included.",
    ),
    rules.BALLAST_POWER: (
        *("leds.ballast_p_max", "power in each ballast resistor", "W", "ballast_power"),
        "Fit resistors rated for the current that flows when one string is open.",
    ),
    rules.CLAMP_POWER: (
        *("clamp.p_max", "clamp's power", "W", "clamp_power"),
        "Fit a Zener diode that can take the converter's whole output.",
    ),
}


def part_ratings(
    inductor: Inductor,
    diode: Diode | None,
    capacitor: Capacitor,
    clamp: Clamp | None = None,
) -> list[Rating]:
    """Only those that are given, by a key or else by the part's SPICE model."""
    return _given(
        {
            rules.INDUCTOR_SATURATION: inductor.i_sat,
            rules.INDUCTOR_CURRENT: inductor.i_max,
            rules.DIODE_VOLTAGE: diode.v_max or diode.model.v_max if diode else None,
            rules.DIODE_CURRENT: diode.i_max or diode.model.i_max if diode else None,
            rules.CAPACITOR_VOLTAGE: capacitor.v_max,
            rules.CLAMP_POWER: clamp.p_max if clamp else None,
        }
    )


def string_ratings(leds: LedString, fault: str, meant: float) -> list[Rating]:
    """For the strings that a fault leaves. `meant` is the current that each was chosen for."""
    left, each = leds.surviving(fault), leds.i_max or leds.model.i_max
    ballast = _given({rules.BALLAST_POWER: leds.ballast_p_max})
    if left.parallel == leds.parallel:
        return _given({rules.LED_CURRENT: leds.parallel * (each or 0)}) + ballast
    key = "leds.i_max" if each else "assumed, as leds.i_max is not given"
    strings = (
        "the string that is" if left.parallel == 1 else f"the {left.parallel} strings that are"
    )
    limit = left.parallel * (each or UNRATED_OVERLOAD * meant)
    remedy = (
        "The chip cannot tell that a string has opened, and drives its share through the rest. "
        "Fit LEDs rated for that, use more strings, or put all the LEDs in one string."
    )
    about = (rules.LED_CURRENT, key, f"current through {strings} left", "A")
    return [Rating(*about, limit, "led_current", remedy), *ballast]


def pulse_rating(leds: LedString) -> list[Rating]:
    """For strings whose first LED is the rectifier."""
    return _given({rules.LED_PULSE_CURRENT: leds.parallel * (leds.i_pulse or 0)})


def _given(limits: dict[str, float | None]) -> list[Rating]:
    ratings = []
    for rule, limit in limits.items():
        if limit:
            key, what, unit, stress, remedy = _RULES[rule]
            ratings.append(Rating(rule, key, what, unit, limit, stress, remedy))
    return ratings
