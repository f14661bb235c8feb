"""Runs a firmware file on virtual time, and stops it whatever it does."""

from .runner import FirmwareError, run_program

__all__ = ["FirmwareError", "run_program"]
