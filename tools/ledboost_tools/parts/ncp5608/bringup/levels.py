"""The NCP5608's driver and its levels."""

from host_sim.chips.ncp5608 import SINKS, Spec

from ....part_kit.bringup.steps import DriverCall
from ..tolerances import TOP_LEVEL

# Only levels are set, so the driver needs the scale just for its limit on the total current.
_DRIVER_MA = (1.0, 500.0)


def top_levels(spec: Spec) -> dict[str, int]:
    """A bank with no LEDs stays off."""
    return {
        "level": TOP_LEVEL["backlight"] if spec.backlight_leds.count else 0,
        "flash_level": TOP_LEVEL["flash"] if spec.flash_leds.count else 0,
    }


def driver(spec: Spec) -> DriverCall:
    options = {
        "leds": max(SINKS - 1, spec.backlight_leds.pins_used),
        "backlight_ma": milliamperes(spec.backlight_full_scale),
        "flash_ma": milliamperes(spec.flash_full_scale),
    }
    return DriverCall("ncp5608", "NCP5608", ("sda", "scl"), options, "backlight", "flash")


def milliamperes(amps: float) -> float:
    return float(f"{min(max(1e3 * amps, _DRIVER_MA[0]), _DRIVER_MA[1]):.3g}")
