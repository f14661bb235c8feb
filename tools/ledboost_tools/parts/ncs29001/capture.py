"""The NCS29001's pins in a capture."""

from collections.abc import Collection

from host_sim.chips.ncs29001 import Spec, datasheet

from ...part_kit.pin_levels import PinLevels

NAMES = {"stby": ("standby",), "pwm": ("pwmin", "dim")}


def needed(found: Collection[str]) -> tuple[str, ...]:
    return ("stby", "pwm")


def dimmed(held_low: Collection[str]) -> tuple[str, ...]:
    return ("pwm",)


def levels(spec: Spec, known_board: bool) -> PinLevels:
    low, high = datasheet.LOGIC_THRESHOLDS
    return PinLevels(low=low, high=high, rating=datasheet.PIN_RATING)
