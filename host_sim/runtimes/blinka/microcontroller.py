"""Blinka's `microcontroller`, and the pins of a Raspberry Pi."""

from types import ModuleType

from ...mcu.pad import Pad
from ..runtime import Members, Runtime, new_module
from ..shared import adafruit
from .time import Time

_ALIASES = {
    **{"SDA": 2, "SCL": 3, "CE1": 7, "CE0": 8, "MISO": 9, "MOSI": 10, "SCLK": 11, "SCK": 11},
    **{"TXD": 14, "TX": 14, "RXD": 15, "RX": 15},
    **{"MISO_1": 19, "MOSI_1": 20, "SCLK_1": 21, "SCK_1": 21},
}


class Pin(adafruit.Pin):
    @property
    def id(self) -> int:
        return self._gpio


def pad_of(pin: object) -> Pad:
    if not isinstance(pin, Pin):
        raise AttributeError(f"{type(pin).__name__!r} object has no attribute 'id'")
    return adafruit.open_pad(pin)


def pin_module(runtime: Runtime) -> ModuleType:
    pin = runtime.bind(Pin, "microcontroller.Pin")
    pins = {f"D{gpio}": pin(gpio, str(gpio)) for gpio in sorted(runtime.mcu.gpios)}
    pins |= {name: pins[f"D{gpio}"] for name, gpio in _ALIASES.items()}
    return new_module("microcontroller.pin", {"Pin": pin, **pins})


def members(runtime: Runtime) -> Members:
    pin, sleep = runtime.once(pin_module), Time(runtime).sleep
    return {"Pin": pin.Pin, "pin": pin, "delay_us": lambda delay: sleep(delay / 1e6)}
