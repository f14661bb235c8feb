"""The first power-up of an NCP5008 board."""

from .causes import FITTED, causes, unknowns
from .levels import driver, top_levels
from .readings import CHECKS, COSTLY, EXTRA_READINGS, SUPPLY, predict
from .steps import driver_options, plan

__all__ = [
    "CHECKS",
    "COSTLY",
    "EXTRA_READINGS",
    "FITTED",
    "SUPPLY",
    "causes",
    "driver",
    "driver_options",
    "plan",
    "predict",
    "top_levels",
    "unknowns",
]
