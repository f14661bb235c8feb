"""`busio`: the MCU's own I2C, SPI and UART controllers."""

from ...mcu.i2c import Errors
from ...mcu.serial import esp32_spi_hertz, rp2_spi_hertz
from ..fake import call
from ..numbers import within
from ..runtime import Members, Runtime
from ..shared.uart import Parity, SilentUART
from .buses import BusController, I2CBase, SPIBase

_HARDWARE_TIMEOUT_US = 1_000_000

_FIRST_HZ = 250_000
_RP2_FIFO = 32


class I2C(I2CBase):
    @call("I2C")
    def __init__(
        self, scl: object, sda: object, *, frequency: int = 100_000, timeout: int = 255
    ) -> None:
        mcu = self._core.mcu
        clock, data = self._free_pad(scl, "scl"), self._free_pad(sda, "sda")
        self._number = mcu.i2c_bus(data.gpio, clock.gpio)
        if self._number is None:
            raise ValueError("Invalid pins")
        others = {other for other in self._claims.values() if isinstance(other, I2C)}
        if mcu.i2c and any(other._number == self._number for other in others):
            raise ValueError("I2C peripheral in use")
        if len(others) == mcu.i2c_controllers:
            raise ValueError("All I2C peripherals are in use")
        errors = Errors(address="EIO" if mcu.port == "esp32" else "ENODEV", data="EIO")
        hertz = within("frequency", frequency, 1, 1_000_000)
        self._connect(clock, data, hertz, _HARDWARE_TIMEOUT_US, errors)
        if not (clock.read() and data.read()):
            self._release()
            self._controller.advise(None)
            raise RuntimeError("No pull up found on SDA or SCL; check your wiring")
        if mcu.port == "rp2":  # it also makes a bitbangio.I2C, for empty writes
            self._controller.stop()


class SPI(SPIBase):
    @call("SPI")
    def __init__(
        self, clock: object, MOSI: object = None, MISO: object = None, half_duplex: bool = False
    ) -> None:
        pads = [self._free_pad(clock, "clock"), *self._free_pads(mosi=MOSI, miso=MISO)]
        if not any(pads[1:]):
            raise ValueError("Must provide MISO or MOSI pin")
        if half_duplex:
            raise NotImplementedError("half_duplex")
        roles = zip(("SCK", "MOSI", "MISO"), pads, strict=True)
        numbers = {self._core.mcu.spi_bus(pad.gpio, role) for role, pad in roles if pad}
        self._reserve("SPI", numbers, len(self._core.mcu.spi_pins))
        self._connect(pads, _FIRST_HZ)

    @call("SPI.write")
    def write(self, buffer: object, *, start: int = 0, end: int | None = None) -> None:
        self._write(buffer, start, end)

    @property
    def frequency(self) -> int:
        self._check_live()
        return self._spi.hertz

    def _nearest(self, baudrate: int) -> int:
        if self._core.mcu.port == "rp2":
            return rp2_spi_hertz(self._core.mcu.cpu_hz, baudrate)
        return esp32_spi_hertz(baudrate)


class UART(SilentUART, BusController):
    @call("UART")
    def __init__(
        self,
        tx: object = None,
        rx: object = None,
        *,
        rts: object = None,
        cts: object = None,
        rs485_dir: object = None,
        rs485_invert: bool = False,
        baudrate: int = 9600,
        bits: int = 8,
        parity: Parity | None = None,
        stop: int = 1,
        timeout: float = 1,
        receiver_buffer_size: int = 64,
    ) -> None:
        mcu = self._core.mcu
        pads = self._free_pads(tx=tx, rx=rx, rts=rts, cts=cts, rs485_dir=rs485_dir)
        if not any(pads[:2]):
            raise ValueError("tx and rx cannot both be None")
        if not 0 <= timeout <= 100:
            raise ValueError("timeout must be 0.0-100.0 seconds")
        frame = within("bits", bits, 5, 9), parity, within("stop", stop, 1, 2)
        roles = zip(("TX", "RX", "RTS", "CTS"), pads, strict=False)
        numbers = {mcu.uart_bus(pad.gpio, role) for role, pad in roles if pad}
        self._reserve("UART", numbers, len(mcu.uart_pins))
        self.timeout, self._room = float(timeout), _RP2_FIFO if mcu.port == "rp2" else 0
        self._connect(pads, baudrate, *frame)


def members(runtime: Runtime) -> Members:
    return runtime.classes("busio", I2C, SPI, UART)
