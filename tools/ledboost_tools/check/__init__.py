"""Holds a board against its datasheets. The names listed here are public."""

from .board import Result, check
from .finding import Finding
from .spread import Spread

__all__ = ["Finding", "Result", "Spread", "check"]
