"""The seam: all that the rest of the simulator knows of an emulated microcontroller."""

from collections.abc import Callable
from typing import Protocol


class Crash(Exception):
    """The processor has stopped for good. The message says why."""


class Machine(Protocol):
    """It takes its time from the circuit's clock, and its pins are the circuit's nets."""

    on_output: Callable[[bytes], None]  # what the firmware sends to its console
    on_reset: Callable[[], None]

    @property
    def flash(self) -> memoryview:
        """Writable."""

    def run_until(self, time: int) -> None:
        """Take the circuit's clock to `time`, in ns. Raises `Crash` once, at the time of it."""

    def trust_waits(self, trusted: bool) -> None:
        """Promise that the firmware waits for nothing that comes and goes within 100 ms."""

    def halt(self) -> None:
        """Execute nothing more until a reset. The peripherals run on."""

    def reset(self) -> None:
        """Pulse the reset pin."""

    def type(self, keys: bytes) -> None:
        """Send to the console."""
