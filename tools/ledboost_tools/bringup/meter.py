"""What can be read off a board, and how far an instrument may be out."""

import math
from dataclasses import dataclass

from host_sim.values import Key

ACCURACY = 0.01  # of a multimeter's reading, taken as one standard deviation
_MODEL = 0.005  # what the solver's straight lines add to that
_PLAIN = math.hypot(ACCURACY, _MODEL)


@dataclass(frozen=True)
class Quantity:
    """A reading's error is its `share`, together with a `floor` that shows near zero."""

    key: Key
    share: float
    floor: float
    coarsest: float = 0.0  # a last digit that is worth more than this is taken to be exact


def _amps(about: str, share: float = _PLAIN, floor: float = 20e-6) -> Quantity:
    return Quantity(Key(about, "A", -2e-3, 30), share, floor, 1e-3)


def _volts(about: str, share: float = _PLAIN) -> Quantity:
    return Quantity(Key(about, "V", -1, 400), share, 0.01, 0.1)


def _watts(about: str) -> Quantity:
    return Quantity(Key(about, "W", 0, 1000), 2 * _PLAIN, 2e-4)


MULTIMETER = {
    "supply_current": _amps("supply current", floor=10e-6),
    "v_out": _volts("output voltage"),
    "led_current": _amps("LED current"),
    "backlight_current": _amps("backlight's current"),
    "flash_current": _amps("flash's current"),
}
# The errors of these are assumed. Most need an oscilloscope, and some rest on assumed values.
DETAILED = {
    "input_power": _watts("input power"),
    "led_power": _watts("LED power"),
    "efficiency": Quantity(Key("efficiency", "", 0, 1), 2.5 * _PLAIN, 0.005),
    "inductor_peak": _amps("inductor's peak", 0.06, 1e-3),
    "switching_frequency": Quantity(Key("switching frequency", "Hz", 0, 100e6), 0.05, 1e3),
    "duty": Quantity(Key("switching duty", "", 0, 1), 0.06, 0.01),
    "led_ripple": _amps("LED ripple", 0.3, 1e-3),
    "v_out_ripple": Quantity(Key("output ripple", "V", 0, 400), 0.3, 0.02),
    "die_temperature": Quantity(Key("die temperature", "C", -60, 250), 0.1, 4),
    "pump_mode": Quantity(Key("pump's ratio", "", 0, 2), 0.02, 0.02),
}
SUPPLY = Key("supply voltage", "V", 0, 200)
_FLOORS = {"ohm": 0.1, "V": 0.005}


def on_a_multimeter(key: Key) -> Quantity:
    """For a family's own readings."""
    return Quantity(key, _PLAIN, _FLOORS[key.unit])
