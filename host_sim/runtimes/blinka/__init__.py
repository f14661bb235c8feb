"""CPython with Adafruit Blinka on a Raspberry Pi."""

from ..runtime import Runtime
from .process import Process, signal_number
from .table import TABLE


class Blinka(Runtime):
    TITLE, TABLE = "CPython", TABLE

    def send_signal(self, signal: int | str) -> None:
        number = signal_number(signal)
        if not (self.system.program_ended and self.core.on_restart):
            self.core.circuit.log.note("firmware", f"is sent {number.name}")
            self.once(Process).send(number)
