"""The modules and the time that firmware sees, on MicroPython, CircuitPython and Blinka."""

from .platform import Platform

__all__ = ["Platform"]
