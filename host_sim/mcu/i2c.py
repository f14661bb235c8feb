"""An I2C controller that moves SDA and SCL bit by bit, and the faults that a test can give it."""

from dataclasses import dataclass

from .. import rules
from ..board.errno import LINUX, NEWLIB
from ..circuit.bus_devices import explain_silence
from ..circuit.circuit import Circuit
from ..values.errors import InputError
from ..wires.clock import NS
from ..wires.i2c import ADDRESSES, only_sinks_listen
from .pad import Pad
from .pin_conflicts import warn_if_taken

_REMOTE = "Remote I/O error"
_STUCK = (
    "A part is holding SDA (GPIO{}) low, because a transfer was cut short, as by a reset. The "
    "pull-ups are fine, and a light keeps its level. Before making the bus, call "
    "clear_bus(scl, sda) from ledboost.bus."
)
_CLOCKS_PER_BYTE = 9
_BYTES_ON_THE_WIRE = 8  # of a write that nobody keeps; the rest only take their time
# The owner of the pads. It is shared, so that two objects made for the same pins both work.
_I2C = object()


@dataclass(frozen=True)
class Errors:
    """How a platform reports each failure. With no `data`, a refused byte is a short count."""

    address: str
    data: str | None


class Faults:
    def __init__(self) -> None:
        self.plan(None, 0, 0, False)

    def plan(self, errno: int | None, count: int | None, after: int, short: bool) -> None:
        for name, value, low, high in (
            ("errno", 1 if errno is None else errno, 1, 4095),
            ("count", 0 if count is None else count, 0, 10**9),
            ("after", after, 0, 10**9),
        ):
            if not isinstance(value, int) or not low <= value <= high:
                raise InputError(f"{name}: expected a whole number, {low} to {high}, not {value!r}")
        if short and errno is not None:
            raise InputError("give errno or short=True, not both")
        self.errno, self._count, self._after, self.short = errno, count, after, short

    def strikes(self, has_data: bool) -> bool:
        """Count one transfer. One that writes no data has no byte to be refused."""
        if self._after:
            self._after -= 1
            return False
        if self._count == 0 or (self.short and not has_data):
            return False
        if self._count:
            self._count -= 1
        return True


