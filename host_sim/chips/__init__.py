"""The chip models: one package a family, and one table of them in `families`."""

from .battery import format_life
from .chip import Chip
from .edges import LONGEST_PERIOD_NS
from .families import find_part, make_stage, parts
from .inputs import logic_inputs
from .logic import Capture, duration
from .plugging import plug_in
from .spec import RESISTOR_SERIES, ChipSpec

__all__ = [
    "logic_inputs",
    "Capture",
    "Chip",
    "ChipSpec",
    "LONGEST_PERIOD_NS",
    "RESISTOR_SERIES",
    "duration",
    "find_part",
    "format_life",
    "make_stage",
    "parts",
    "plug_in",
]
