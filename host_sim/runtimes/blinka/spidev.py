"""`spidev`. A transfer takes its time, and reads the level at which MISO rests."""

from collections.abc import Sized

from ...mcu.pin_conflicts import warn_if_taken
from ...mcu.serial import Spi
from ..fake import call
from ..runtime import Members, Runtime
from .socket import Closable, do_nothing

# SCLK, MOSI and MISO of each bus, and then its chip selects.
_BUSES = {0: (11, 10, 9, 8, 7), 1: (21, 20, 19, 18, 17, 16)}


class SpiDev(Closable):
    max_speed_hz, mode, bits_per_word = 500_000, 0, 8
    cshigh = lsbfirst = threewire = loop = no_cs = False
    close = do_nothing

    def __init__(self, bus: int = -1, device: int = -1) -> None:
        self._spi = Spi(self._core, self.max_speed_hz)
        if bus >= 0:
            self.open(bus, device)

    @call("SpiDev.open")
    def open(self, bus: int, device: int) -> None:
        pins = _BUSES.get(bus, ())
        if not 0 <= device < len(pins) - 3:
            raise FileNotFoundError(2, "No such file or directory")
        self._spi.connect(*map(self._core.pad, pins[:3]))
        warn_if_taken(self._core.circuit, pins[3 + device], "the kernel's chip select of SPI")

    @call("SpiDev.readbytes")
    def readbytes(self, count: int) -> list[int]:
        self._spi.hertz = max(int(self.max_speed_hz), 1)
        return list(self._spi.receive(count))

    def xfer(self, values: Sized, *_: int) -> list[int]:
        return self.readbytes(len(values))

    def writebytes(self, values: Sized) -> None:
        self.xfer(values)

    xfer2 = xfer3 = xfer
    writebytes2 = writebytes


def members(runtime: Runtime) -> Members:
    return runtime.classes("spidev", SpiDev)
