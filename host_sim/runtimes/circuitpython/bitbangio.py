"""`bitbangio`: I2C and SPI on any pins."""

from ...mcu.i2c import Errors
from ...mcu.serial import soft_spi_hertz
from ..fake import call
from ..numbers import integer, within
from ..runtime import Members, Runtime
from .buses import I2CBase, SPIBase


class I2C(I2CBase):
    @call("I2C")
    def __init__(
        self, scl: object, sda: object, *, frequency: int = 400_000, timeout: int = 255
    ) -> None:
        pads = self._free_pad(scl, "scl"), self._free_pad(sda, "sda")
        hertz = within("frequency", frequency, 1, 500_000_000)
        self._connect(*pads, hertz, integer(timeout), Errors(address="ENODEV", data="EIO"))
        self._controller.stop()


class SPI(SPIBase):
    @call("SPI")
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None) -> None:
        pads = [self._free_pad(clock, "clock"), *self._free_pads(mosi=MOSI, miso=MISO)]
        self._connect(pads, 100_000)

    @call("SPI.write")
    def write(self, buf: object, *, start: int = 0, end: int | None = None) -> None:
        self._write(buf, start, end)

    def _nearest(self, baudrate: int) -> int:
        return soft_spi_hertz(baudrate)


def members(runtime: Runtime) -> Members:
    return runtime.classes("bitbangio", I2C, SPI)
