"""MicroPython's `framebuf`, which sets the same bytes as the real one."""

from typing import Any

from ...buffers import view, writable
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from . import shapes, surface
from .surface import Surface

# For each pixel of a filled rectangle, and for each pixel that is set by itself. Both are about
# what an emulated Pico takes, and are assumed for the other boards.
_FILL_NS, _PIXEL_NS = 80, 900
_FORMATS = "MONO_VLSB RGB565 GS4_HMSB MONO_HLSB MONO_HMSB GS2_HMSB GS8".split()


class FrameBuffer(Fake):
    """Display drivers subclass this, so it keeps clear of their names and calls no override."""

    @call("FrameBuffer")
    def __init__(
        self, buffer: object, width: int, height: int, format: int, stride: int = OMITTED, /
    ) -> None:
        self.__on = _surface(writable(buffer), width, height, format, stride)

    def __buffer__(self, flags: int, /) -> memoryview:
        return self.__on.data

    @call("FrameBuffer.fill")
    def fill(self, c: int, /) -> None:
        self.__fill(0, 0, self.__on.width, self.__on.height, c)

    @call("FrameBuffer.fill_rect")
    def fill_rect(self, x: int, y: int, w: int, h: int, c: int, /) -> None:
        self.__fill(x, y, w, h, c)

    @call("FrameBuffer.hline")
    def hline(self, x: int, y: int, w: int, c: int, /) -> None:
        self.__fill(x, y, w, 1, c)

    @call("FrameBuffer.vline")
    def vline(self, x: int, y: int, h: int, c: int, /) -> None:
        self.__fill(x, y, 1, h, c)

    @call("FrameBuffer.rect")
    def rect(self, x: int, y: int, w: int, h: int, c: int, f: bool = False, /) -> None:
        sides = (x, y, w, 1), (x, y + h - 1, w, 1), (x, y, 1, h), (x + w - 1, y, 1, h)
        for part in [(x, y, w, h)] if f else sides:
            self.__fill(*part, c)

    @call("FrameBuffer.pixel")
    def pixel(self, x: int, y: int, c: int = OMITTED, /) -> int | None:
        on, x, y = self.__on, integer(x), integer(y)
        if 0 <= x < on.width and 0 <= y < on.height:
            if c is OMITTED:
                return on.get(x, y)
            on.put(x, y, integer(c))
        return None

    @call("FrameBuffer.line")
    def line(self, x1: int, y1: int, x2: int, y2: int, c: int, /) -> None:
        self.__spend(shapes.line(self.__on, *map(integer, (x1, y1, x2, y2, c))))

    @call("FrameBuffer.ellipse")
    def ellipse(
        self, x: int, y: int, xr: int, yr: int, c: int, f: bool = False, m: int = 0xF, /
    ) -> None:
        centre, radii = (integer(x), integer(y)), (integer(xr), integer(yr))
        self.__spend(shapes.ellipse(self.__on, centre, radii, integer(c), bool(f), integer(m)))

    @call("FrameBuffer.poly")
    def poly(self, x: int, y: int, coords: Any, c: int, f: bool = False, /) -> None:
        numbers = [integer(number) for number in memoryview(coords)]
        corners = list(zip(numbers[::2], numbers[1::2], strict=False))
        if corners:
            origin = integer(x), integer(y)
            self.__spend(shapes.polygon(self.__on, origin, corners, integer(c), bool(f)))

    @call("FrameBuffer.text")
    def text(self, s: str | bytes, x: int, y: int, c: int = 1, /) -> None:
        if not isinstance(s, str | bytes):
            raise TypeError(f"can't convert {type(s).__name__!r} object to str implicitly")
        string = bytes(view(s)).partition(b"\0")[0]
        self.__spend(shapes.text(self.__on, string, integer(x), integer(y), integer(c)))

    @call("FrameBuffer.blit")
    def blit(self, fbuf: object, x: int, y: int, key: int = -1, palette: object = None, /) -> None:
        source, colours = self.__source(fbuf), None if palette is None else self.__source(palette)
        self.__spend(shapes.blit(self.__on, source, integer(x), integer(y), integer(key), colours))

    @call("FrameBuffer.scroll")
    def scroll(self, xstep: int, ystep: int, /) -> None:
        self.__spend(shapes.scroll(self.__on, integer(xstep), integer(ystep)))

    def __fill(self, *numbers: int) -> None:
        self.__spend(self.__on.fill(*map(integer, numbers)), _FILL_NS)

    def __spend(self, pixels: int, each_ns: int = _PIXEL_NS) -> None:
        self._core.clock.advance(pixels * each_ns)

    @staticmethod
    def __source(given: object) -> Surface:
        if isinstance(given, FrameBuffer):
            return given.__on
        if not isinstance(given, tuple | list):
            raise TypeError(f"object {type(given).__name__!r} isn't a tuple or list")
        if len(given) not in (4, 5):
            raise ValueError("expected (buffer, width, height, format[, stride])")
        return _surface(view(given[0]), *given[1:])


def _surface(
    data: memoryview, width: int, height: int, layout: int, stride: int = OMITTED
) -> Surface:
    numbers = width, height, layout, width if stride is OMITTED else stride
    return surface.surface(data, *map(integer, numbers))


def members(runtime: Runtime) -> Members:
    bound = runtime.bind(FrameBuffer, "framebuf.FrameBuffer")

    def one_bit(buffer: object, width: int, height: int, stride: int = OMITTED, /) -> FrameBuffer:
        return bound(buffer, width, height, surface.MONO_VLSB, stride)

    formats = {name: getattr(surface, name) for name in _FORMATS}
    return {**formats, "MVLSB": surface.MONO_VLSB, "FrameBuffer": bound, "FrameBuffer1": one_bit}
