"""`vectorio` and `bitmaptools`, which draw nothing."""

from enum import Enum

from ..runtime import Members, Runtime
from .displayio import Layer

_TOOLS = """
    alphablend arrayblit blit boundary_fill dither draw_circle draw_line draw_polygon fill_region
    readinto replace_color rotozoom
"""


class _Shape(Layer):
    color_index = 0

    @property
    def location(self) -> tuple[int, int]:
        return self.x, self.y

    @location.setter
    def location(self, place: tuple[int, int]) -> None:
        self.x, self.y = place

    def contains(self, x: int, y: int) -> bool:
        return False


def vectorio(runtime: Runtime) -> Members:
    return {name: type(name, (_Shape,), {}) for name in ("Circle", "Polygon", "Rectangle")}


def bitmaptools(runtime: Runtime) -> Members:
    return {
        **dict.fromkeys(_TOOLS.split(), lambda *_, **__: None),
        "BlendMode": Enum("BlendMode", "Normal Screen"),
        "DitherAlgorithm": Enum("DitherAlgorithm", "Atkinson FloydStenberg"),
    }
