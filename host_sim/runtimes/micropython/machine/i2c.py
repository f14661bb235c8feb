"""machine.I2C and machine.SoftI2C."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, ClassVar

from ....mcu.i2c import Controller, Errors
from ....mcu.pad import UP
from ...buffers import view, writable
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from .pin import gpio_of

_FAST_HZ = 400_000


def _bytes(buffer: object) -> bytes:
    return bytes(view(buffer))


class _Bus(Fake):
    _errors: ClassVar[Errors]
    _controller: Controller

    def __repr__(self) -> str:
        bus = self._controller
        return f"{type(self).__name__}(freq={bus.hertz}, scl={bus.scl.gpio}, sda={bus.sda.gpio})"

    @call("I2C.scan")
    def scan(self) -> list[int]:
        return self._controller.scan()

    @call("I2C.writeto")
    def writeto(self, addr: int, buf: object, stop: bool = True, /) -> int:
        return self._controller.transfer(integer(addr), _bytes(buf), stop=stop)[0]

    @call("I2C.writevto")
    def writevto(self, addr: int, vector: Iterable[object], stop: bool = True, /) -> int:
        data = b"".join(map(_bytes, vector))
        return self._controller.transfer(integer(addr), data, stop=stop)[0]

    @call("I2C.readfrom")
    def readfrom(self, addr: int, nbytes: int, stop: bool = True, /) -> bytes:
        return self._controller.transfer(integer(addr), None, integer(nbytes), stop)[1]

    @call("I2C.readfrom_into")
    def readfrom_into(self, addr: int, buf: object, stop: bool = True, /) -> None:
        data = writable(buf)
        data[:] = self._controller.transfer(integer(addr), None, len(data), stop)[1]

    @call("I2C.writeto_mem")
    def writeto_mem(self, addr: int, memaddr: int, buf: object, /, *, addrsize: int = 8) -> None:
        self._controller.transfer(integer(addr), _register(memaddr, addrsize) + _bytes(buf))

    @call("I2C.readfrom_mem")
    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, /, *, addrsize: int = 8) -> bytes:
        return self._read_register(addr, _register(memaddr, addrsize), integer(nbytes))

    @call("I2C.readfrom_mem_into")
    def readfrom_mem_into(
        self, addr: int, memaddr: int, buf: object, /, *, addrsize: int = 8
    ) -> None:
        data = writable(buf)
        data[:] = self._read_register(addr, _register(memaddr, addrsize), len(data))

    def _read_register(self, address: int, register: bytes, count: int) -> bytes:
        sent, reply = self._controller.transfer(integer(address), register, count)
        if sent < len(register):
            raise self._controller.error("EIO")
        return reply

    def _connect(self, scl: object, sda: object, freq: int, timeout: int) -> None:
        core = self._core
        pads = core.pad(gpio_of(core, scl)), core.pad(gpio_of(core, sda))
        if integer(freq) <= 0:
            raise ValueError("freq must be positive")
        if any(pad.gpio in core.mcu.input_only for pad in pads):
            raise ValueError("pin can only be input")
        controller = Controller(core.circuit, core.faults, self._errors, *pads, freq)
        controller.timeout_ns = integer(timeout) * 1000
        for pad in pads:
            pad.pull(UP)
        controller.connect()
        self._controller = controller


def _register(address: int, bits: int) -> bytes:
    if bits not in (8, 16, 24, 32):
        raise ValueError("invalid addrsize")
    return (integer(address) % (1 << bits)).to_bytes(bits // 8, "big")


class SoftI2C(_Bus):
    _errors = Errors(address="ENODEV", data=None)

    @call("SoftI2C")
    def __init__(
        self, scl: object, sda: object, *, freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        self._open(scl, sda, freq, timeout)

    @call("I2C.init")
    def init(self, scl: object, sda: object, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._open(scl, sda, freq, timeout)

    def _open(self, scl: object, sda: object, freq: int, timeout: int) -> None:
        self._connect(scl, sda, freq, timeout)
        with suppress(OSError):
            self._controller.stop()

    @call("I2C.start")
    def start(self) -> None:
        self._controller.start()

    @call("I2C.stop")
    def stop(self) -> None:
        self._controller.stop()

    @call("I2C.write")
    def write(self, buf: object, /) -> int:
        return self._controller.write(_bytes(buf))

    @call("I2C.readinto")
    def readinto(self, buf: object, nack: bool = True, /) -> None:
        data = writable(buf)
        for index in range(len(data)):
            data[index] = self._controller.receive(ack=index < len(data) - 1 or not nack)


class _HardwareBus(_Bus):
    _latest: ClassVar[dict[int, Controller]]  # a bus keeps its pins until a hard reset

    def _open(self, number: int, scl: object, sda: object, freq: int | None, timeout: int) -> None:
        core, latest = self._core, self._latest.get(integer(number))
        if number not in range(core.mcu.i2c_controllers):
            raise ValueError(f"I2C({number}) doesn't exist")
        usual = (latest.scl.gpio, latest.sda.gpio) if latest else core.mcu.i2c_pins[number]
        scl = usual[0] if scl is None else gpio_of(core, scl)
        sda = usual[1] if sda is None else gpio_of(core, sda)
        sda_pins, scl_pins = core.mcu.i2c.get(number, (core.mcu.gpios, core.mcu.gpios))
        if scl not in scl_pins or sda not in sda_pins:
            raise ValueError("bad SDA pin" if scl in scl_pins else "bad SCL pin")
        if freq is None:
            freq = latest.hertz if latest else _FAST_HZ
        self._connect(scl, sda, freq, timeout)
        self._latest[number] = self._controller

    def _unsupported(self, *_: object, **__: object) -> None:
        raise OSError("I2C operation not supported")

    init = start = stop = write = readinto = _unsupported


class Rp2I2C(_HardwareBus):
    _errors = Errors(address="EIO", data=None)

    @call("I2C")
    def __init__(
        self,
        id: int = 0,
        freq: int = _FAST_HZ,
        *,
        scl: object = None,
        sda: object = None,
        timeout: int = 50_000,
    ) -> None:
        self._open(id, scl, sda, freq, timeout)


class Esp32I2C(_HardwareBus):
    _errors = Errors(address="ENODEV", data="ENODEV")

    def __new__(cls, *args: Any, **keywords: Any) -> Any:
        if args[:1] == (-1,):
            print("Warning: I2C(-1, ...) is deprecated, use SoftI2C(...) instead")
            return cls._runtime.bind(SoftI2C, "machine.SoftI2C")(*args[1:], **keywords)
        return super().__new__(cls)

    @call("I2C")
    def __init__(
        self,
        id: int = 0,
        *,
        scl: object = None,
        sda: object = None,
        freq: int = OMITTED,
        timeout: int = 50_000,
    ) -> None:
        self._open(id, scl, sda, None if freq is OMITTED else integer(freq), timeout)


def members(runtime: Runtime) -> Members:
    latest: dict[int, Controller] = {}
    runtime.at_hard_reset(latest.clear)
    hard = runtime.bind(
        Rp2I2C if runtime.mcu.port == "rp2" else Esp32I2C, "machine.I2C", _latest=latest
    )
    return {"I2C": hard, **runtime.classes("machine", SoftI2C)}
