"""`fontio`, and `terminalio` with the built-in font. Every glyph is blank."""

from collections import namedtuple

from ..runtime import Members, Runtime
from .displayio import Layer, bitmap_class

Glyph = namedtuple("Glyph", "bitmap tile_index width height dx dy shift_x shift_y")
_WIDTH, _HEIGHT = 6, 12


class BuiltinFont:
    def __init__(self, runtime: Runtime) -> None:
        self.bitmap = runtime.once(bitmap_class)(_WIDTH, _HEIGHT, 2)

    def get_bounding_box(self) -> tuple[int, int]:
        return _WIDTH, _HEIGHT

    def get_glyph(self, codepoint: int) -> Glyph:
        return Glyph(self.bitmap, 0, _WIDTH, _HEIGHT, 0, 0, _WIDTH, 0)


class Terminal(Layer):
    def write(self, text: str) -> int:
        return len(text)


def members(runtime: Runtime) -> Members:
    return {"Glyph": Glyph, "BuiltinFont": BuiltinFont, "FontProtocol": object}


def terminalio(runtime: Runtime) -> Members:
    return {"FONT": BuiltinFont(runtime), "Terminal": Terminal}
