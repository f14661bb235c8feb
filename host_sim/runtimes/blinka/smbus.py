"""`smbus` and `smbus2`, on the simulated I2C bus."""

from collections.abc import Iterable, Iterator

from ...mcu.i2c import Controller, Errors
from ..fake import call
from ..runtime import Members, Runtime
from .socket import Closable, do_nothing

_PINS = {0: (1, 0), 1: (3, 2)}  # SCL and SDA
_HERTZ = 100_000
_BLOCK = 32


class i2c_msg:
    def __init__(self, address: int, data: bytes, reads: bool) -> None:
        self.addr, self.buf, self.len, self.flags = address, data, len(data), int(reads)

    @classmethod
    def read(cls, address: int, length: int) -> "i2c_msg":
        return cls(address, bytes(length), True)

    @classmethod
    def write(cls, address: int, buf: str | Iterable[int]) -> "i2c_msg":
        return cls(address, buf.encode() if isinstance(buf, str) else bytes(buf), False)

    def __iter__(self) -> Iterator[int]:
        return iter(self.buf)

    def __len__(self) -> int:
        return self.len


class SMBus(Closable):
    close = do_nothing

    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        if bus is not None:
            self.open(bus)

    @call("SMBus.open")
    def open(self, bus: int | str) -> None:
        number, core = int(str(bus).removeprefix("/dev/i2c-")), self._core
        if number not in _PINS:
            raise FileNotFoundError(2, "No such file or directory", f"/dev/i2c-{number}")
        scl, sda = map(core.pad, _PINS[number])
        errors = Errors(address="EREMOTEIO", data="EREMOTEIO")
        self._controller = Controller(core.circuit, core.faults, errors, scl, sda, _HERTZ)
        self._controller.connect()

    def write_quick(self, i2c_addr: int) -> None:
        self._transfer(i2c_addr, ())

    def write_byte(self, i2c_addr: int, value: int) -> None:
        self._transfer(i2c_addr, (value,))

    def write_byte_data(self, i2c_addr: int, register: int, value: int) -> None:
        self._transfer(i2c_addr, (register, value))

    def write_word_data(self, i2c_addr: int, register: int, value: int) -> None:
        self._transfer(i2c_addr, (register, value, value >> 8))

    def write_block_data(self, i2c_addr: int, register: int, data: list[int]) -> None:
        self._transfer(i2c_addr, (register, len(data), *data))

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: list[int]) -> None:
        self._transfer(i2c_addr, (register, *data))

    def read_byte(self, i2c_addr: int) -> int:
        return self._transfer(i2c_addr, None, 1)[0]

    def read_byte_data(self, i2c_addr: int, register: int) -> int:
        return self._transfer(i2c_addr, (register,), 1)[0]

    def read_word_data(self, i2c_addr: int, register: int) -> int:
        return int.from_bytes(self._transfer(i2c_addr, (register,), 2), "little")

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int = _BLOCK) -> list[int]:
        return list(self._transfer(i2c_addr, (register,), length))

    def i2c_rdwr(self, *messages: i2c_msg) -> None:
        for message in messages:
            if message.flags:
                message.buf = self._transfer(message.addr, None, message.len)
            else:
                self._transfer(message.addr, message.buf)

    @call("SMBus")
    def _transfer(
        self, address: int, data: Iterable[int] | None, count: int | None = None
    ) -> bytes:
        sent = None if data is None else bytes(byte & 0xFF for byte in data)
        return self._controller.transfer(address, sent, count)[1]


def members(runtime: Runtime) -> Members:
    return {**runtime.classes("smbus", SMBus), "i2c_msg": i2c_msg}
