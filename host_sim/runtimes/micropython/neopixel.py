"""`neopixel`."""

from collections.abc import Sequence
from typing import Any

from ..fake import Fake, call
from ..numbers import integer
from ..runtime import Members, Runtime
from .machine.pulses import send_bits

_WS2812_NS = (400, 850, 800, 450)  # high and low for a 0, and for a 1
# NeoPixel is Python on a board. For each byte, on an emulated Pico:
_SET_NS, _FILL_NS = 25_000, 7_000


class NeoPixel(Fake):
    ORDER = (1, 0, 2, 3)  # where red, green, blue and white go among a pixel's bytes

    def __init__(self, pin: Any, n: int, bpp: int = 3, timing: Any = 1) -> None:
        if isinstance(timing, int):
            timing = tuple(ns * (1 if timing else 2) for ns in _WS2812_NS)
        self.pin, self.n, self.bpp, self.timing = pin, n, bpp, timing
        self.buf = bytearray(n * bpp)
        pin.init(pin.OUT)

    def __len__(self) -> int:
        return self.n

    @call("NeoPixel[]")
    def __getitem__(self, index: int) -> tuple[int, ...]:
        return tuple(self.buf[index * self.bpp + place] for place in self.ORDER[: self.bpp])

    @call("NeoPixel[]")
    def __setitem__(self, index: int, colour: Sequence[int]) -> None:
        self._core.clock.advance(_SET_NS * self.bpp)
        for part, place in enumerate(self.ORDER[: self.bpp]):
            self.buf[index * self.bpp + place] = integer(colour[part]) & 0xFF

    @call("NeoPixel.fill")
    def fill(self, colour: Sequence[int]) -> None:
        self._core.clock.advance(_FILL_NS * len(self.buf))
        for part, place in enumerate(self.ORDER[: self.bpp]):
            self.buf[place :: self.bpp] = bytes([integer(colour[part]) & 0xFF]) * self.n

    @call("NeoPixel.write")
    def write(self) -> None:
        send_bits(self._core, self.pin, self.timing, self.buf)


def members(runtime: Runtime) -> Members:
    return runtime.classes("neopixel", NeoPixel)