class Controller:
    def __init__(
        self, circuit: Circuit, faults: Faults, errors: Errors, scl: Pad, sda: Pad, hertz: int
    ) -> None:
        self._circuit = circuit
        self.scl, self.sda, self.hertz = scl, sda, hertz
        self.timeout_ns = 50_000_000  # for a target that holds SCL low
        self._clock, self._faults, self._errors = circuit.clock, faults, errors
        self._period = -(-NS // hertz)
        self._open = False

    def connect(self) -> None:
        for kind, pad in (("scl", self.scl), ("sda", self.sda)):
            warn_if_taken(self._circuit, pad.gpio, f"{kind.upper()} of I2C", unless=kind)
            pad.route(_I2C, None)

    def transfer(
        self, address: int, data: bytes | None, count: int | None = None, stop: bool = True
    ) -> tuple[int, bytes]:
        """Write `data`, then read `count` bytes. Returns the bytes acknowledged, and those read."""
        if self._faults.strikes(bool(data)):
            # A failure that a test asked for stays off the wire, so no target acts on half of it.
            self._clock.advance(_CLOCKS_PER_BYTE * self._period)
            if data and self._faults.short:
                return self._refused(len(data) - 1)
            raise self.error(self._faults.errno or self._errors.address)
        if data is not None:
            self._address(address << 1, probing=not data and count is None)
            sent = self.write(data)
            if sent < len(data):
                self.stop()
                return self._refused(sent)
        reply = b""
        if count is not None:
            self._address(address << 1 | 1)
            reply = bytes(self.receive(ack=index < count - 1) for index in range(count))
        if stop:
            self.stop()
        return len(data or b""), reply

    def scan(self, addresses: range = ADDRESSES) -> list[int]:
        if self._faults.strikes(False):
            return []
        try:
            found = [address for address in addresses if self._probe(address)]
        except OSError:
            return []
        if not found and len(addresses) > 1:
            self.advise(None)
        elif len(addresses) > 1 and not self._circuit.board.devices:
            listed = ", ".join(f"0x{address:02X}" for address in found)
            text = f"a scan found {listed}; other I2C devices need a [devices.NAME] table"
            self._circuit.log.note("firmware", text)
        return found

    def error(self, which: str | int) -> OSError:
        """The board's own error, from its name or its number."""
        numbers = self._circuit.board.target.errno
        errno = numbers[which] if isinstance(which, str) else which
        # A test may ask for another board's number.
        names = {
            number: name for known in (LINUX, NEWLIB, numbers) for name, number in known.items()
        }
        return OSError(
            errno, _REMOTE if errno == LINUX["EREMOTEIO"] else names.get(errno, str(errno))
        )

    def advise(self, address: int | None) -> None:
        """Nothing answered at `address`, or anywhere on the bus if that is None."""
        if self.scl.read() and self.sda.net.driven and not self.sda.read():
            self._circuit.log.warning("firmware", rules.BUS_STUCK, _STUCK.format(self.sda.gpio))
            return
        advice = explain_silence(self._circuit.board, address, self.sda.gpio, self.scl.gpio)
        if advice:
            self._circuit.log.warning("firmware", rules.NO_DEVICE, advice)

    def start(self) -> None:
        if self._open:
            self._rise(1)
        # A target left in the middle of a byte holds SDA until it is clocked out of it.
        for _ in range(_CLOCKS_PER_BYTE):
            if self.sda.read():
                break
            self.scl.drive(_I2C, 0)
            self._rise(1)
        if not (self.sda.read() and self.scl.read()):
            self._rise(1)
            if not self.sda.read():
                raise self.error("ETIMEDOUT")
        self._open = True
        self.sda.drive(_I2C, 0)
        self._clock.advance(self._period // 2)
        self.scl.drive(_I2C, 0)

    def stop(self) -> None:
        self._rise(0)
        self.sda.drive(_I2C, None)
        self._open = False
        self._clock.advance(self._period // 2)

    def write(self, data: bytes) -> int:
        """Returns how many bytes were acknowledged."""
        for sent, byte in enumerate(data):
            if sent == _BYTES_ON_THE_WIRE and only_sinks_listen(self.sda.net):
                self._clock.advance((len(data) - sent) * _CLOCKS_PER_BYTE * self._period)
                break
            if not self._send(byte):
                return sent
        return len(data)

    def _send(self, byte: int) -> bool:
        for shift in range(7, -1, -1):
            self._bit(byte >> shift & 1)
        return not self._bit(1)

    def receive(self, ack: bool) -> int:
        byte = 0
        for _ in range(8):
            byte = byte << 1 | self._bit(1)
        self._bit(not ack)
        return byte

    def _probe(self, address: int) -> bool:
        self.start()
        found = self._send(address << 1)
        self.stop()
        return found

    def _address(self, byte: int, probing: bool = False) -> None:
        self.start()
        if not self._send(byte & 0xFF):
            self.stop()
            if not probing:
                self.advise(byte >> 1 & 0x7F)
            raise self.error(self._errors.address)

    def _refused(self, sent: int) -> tuple[int, bytes]:
        if self._errors.data is not None:
            raise self.error(self._errors.data)
        return sent, b""

    def _bit(self, level: int) -> int:
        self._rise(level)
        seen = self.sda.read()
        self.scl.drive(_I2C, 0)
        return seen

    def _rise(self, level: int) -> None:
        """One SCL period from its falling edge: SDA changes in the middle of the low part."""
        clock, high = self._clock, self._period * 2 // 5
        low = self._period - high
        clock.advance(low // 2)
        self.sda.drive(_I2C, None if level else 0)
        clock.advance(low - low // 2)
        self.scl.drive(_I2C, None)
        deadline = clock.now + self.timeout_ns
        while not self.scl.read():
            if clock.now >= deadline:
                self.sda.drive(_I2C, None)
                self._open = False
                raise self.error("ETIMEDOUT")
            clock.advance_to(min(deadline, clock.due))
        clock.advance(high)
