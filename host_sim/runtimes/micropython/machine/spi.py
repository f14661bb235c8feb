"""machine.SPI and machine.SoftSPI."""

from typing import Any, ClassVar, Self

from ....mcu.pad import Pad
from ....mcu.serial import Spi, esp32_spi_hertz, rp2_spi_hertz, soft_spi_hertz
from ...buffers import view, writable
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from .pin import gpio_of

_ROLES = ("SCK", "MOSI", "MISO")
_KEEP = -1
_USB_HZ = 48_000_000
_CYCLES_PER_SOFT_BIT = 200  # the ESP32's, when it does not wait at all


class _Bus(Fake):
    MSB: ClassVar[int]
    LSB: ClassVar[int]
    _spi: Spi

    def __repr__(self) -> str:
        pins = (pad.gpio if pad else None for pad in self._pads())
        named = (f"{role.lower()}={pin}" for role, pin in zip(_ROLES, pins, strict=True))
        rate = f"baudrate={self._spi.hertz}, polarity={self._spi.polarity}"
        return f"{type(self).__name__}({rate}, {', '.join(named)})"

    @call("SPI.deinit")
    def deinit(self) -> None:
        pass

    @call("SPI.write")
    def write(self, buf: object, /) -> None:
        count = len(view(buf))
        self._ready(count).send(count)

    @call("SPI.read")
    def read(self, nbytes: int, write: int = 0, /) -> bytes:
        return self._ready(integer(nbytes)).receive(nbytes)

    @call("SPI.readinto")
    def readinto(self, buf: object, write: int = 0, /) -> None:
        data = writable(buf)
        data[:] = self._ready(len(data)).receive(len(data))

    @call("SPI.write_readinto")
    def write_readinto(self, write_buf: object, read_buf: object, /) -> None:
        data = writable(read_buf)
        if len(view(write_buf)) != len(data):
            raise ValueError("buffers must be the same length")
        data[:] = self._ready(len(data)).receive(len(data))

    def _ready(self, count: int) -> Spi:
        return self._spi

    def _pads(self) -> list[Pad | None]:
        return [self._spi.sck, self._spi.mosi, self._spi.miso]

    def _named(self, pins: tuple[object, ...], others: list[Pad | None]) -> list[Pad | None]:
        """A pin that is left out is the one in `others`, and None is no pin."""
        core = self._core
        return [
            other if pin is OMITTED else None if pin is None else core.pad(gpio_of(core, pin))
            for pin, other in zip(pins, others, strict=True)
        ]

    def _tune(self, baudrate: int, polarity: int) -> None:
        if integer(baudrate) != _KEEP:
            self._spi.hertz = self._nearest(baudrate)
        if integer(polarity) != _KEEP:
            self._spi.set_polarity(polarity)

    def _nearest(self, baudrate: int) -> int:
        raise NotImplementedError


class SoftSPI(_Bus):
    @call("SoftSPI")
    def __init__(
        self,
        baudrate: int = 500_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = OMITTED,
        sck: object = OMITTED,
        mosi: object = OMITTED,
        miso: object = OMITTED,
    ) -> None:
        if bits != 8:
            raise ValueError("bits must be 8")
        if any(pin is OMITTED for pin in (sck, mosi, miso)):
            raise ValueError("must specify all of sck/mosi/miso")
        self._spi = Spi(self._core, 1)
        self._open(baudrate, polarity, sck, mosi, miso)

    @call("SPI.init")
    def init(
        self,
        baudrate: int = _KEEP,
        polarity: int = _KEEP,
        phase: int = _KEEP,
        *,
        firstbit: int = _KEEP,
        sck: object = OMITTED,
        mosi: object = OMITTED,
        miso: object = OMITTED,
    ) -> None:
        self._open(baudrate, polarity, sck, mosi, miso)

    def _open(self, baudrate: int, polarity: int, *pins: object) -> None:
        pads = self._named(pins, self._pads())
        if None in pads:
            raise ValueError("invalid pin")
        self._tune(baudrate, polarity)
        self._spi.connect(*pads)

    def _nearest(self, baudrate: int) -> int:
        fastest = self._core.mcu.cpu_hz // _CYCLES_PER_SOFT_BIT
        flat_out = self._core.mcu.port == "esp32" and baudrate >= fastest
        return fastest if flat_out else soft_spi_hertz(baudrate)


class _HardwareBus(_Bus):
    _controllers: ClassVar[dict[int, Spi]]  # until a hard reset

    def _choose(self, number: int) -> list[Pad | None]:
        """Returns the controller's default pins."""
        defaults = self._core.mcu.spi_pins
        if integer(number) not in defaults:
            raise ValueError(f"SPI({number}) doesn't exist")
        self._spi = self._controllers.setdefault(number, Spi(self._core, 1))
        return [self._core.pad(gpio) for gpio in defaults[number]]


