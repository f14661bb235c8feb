"""Runs firmware for the NCP5008/9, NCP5608 and NCS29001 against a simulated board.

The names listed here are public. The modules below this package are not.
"""

from .bench import Bench
from .errors import BoardError, InputError, NotSimulated, SolverMissing
from .log import Violation

__all__ = ["Bench", "BoardError", "InputError", "NotSimulated", "SolverMissing", "Violation"]
