"""Runs firmware for the NCP5008/9, NCP5608 and NCS29001 against a simulated board.

The names listed here are public. The modules below this package are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .circuit.devices import Device, I2CDevice
from .values.errors import BoardError, InputError, NotSimulated, SolverMissing
from .wires.log import Violation
from .wires.signals import Analog, Pwm

if TYPE_CHECKING:
    from .bench import Bench
    from .firmware import FirmwareError, RunningFirmware

__all__ = [
    "Analog",
    "Bench",
    "BoardError",
    "Device",
    "FirmwareError",
    "I2CDevice",
    "InputError",
    "NotSimulated",
    "Pwm",
    "RunningFirmware",
    "SolverMissing",
    "Violation",
]

# Imported on first use, so that a Raspberry Pi can read a board file without the simulated MCUs.
_LAZY = {"Bench": ".bench", "FirmwareError": ".firmware", "RunningFirmware": ".firmware"}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_LAZY[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LAZY})
