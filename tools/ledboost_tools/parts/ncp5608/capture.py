"""The NCP5608's pins in a capture."""

from collections.abc import Collection

from host_sim.chips.ncp5608 import Spec, datasheet

from ...part_kit.pin_levels import PinLevels

_HIGHEST_LOW = 0.4  # V; Digital Parameters Section, VIL
_LOWEST_BUS = 1.2  # V; assumed
NAMES = {"scl": ("sck",)}


def needed(found: Collection[str]) -> tuple[str, ...]:
    return ("sda", "scl")


def dimmed(held_low: Collection[str]) -> tuple[str, ...]:
    return ()


def levels(spec: Spec, known_board: bool) -> PinLevels:
    bus = spec.logic_inputs()["sda"].rail if known_board else _LOWEST_BUS
    vbat = spec.vbat if known_board else datasheet.VBAT[1]
    return PinLevels(
        low=_HIGHEST_LOW, high=datasheet.HIGH_OF_VCC * bus, rating=vbat + datasheet.INPUT_ABOVE_VBAT
    )
