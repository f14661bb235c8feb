"""`onewire`."""

from typing import Any

from ..buffers import view, writable
from ..fake import Fake, call
from ..runtime import Members, Runtime
from .machine.pulses import use_open_drain

_RESET_NS, _SLOT_NS = 960_000, 70_000  # of 1-Wire
_ROM = b"\x28ledbst"  # a DS18B20's family code, and a serial number


class OneWireError(Exception):
    pass


class OneWire(Fake):
    """A bus with one DS18B20 on it. Raw reads give zeros, whose CRC is right."""

    SEARCH_ROM, MATCH_ROM, SKIP_ROM = 0xF0, 0x55, 0xCC

    def __init__(self, pin: object) -> None:
        self.pin = pin
        self._spend(0)

    def reset(self, required: bool = False) -> bool:
        self._spend(_RESET_NS)
        return True

    def readbit(self) -> int:
        self._spend(_SLOT_NS)
        return 0

    def readbyte(self) -> int:
        self._spend(8 * _SLOT_NS)
        return 0

    def readinto(self, buf: object) -> None:
        data = writable(buf)
        self._spend(8 * _SLOT_NS * len(data))
        data[:] = bytes(len(data))

    def writebit(self, value: int) -> None:
        self._spend(_SLOT_NS)

    def writebyte(self, value: int) -> None:
        self._spend(8 * _SLOT_NS)

    def write(self, buf: Any) -> None:
        self._spend(8 * _SLOT_NS * len(buf))

    def select_rom(self, rom: Any) -> None:
        self.reset()
        self.write(bytes(1 + len(rom)))

    def scan(self) -> list[bytearray]:
        self._spend(_RESET_NS + (8 + 3 * 64) * _SLOT_NS)
        return [bytearray([*_ROM, self.crc8(_ROM)])]

    def crc8(self, data: object) -> int:
        crc = 0
        for byte in view(data):
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ 0x8C * (crc & 1)
        return crc

    @call("OneWire")
    def _spend(self, ns: int) -> None:
        use_open_drain(self._core, self.pin, "a 1-Wire bus", ns)


def members(runtime: Runtime) -> Members:
    return {**runtime.classes("onewire", OneWire), "OneWireError": OneWireError}
