"""A board's circuit, and the schematics and the parts list that come from it."""

from .circuit import BoardCircuit, board_circuit
from .files import SUFFIXES, kicad, parts_csv, svg

__all__ = ["SUFFIXES", "BoardCircuit", "board_circuit", "kicad", "parts_csv", "svg"]
