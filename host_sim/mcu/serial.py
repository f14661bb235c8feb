"""Which pins each MCU's SPI, UART and touch controllers reach, and how SPI's clock is divided."""

from ..wires.clock import NS
from .core import Core
from .pad import Pad
from .pin_conflicts import take

_APB_HZ = 80_000_000


class Spi:
    def __init__(self, core: Core, hertz: int) -> None:
        self.hertz, self.polarity = hertz, 0
        self.connected = False
        self._core = core
        self.sck: Pad | None = None
        self.mosi: Pad | None = None
        self.miso: Pad | None = None

    def connect(self, sck: Pad | None, mosi: Pad | None, miso: Pad | None) -> None:
        self.sck, self.mosi, self.miso = sck, mosi, miso
        self.connected = True
        # MISO is first because it may be given the pin of MOSI.
        for role, pad, rest in ("MISO", miso, None), ("MOSI", mosi, 0), ("SCK", sck, self.polarity):
            if pad:
                take(self._core.circuit, pad, self, f"{role} of SPI", rest)

    def disconnect(self) -> None:
        if self.connected:
            self.connected = False
            for pad in filter(None, (self.sck, self.mosi, self.miso)):
                pad.as_input()

    def set_polarity(self, level: int) -> None:
        self.polarity = int(bool(level))
        if self.sck:
            self.sck.drive(self, self.polarity)

    def send(self, count: int) -> None:
        """A transfer holds up the program and its handlers, but not another thread."""
        core = self._core
        wait = core.sleep if core.threads.parked else core.clock.advance
        wait(8 * count * NS // self.hertz)

    def receive(self, count: int) -> bytes:
        """Every bit is the level at which MISO rests."""
        self.send(count)
        return (b"\xff" if self.miso and self.miso.read() else b"\0") * count


class Uart:
    def __init__(self, core: Core) -> None:
        self.baudrate, self.frame_bits = 115_200, 10
        self._core = core
        self._idle_at = 0

    @property
    def busy(self) -> bool:
        return self._core.clock.now < self._idle_at

    def connect(self, tx: Pad | None, rx: Pad | None, inverted: bool = False) -> None:
        for role, pad, rest in ("RX", rx, None), ("TX", tx, int(not inverted)):
            if pad:
                take(self._core.circuit, pad, self, f"{role} of a UART", rest)

    def set_frame(self, bits: int, parity: object, stop: int) -> None:
        self.frame_bits = 1 + bits + (parity is not None) + stop

    def send(self, count: int, room: int) -> None:
        """Returns once what is left to send fits in a buffer of `room` bytes."""
        self._idle_at = max(self._idle_at, self._core.clock.now) + self._duration(count)
        self._core.sleep(self._idle_at - self._duration(room) - self._core.clock.now)

    def flush(self) -> None:
        self.send(0, 0)

    def _duration(self, count: int) -> int:
        return count * self.frame_bits * NS // self.baudrate


def rp2_spi_hertz(source_hz: int, wanted: int) -> int:
    """The fastest rate that is not above `wanted`: an even prescaler, then 1 to 256."""
    wanted = max(wanted, 1)
    scale = min(source_hz // (512 * wanted) * 2 + 2, 254)
    return source_hz // (scale * min(source_hz // (scale * (wanted + 1)) + 1, 256))


def esp32_spi_hertz(wanted: int) -> int:
    """The nearest rate, which may be above `wanted`."""
    divider = max(_APB_HZ // max(wanted, 1), 1)
    return min(_APB_HZ // (divider + 1), _APB_HZ // divider, key=lambda hz: abs(hz - wanted))


def soft_spi_hertz(wanted: int) -> int:
    """Each half of a bit-banged clock lasts a whole number of microseconds."""
    return 500_000 // -(-500_000 // max(wanted, 1))
