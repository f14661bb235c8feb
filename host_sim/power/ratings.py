"""The ratings that a board file gives for its parts. `check` and `sim` read the same list."""

from dataclasses import dataclass
from typing import Literal

from ..values.quantities import format_quantity
from .components import Capacitor, Clamp, Inductor
from .diode import Diode
from .led import LedString

# "v_out" is the output's crest, and "led_current" the mean through all strings while they are
# connected. "backlight_led" and "flash_led" are the current in a bank's brightest LED.
Stress = Literal[
    "v_out",
    "inductor_peak",
    "inductor_rms",
    "led_current",
    "diode_current",
    "clamp_power",
    "switch_power",
    "backlight_led",
    "flash_led",
]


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
    "inductor-saturation": (
        *("inductor.i_sat", "inductor's peak current", "A", "inductor_peak"),
        "A saturated core lets the current run away: fit a larger inductor, or lower the peak.",
    ),
    "inductor-current": (
        *("inductor.i_max", "inductor's RMS current", "A", "inductor_rms"),
        "Fit an inductor rated for more, or lower the current.",
    ),
    "diode-voltage": (
        *("diode.v_max", "diode's reverse voltage", "V", "v_out"),
        "Fit a diode rated for the highest output, faults included.",
    ),
    "diode-current": (
        *("diode.i_max", "diode's mean current", "A", "diode_current"),
        "Fit a diode rated for more, or lower the current.",
    ),
    "led-current": (
        *("leds.i_max", "current through all strings", "A", "led_current"),
        "Lower the current, or share it among more strings.",
    ),
    "led-pulse-current": (
        *("leds.i_pulse", "pulse current through the first LEDs", "A", "inductor_peak"),
        "Lower the peak, or rectify with a Schottky diode.",
    ),
    "capacitor-voltage": (
        *("capacitor.v_max", "output capacitor's voltage", "V", "v_out"),
        "Fit a capacitor rated for the highest output, faults included.",
    ),
    "clamp-power": (
        *("clamp.p_max", "clamp's power", "W", "clamp_power"),
        "Fit a Zener diode that can take the converter's whole output.",
    ),
}


def part_ratings(
    inductor: Inductor,
    diode: Diode | None,
    leds: LedString,
    capacitor: Capacitor,
    clamp: Clamp | None = None,
) -> list[Rating]:
    """Only those that are given, by a key or else by the part's SPICE model."""
    return _given(
        {
            "inductor-saturation": inductor.i_sat,
            "inductor-current": inductor.i_max,
            "diode-voltage": diode.v_max or diode.model.v_max if diode else None,
            "diode-current": diode.i_max or diode.model.i_max if diode else None,
            "led-current": leds.parallel * (leds.i_max or leds.model.i_max or 0),
            "capacitor-voltage": capacitor.v_max,
            "clamp-power": clamp.p_max if clamp else None,
        }
    )


def pulse_rating(leds: LedString) -> list[Rating]:
    """For strings whose first LED is the rectifier."""
    return _given({"led-pulse-current": leds.parallel * (leds.i_pulse or 0)})


def _given(limits: dict[str, float | None]) -> list[Rating]:
    ratings = []
    for rule, limit in limits.items():
        if limit:
            key, what, unit, stress, remedy = _RULES[rule]
            ratings.append(Rating(rule, key, what, unit, limit, stress, remedy))
    return ratings
