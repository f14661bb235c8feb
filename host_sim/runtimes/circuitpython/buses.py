"""What `busio` and `bitbangio` have in common."""

from ...mcu.i2c import Controller, Errors
from ...mcu.pad import Pad
from ...mcu.serial import Spi
from ..buffers import view, writable
from ..fake import call
from ..numbers import integer, within
from ..shared.adafruit import I2CTransfers
from ..shared.claims import Claimant, deinit


class I2CBase(Claimant, I2CTransfers):
    deinit = deinit("I2C")
    _has_lock = False

    @call("I2C.try_lock")
    def try_lock(self) -> bool:
        self._check_live()
        was_free, self._has_lock = not self._has_lock, True
        return was_free

    @call("I2C.unlock")
    def unlock(self) -> None:
        self._check_live()
        self._has_lock = False

    @call("I2C.probe")
    def probe(self, address: int) -> bool:
        return bool(self._ready().scan(range(integer(address), address + 1)))

    def _ready(self) -> Controller:
        self._check_live()
        if not self._has_lock:
            raise RuntimeError("Function requires lock")
        return self._controller

    def _connect(self, scl: Pad, sda: Pad, hertz: int, timeout_us: int, errors: Errors) -> None:
        core = self._core
        if scl is sda or {scl.gpio, sda.gpio} & core.mcu.input_only:
            raise ValueError("Invalid pins")
        self._controller = Controller(core.circuit, core.faults, errors, scl, sda, hertz)
        self._controller.timeout_ns = 1000 * timeout_us
        self._claim(scl, sda)
        self._controller.connect()


def _part(buffer: object, start: int, end: int | None) -> slice:
    """The bytes from element `start` to element `end`."""
    size = getattr(buffer, "itemsize", 1)
    return slice(integer(start) * size, None if end is None else integer(end) * size)


class BusController(Claimant):
    _number: int | None = None  # of the RP2040's controller

    def _free_pads(self, **pins: object) -> list[Pad | None]:
        pads = [None if pin is None else self._free_pad(pin, name) for name, pin in pins.items()]
        given = [pad for pad in pads if pad]
        if len(set(given)) < len(given):
            raise ValueError("Invalid pins")
        return pads

    def _reserve(self, kind: str, numbers: set[int | None], count: int) -> None:
        """`numbers` has the controller that each pin can reach on an RP2040 or RP2350."""
        others = {other for other in self._claims.values() if isinstance(other, type(self))}
        if self._core.mcu.port == "rp2":
            if len(numbers) > 1 or None in numbers:
                raise ValueError("Invalid pins")
            (self._number,) = numbers
            if any(other._number == self._number for other in others):
                raise ValueError(f"{kind} peripheral in use")
        elif len(others) == count:
            raise ValueError(f"All {kind} peripherals are in use")


class SPIBase(BusController):
    deinit = deinit("SPI")
    _has_lock = False

    @call("SPI.try_lock")
    def try_lock(self) -> bool:
        was_free, self._has_lock = not self._has_lock, True
        return was_free and bool(self._pads)

    @call("SPI.unlock")
    def unlock(self) -> None:
        self._check_live()
        self._has_lock = False

    @call("SPI.configure")
    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        spi = self._ready()
        within("phase", phase, 0, 1)
        within("bits", bits, 8, 9)
        spi.set_polarity(within("polarity", polarity, 0, 1))
        spi.hertz = self._nearest(integer(baudrate))

    @call("SPI.readinto")
    def readinto(
        self, buffer: object, *, start: int = 0, end: int | None = None, write_value: int = 0
    ) -> None:
        data = writable(buffer)[_part(buffer, start, end)]
        data[:] = self._ready("miso").receive(len(data))

    @call("SPI.write_readinto")
    def write_readinto(
        self,
        out_buffer: object,
        in_buffer: object,
        *,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        data = writable(in_buffer)[_part(in_buffer, in_start, in_end)]
        if len(view(out_buffer)[_part(out_buffer, out_start, out_end)]) != len(data):
            raise ValueError("buffer slices must be of equal length")
        data[:] = self._ready("mosi", "miso").receive(len(data))

    def _write(self, buffer: object, start: int, end: int | None) -> None:
        self._ready("mosi").send(len(view(buffer)[_part(buffer, start, end)]))

    def _ready(self, *needed: str) -> Spi:
        self._check_live()
        if not self._has_lock:
            raise RuntimeError("Function requires lock")
        for role in needed:
            # The RP2040's controller runs whether its data pins are connected or not.
            if getattr(self._spi, role) is None and self._number is None:
                raise ValueError(f"No {role} pin")
        return self._spi

    def _connect(self, pads: list[Pad | None], hertz: int) -> None:
        if any(pad and pad.gpio in self._core.mcu.input_only for pad in pads[:2]):
            raise ValueError("Invalid pins")
        self._claim(*filter(None, pads))
        self._spi = Spi(self._core, self._nearest(hertz))
        self._spi.connect(*pads)

    def _nearest(self, baudrate: int) -> int:
        raise NotImplementedError
