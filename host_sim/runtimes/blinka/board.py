"""Blinka's `board` for a Raspberry Pi 5."""

from ..runtime import Members, Runtime
from ..unsimulated import unsimulated
from . import busio
from .microcontroller import Pin, pin_module


def members(runtime: Runtime) -> Members:
    pin, buses = runtime.once(pin_module), runtime.once(busio.classes)
    return {
        **{name: each for name, each in vars(pin).items() if isinstance(each, Pin)},
        **unsimulated("board", "detector"),
        "board_id": "RASPBERRY_PI_5",
        "pin": pin,
        "I2C": lambda: buses["I2C"](pin.SCL, pin.SDA),
        "SPI": lambda: buses["SPI"](pin.SCLK, pin.MOSI, pin.MISO),
    }
