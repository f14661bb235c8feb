"""Runs a firmware file on virtual time, and stops it whatever it does."""

from .bench_imports import attached
from .compiler.parsing import parse_leniently
from .confined import confined
from .errors import FirmwareError
from .runner import RunningFirmware, run_program
from .source import read_source

__all__ = [
    "FirmwareError",
    "RunningFirmware",
    "attached",
    "confined",
    "parse_leniently",
    "read_source",
    "run_program",
]
