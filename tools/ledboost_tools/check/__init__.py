"""Checks a board against its datasheets. The names listed here are public."""

from ..part_kit.limits.finding import Finding
from ..part_kit.limits.spread import Spread
from .board import Result, check

__all__ = ["Finding", "Result", "Spread", "check"]
