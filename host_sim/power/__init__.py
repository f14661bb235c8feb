"""What every power stage has in common: its parts, its heat and its readings."""

from .components import Capacitor, Clamp, Inductor
from .diode import Diode
from .inrush import Inrush
from .junction import DiodeModel, Junction, Line
from .led import Led, LedString
from .ratings import Rating, part_ratings
from .readings import means
from .spice import SpiceModel, parse_model
from .stage import Totals, Waveform

__all__ = [
    "Capacitor",
    "Clamp",
    "Diode",
    "DiodeModel",
    "Inductor",
    "Inrush",
    "Junction",
    "Led",
    "LedString",
    "Line",
    "Rating",
    "SpiceModel",
    "Totals",
    "Waveform",
    "means",
    "parse_model",
    "part_ratings",
]
