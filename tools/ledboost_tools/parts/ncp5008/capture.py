"""The NCP5008/9's pins in a capture."""

from collections.abc import Collection

from host_sim.chips.ncp5008 import Spec, datasheet

from ...part_kit.pin_levels import PinLevels

_INPUT_ABOVE_VBAT = 3.0  # V; Maximum Ratings, Digital Input Voltage
NAMES = {"cs": ("ncs", "csn", "csb", "ss"), "clock": ("clk", "sck", "sclk"), "local": ("nlocal",)}


def needed(found: Collection[str]) -> tuple[str, ...]:
    """Without a board file, the pins that a replay cannot do without."""
    return ("cs",) if "local" in found else ("cs", "clock")


def dimmed(held_low: Collection[str]) -> tuple[str, ...]:
    """The pins on which regular pulses are PWM."""
    return ("cs",) if "local" in held_low else ()


def levels(spec: Spec, known_board: bool) -> PinLevels:
    least, most = (spec.vbat, spec.vbat) if known_board else datasheet.VBAT
    return PinLevels(
        low=datasheet.LOW_OF_VBAT * most,
        high=datasheet.HIGH_OF_VBAT * least,
        rating=most + _INPUT_ABOVE_VBAT,
    )
