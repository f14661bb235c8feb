"""Works out a circuit from a supply, LEDs and a current. The names listed here are public."""

from .parts_list import Part
from .procedure import DesignError, design
from .result import Design
from .sheet import Figure, LevelTable

__all__ = ["Design", "DesignError", "Figure", "LevelTable", "Part", "design"]
