"""The parts of the CircuitPython API that are the same on a board and under Blinka."""

from collections.abc import Callable
from enum import Enum
from typing import Any, Self

from ...mcu.i2c import Controller
from ...mcu.pad import DOWN, UP, Pad
from ..fake import Fake, call
from ..numbers import integer


class Direction(Enum):
    INPUT = 0
    OUTPUT = 1


class DriveMode(Enum):
    PUSH_PULL = 0
    OPEN_DRAIN = 1


class Pull(Enum):
    UP = 1
    DOWN = 2


PULL_VOLTS = {Pull.UP: UP, Pull.DOWN: DOWN, None: None}
DIGITALIO_ENUMS = {"Direction": Direction, "DriveMode": DriveMode, "Pull": Pull}


class Pin(Fake):
    """microcontroller.Pin: a name for a pad, with no behaviour of its own."""

    def __init__(self, gpio: int, name: str, /) -> None:
        self._gpio, self._name = gpio, name

    def __repr__(self) -> str:
        return self._name

    def _open(self) -> Pad:
        self._core.check_open(self._name)
        return self._core.pad(self._gpio)


class Managed(Fake):
    deinit: Callable[..., None]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()


class I2CTransfers(Managed):
    """The transfers of busio.I2C."""

    def _ready(self) -> Controller:
        raise NotImplementedError

    def _address(self, address: int) -> int:
        return integer(address)

    @call("I2C.scan")
    def scan(self) -> list[int]:
        return self._ready().scan()

    @call("I2C.writeto")
    def writeto(
        self, address: int, buffer: object, *, start: int = 0, end: int | None = None
    ) -> None:
        self._ready().transfer(self._address(address), self._outgoing(buffer, start, end))

    @call("I2C.readfrom_into")
    def readfrom_into(
        self, address: int, buffer: Any, *, start: int = 0, end: int | None = None
    ) -> None:
        view = memoryview(buffer)[start:end].cast("B")
        view[:] = self._ready().transfer(self._address(address), None, len(view))[1]

    @call("I2C.writeto_then_readfrom")
    def writeto_then_readfrom(
        self,
        address: int,
        out_buffer: object,
        in_buffer: Any,
        *,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        view = memoryview(in_buffer)[in_start:in_end].cast("B")
        data = self._outgoing(out_buffer, out_start, out_end)
        view[:] = self._ready().transfer(self._address(address), data, len(view))[1]

    def _outgoing(self, buffer: Any, start: int, end: int | None) -> bytes:
        return bytes(memoryview(buffer.encode() if isinstance(buffer, str) else buffer)[start:end])


def open_pad(pin: Pin) -> Pad:
    return pin._open()
