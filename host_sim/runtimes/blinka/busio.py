"""Blinka's `busio` on a Raspberry Pi, as the worst of 9.1 and 10.0."""

import warnings
from typing import Any

from ...mcu.i2c import Controller, Errors
from ...mcu.pin_conflicts import warn_if_taken
from ...mcu.serial import Spi
from ..fake import call
from ..numbers import integer
from ..runtime import Members, Runtime
from ..shared.adafruit import I2CTransfers, Managed
from ..shared.uart import SilentUART
from .microcontroller import Pin, pad_of

_I2C_HZ = 100_000  # the kernel's, whatever the program asks for

# SCLK, MOSI and MISO of each port, and the chip select that the kernel works at every transfer.
_SPI_PORTS = {(11, 10, 9): 8, (21, 20, 19): 18, (3, 2, 1): 0, (7, 6, 5): 4, (15, 14, 13): 12}
_UART_PINS = (14, 15)
_KERNEL_BUFFER = 4096


class I2C(I2CTransfers):
    _locked = False  # Blinka's own name: a flag that no transfer looks at

    @call("I2C")
    def __init__(self, scl: Any, sda: Any, frequency: int = _I2C_HZ) -> None:
        core = self._core
        pins = isinstance(scl, Pin) and isinstance(sda, Pin)
        number = core.mcu.i2c_bus(sda.id, scl.id) if pins else None
        if number is None:
            raise ValueError(
                f"No Hardware I2C on (scl,sda)={(scl, sda)}\n"
                "Valid I2C ports: ((1, 3, 2), (0, 1, 0)).\nMake sure I2C is enabled."
            )
        if frequency != _I2C_HZ:
            warnings.warn("I2C frequency is not settable in python, ignoring!", RuntimeWarning, 3)
        pads = pad_of(scl), pad_of(sda)
        errors = Errors(address="EREMOTEIO", data="EREMOTEIO")
        controller = Controller(core.circuit, core.faults, errors, *pads, _I2C_HZ)
        controller.connect()
        self._controller: Controller | None = controller

    @call("I2C.deinit")
    def deinit(self) -> None:
        self._controller = None

    @call("I2C.try_lock")
    def try_lock(self) -> bool:
        was_free, self._locked = not self._locked, True
        return was_free

    @call("I2C.unlock")
    def unlock(self) -> None:
        self._locked = False

    def _ready(self) -> Controller:
        if self._controller is None:
            raise AttributeError("'I2C' object has no attribute '_i2c'")
        return self._controller

    def _outgoing(self, buffer: object, start: int, end: int | None) -> bytes:
        # Unlike a board, Blinka also takes a list of numbers.
        return super()._outgoing(bytes(buffer) if isinstance(buffer, list) else buffer, start, end)


def _gpio(pin: object) -> int | None:
    return None if pin is None else getattr(pin, "id", -1)


class SPI(Managed):
    """The lock is a flag that only `configure` looks at, and any sequence will do for a buffer."""

    _locked = False

    @call("SPI")
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None) -> None:
        core = self._core
        for (sck, mosi, miso), select in _SPI_PORTS.items():
            if _gpio(clock) == sck and _gpio(MOSI) in (mosi, None) and _gpio(MISO) in (miso, None):
                self._spi: Any = Spi(core, 100_000)
                self._spi.connect(core.pad(sck), core.pad(mosi), core.pad(miso))
                warn_if_taken(core.circuit, select, "the kernel's chip select of SPI")
                return
        raise ValueError(
            f"No Hardware SPI on (SCLK, MOSI, MISO)={(clock, MOSI, MISO)}\n"
            f"Valid SPI ports: {tuple(_SPI_PORTS)}.\nMake sure SPI is enabled."
        )

    @call("SPI.deinit")
    def deinit(self) -> None:
        self._spi = None

    @call("SPI.try_lock")
    def try_lock(self) -> bool:
        was_free, self._locked = not self._locked, True
        return was_free

    @call("SPI.unlock")
    def unlock(self) -> None:
        self._locked = False

    @call("SPI.configure")
    def configure(
        self, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        if not self._locked:
            raise RuntimeError("First call try_lock()")
        self._spi.hertz = max(integer(baudrate), 1)
        self._spi.set_polarity(polarity)

    @property
    def frequency(self) -> int:
        return int(self._spi.hertz)

    @call("SPI.write")
    def write(self, buf: Any, start: int = 0, end: int | None = None) -> None:
        self._spi.send(len(range(len(buf))[start:end]))

    @call("SPI.readinto")
    def readinto(
        self, buf: Any, start: int = 0, end: int | None = None, write_value: int = 0
    ) -> None:
        buf[start:end] = self._spi.receive(len(buf[start:end]))

    @call("SPI.write_readinto")
    def write_readinto(
        self,
        buffer_out: Any,
        buffer_in: Any,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        count = len(buffer_out[out_start:out_end])
        if count != len(buffer_in[in_start:in_end]):
            raise RuntimeError("Buffer slices must be of equal length.")
        buffer_in[in_start:in_end] = self._spi.receive(count)


class UART(SilentUART):
    _room = _KERNEL_BUFFER

    @call("UART")
    def __init__(
        self,
        tx: object,
        rx: object,
        baudrate: int = 9600,
        bits: int = 8,
        parity: object = None,
        stop: int = 1,
        timeout: float = 1,
        receiver_buffer_size: int = 64,
    ) -> None:
        if (_gpio(tx), _gpio(rx)) != _UART_PINS:
            raise ValueError(
                f"No Hardware UART on (tx,rx)={(tx, rx)}\nValid UART ports: ((1, 14, 15),)"
            )
        self._claims.release(*_UART_PINS)
        self.timeout = timeout
        self._connect([*map(self._core.pad, _UART_PINS)], baudrate, bits, parity, stop)


def classes(runtime: Runtime) -> dict[str, type]:
    return runtime.classes("busio", I2C, SPI, UART)


def members(runtime: Runtime) -> Members:
    return runtime.once(classes)
