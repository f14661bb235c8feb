"""What people write and read: quantities, the keys of a board file, text files and errors."""

from .encoding import guess_encoding, read_text
from .errors import BoardError, InputError, SolverMissing
from .quantities import format_quantity, parse_quantity
from .schema import Key, Setting, Table, flag, quantity, text, unknown, whole
from .units import meanings

__all__ = [
    "BoardError",
    "InputError",
    "Key",
    "Setting",
    "SolverMissing",
    "Table",
    "flag",
    "format_quantity",
    "guess_encoding",
    "meanings",
    "parse_quantity",
    "quantity",
    "read_text",
    "text",
    "unknown",
    "whole",
]
