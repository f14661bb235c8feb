"""The MCU's side of a bench: the modules and the time that firmware sees."""

from .platform import Platform, create_platform

__all__ = ["Platform", "create_platform"]
