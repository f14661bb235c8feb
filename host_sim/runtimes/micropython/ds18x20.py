"""`ds18x20`. The sensor is there, and always reads the same."""

from ..runtime import Members, Runtime
from .onewire import OneWire

_CELSIUS = 20


class DS18X20:
    def __init__(self, onewire: OneWire) -> None:
        self.ow = onewire

    def scan(self) -> list[bytearray]:
        return self.ow.scan()

    def convert_temp(self) -> None:
        self.ow.select_rom(b"\0")

    def read_scratch(self, rom: object) -> bytearray:
        self.ow.select_rom(rom)
        self.ow.readinto(bytearray(10))
        scratch = (16 * _CELSIUS).to_bytes(2, "little") + b"\x4b\x46\x7f\xff\x0c\x10"
        return bytearray([*scratch, self.ow.crc8(scratch)])

    def write_scratch(self, rom: object, buf: object) -> None:
        self.ow.select_rom(rom)
        self.ow.write(buf)

    def read_temp(self, rom: object) -> float:
        return int.from_bytes(self.read_scratch(rom)[:2], "little") / 16


def members(runtime: Runtime) -> Members:
    return {"DS18X20": DS18X20}
