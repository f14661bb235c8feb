"""`neopixel_write`, on which Adafruit's NeoPixel library stands."""

from ...mcu.pin_conflicts import warn_if_taken
from ..buffers import view
from ..fake import Functions, call
from ..runtime import Members, Runtime

_BYTE_NS = 10_000  # at 800 kHz


class NeopixelWrite(Functions):
    @call("neopixel_write")
    def neopixel_write(self, digitalinout: object, buf: object) -> None:
        pad = getattr(digitalinout, "_pad", None)
        if pad is None:
            kind = type(digitalinout).__name__
            raise TypeError(f"digitalinout must be of type DigitalInOut, not {kind}")
        warn_if_taken(self._core.circuit, pad.gpio, "the data line of pixels")
        self._core.clock.advance(len(view(buf)) * _BYTE_NS)
        pad.as_output(0)


def members(runtime: Runtime) -> Members:
    return NeopixelWrite(runtime).members()
