"""What `busio.UART` has in common under CircuitPython and Blinka."""

from enum import Enum
from typing import Any

from ...mcu.pad import Pad
from ...mcu.serial import Uart
from ...wires.clock import to_ns
from ..buffers import view
from ..fake import call
from ..numbers import within
from .claims import Claimant, deinit


class Parity(Enum):
    ODD = 1
    EVEN = 2


class SilentUART(Claimant):
    """Writing takes its time, and nothing ever arrives."""

    Parity = Parity
    deinit = deinit("UART")
    timeout: float = 1.0
    _uart: Uart
    _room = 0  # bytes that may still be waiting when `write` returns

    @property
    def baudrate(self) -> int:
        return self._ready().baudrate

    @baudrate.setter
    def baudrate(self, baudrate: int) -> None:
        self._ready().baudrate = within("baudrate", baudrate, 1, 1 << 30)

    @property
    @call("UART.in_waiting")
    def in_waiting(self) -> int:
        self._ready()
        return 0

    @call("UART.reset_input_buffer")
    def reset_input_buffer(self) -> None:
        self._ready()

    @call("UART.write")
    def write(self, buf: object) -> int:
        self._ready().send(len(view(buf)), self._room)
        return len(view(buf))

    @call("UART.read")
    def read(self, nbytes: int | None = None) -> None:
        self._time_out()

    @call("UART.readinto")
    def readinto(self, buf: object) -> None:
        self._time_out()

    @call("UART.readline")
    def readline(self) -> None:
        self._time_out()

    def _time_out(self) -> None:
        self._ready()
        self._core.sleep(to_ns(self.timeout))

    def _ready(self) -> Uart:
        self._check_live()
        return self._uart

    def _connect(self, pads: list[Pad | None], baudrate: int, *frame: Any) -> None:
        """`pads` starts with TX and RX. `frame` is the bits, the parity and the stop bits."""
        self._uart = Uart(self._core)
        self._uart.set_frame(*frame)
        self._uart.baudrate = within("baudrate", baudrate, 1, 1 << 30)
        self._claim(*filter(None, pads))
        self._uart.connect(pads[0], pads[1])
