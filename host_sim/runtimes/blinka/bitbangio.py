"""Blinka's `bitbangio`, which refuses on Linux."""

from ..runtime import Members, Runtime


def _no_bit_banging(*_: object, **__: object) -> None:
    raise NotImplementedError("For bitbangio on Linux, please use Adafruit_CircuitPython_BitbangIO")


def members(runtime: Runtime) -> Members:
    return dict.fromkeys(("I2C", "SPI"), _no_bit_banging)