class Rp2SPI(_HardwareBus):
    MSB, LSB = 1, 0

    @call("SPI")
    def __init__(self, id: int = 0, *args: Any, **keywords: Any) -> None:
        defaults = self._choose(id)
        self._number, self._usual = id, self._pads() if self._spi.sck else defaults
        if args or keywords or not self._spi.sck:
            self._configure(*args, **keywords)

    @call("SPI.init")
    def init(
        self,
        *,
        baudrate: int = _KEEP,
        polarity: int = _KEEP,
        phase: int = _KEEP,
        bits: int = _KEEP,
        firstbit: int = _KEEP,
    ) -> None:
        if firstbit == self.LSB:
            raise NotImplementedError("LSB")
        self._tune(baudrate, polarity)

    def _configure(
        self,
        baudrate: int = 1_000_000,
        *,
        polarity: int = 0,
        phase: int = 0,
        bits: int = 8,
        firstbit: int = MSB,
        sck: object = None,
        mosi: object = None,
        miso: object = OMITTED,
    ) -> None:
        outputs = (OMITTED if pin is None else pin for pin in (sck, mosi))
        pads = self._named((*outputs, OMITTED if miso == _KEEP else miso), self._usual)
        for role, pad in zip(_ROLES, pads, strict=True):
            if pad and self._core.mcu.spi_bus(pad.gpio, role) != self._number:
                raise ValueError(f"bad {role} pin")
        if firstbit == self.LSB:
            raise NotImplementedError("LSB")
        self._tune(baudrate, polarity)
        self._spi.connect(*pads)

    def _nearest(self, baudrate: int) -> int:
        system = self._system
        return rp2_spi_hertz(system.cpu_hz if system.peripherals_at_cpu_hz else _USB_HZ, baudrate)


class Esp32SPI(_HardwareBus):
    MSB, LSB = 0, 1
    _soft: ClassVar[Any]

    def __new__(cls, *args: object, **keywords: object) -> Self:
        if args[:1] in ((), (-1,)) and "_soft" in vars(cls):
            print("Warning: SPI(-1, ...) is deprecated, use SoftSPI(...) instead")
            soft: Self = cls._soft(*args[1:], **keywords)
            return soft
        return super().__new__(cls)

    @call("SPI")
    def __init__(self, id: int, baudrate: int = 500_000, **keywords: Any) -> None:
        pads = self._choose(id)
        defaults = {role.lower(): pad and pad.gpio for role, pad in zip(_ROLES, pads, strict=True)}
        self._configure(baudrate, **{"polarity": 0, **defaults, **keywords})

    @call("SPI.init")
    def init(self, *args: Any, **keywords: Any) -> None:
        self._configure(*args, **keywords)

    @call("SPI.deinit")
    def deinit(self) -> None:
        self._spi.disconnect()

    def _configure(
        self,
        baudrate: int = _KEEP,
        *,
        polarity: int = _KEEP,
        phase: int = _KEEP,
        bits: int = _KEEP,
        firstbit: int = _KEEP,
        sck: object = OMITTED,
        mosi: object = OMITTED,
        miso: object = OMITTED,
    ) -> None:
        spi, pads = self._spi, self._named((sck, mosi, miso), self._pads())
        if any(pad and pad.gpio in self._core.mcu.input_only for pad in pads[:2]):
            raise OSError("invalid configuration")
        before = spi.hertz, spi.polarity, self._pads(), spi.connected
        self._tune(baudrate, polarity)
        # Any change starts the bus afresh, which takes back a pin that the program has reused.
        if before != (spi.hertz, spi.polarity, pads, True):
            spi.disconnect()
            spi.connect(*pads)

    def _ready(self, count: int) -> Spi:
        if not self._spi.connected:
            raise OSError("transfer on deinitialized SPI")
        if not count:
            raise ValueError("buffer too short")
        return self._spi

    def _nearest(self, baudrate: int) -> int:
        return esp32_spi_hertz(baudrate)


def members(runtime: Runtime) -> Members:
    controllers: dict[int, Spi] = {}
    runtime.at_hard_reset(controllers.clear)
    spi = Rp2SPI if runtime.mcu.port == "rp2" else Esp32SPI
    soft = runtime.bind(SoftSPI, "machine.SoftSPI", MSB=spi.MSB, LSB=spi.LSB)
    hard = runtime.bind(spi, "machine.SPI", _controllers=controllers, _soft=soft)
    return {"SPI": hard, "SoftSPI": soft}
