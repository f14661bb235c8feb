"""`displayio`. Its objects keep what they are given, and nothing is drawn."""

from array import array
from collections.abc import Iterator
from enum import Enum
from typing import Any

from ..fake import Fake, call
from ..runtime import Members, Runtime
from ..shared.file_system import FileSystem
from . import busdisplay, display_buses

Colorspace = Enum(
    "Colorspace",
    "RGB888 RGB565 RGB565_SWAPPED RGB555 RGB555_SWAPPED BGR565 BGR565_SWAPPED BGR555 "
    "BGR555_SWAPPED L8",
)


def _nothing(*_: object, **__: object) -> None:
    pass


class Layer:
    """Its settings go straight into the instance, past a subclass's properties, as in C."""

    x = y = 0
    hidden = False

    def __init__(self, *_: object, **settings: object) -> None:
        vars(self).update(settings)


class Group(Layer):
    scale = 1

    def __init__(self, *, scale: int = 1, x: int = 0, y: int = 0) -> None:
        super().__init__(scale=scale, x=x, y=y)
        self._layers_: list[Any] = []

    def append(self, layer: object) -> None:
        self._layers_.append(layer)

    def insert(self, index: int, layer: object) -> None:
        self._layers_.insert(index, layer)

    def index(self, layer: object) -> int:
        return self._layers_.index(layer)

    def pop(self, i: int = -1) -> object:
        return self._layers_.pop(i)

    def remove(self, layer: object) -> None:
        self._layers_.remove(layer)

    def sort(self, **order: Any) -> None:
        self._layers_.sort(**order)

    def __len__(self) -> int:
        return len(self._layers_)

    def __iter__(self) -> Iterator[object]:
        return iter(self._layers_)

    def __getitem__(self, index: int) -> object:
        return self._layers_[index]

    def __setitem__(self, index: int, layer: object) -> None:
        self._layers_[index] = layer

    def __delitem__(self, index: int) -> None:
        del self._layers_[index]


class _Grid:
    """Cells that are reached by a number or by (x, y)."""

    width: int
    height: int

    def _make_cells(self, width: int, height: int, value: int = 0) -> None:
        vars(self).update(width=width, height=height)
        self._columns_, self._cells_ = width, array("I", [value]) * (width * height)

    def _place(self, index: Any) -> int:
        return int(index[1] * self._columns_ + index[0] if isinstance(index, tuple) else index)

    def __getitem__(self, index: object) -> int:
        return self._cells_[self._place(index)]

    def __setitem__(self, index: object, value: int) -> None:
        self._cells_[self._place(index)] = value


class Bitmap(_Grid, Fake):
    dirty = deinit = _nothing

    def __init__(self, width: int, height: int, value_count: int) -> None:
        self.bits_per_value = 1 << (max(value_count - 1, 1).bit_length() - 1).bit_length()
        self._core.heap.allocate(width * height * self.bits_per_value // 8)
        self._make_cells(width, height)

    def fill(self, value: int) -> None:
        self._cells_ = array("I", [value]) * len(self._cells_)


class TileGrid(_Grid, Layer):
    flip_x = flip_y = transpose_xy = False

    def __init__(self, bitmap: Any, *, pixel_shader: object, **settings: Any) -> None:
        width, height = settings.get("width", 1), settings.get("height", 1)
        for side in ("width", "height"):
            settings[f"tile_{side}"] = settings.get(f"tile_{side}") or getattr(bitmap, side)
        super().__init__(bitmap=bitmap, pixel_shader=pixel_shader, **settings)
        self._make_cells(width, height, settings.get("default_tile", 0))

    def contains(self, touch_tuple: object) -> bool:
        return False


class Palette:
    def __init__(self, color_count: int, *, dither: bool = False) -> None:
        self.dither, self._colors = dither, [0] * color_count
        self._clear: set[int] = set()

    def __len__(self) -> int:
        return len(self._colors)

    def __getitem__(self, index: int) -> int:
        return self._colors[index]

    def __setitem__(self, index: int, color: Any) -> None:
        self._colors[index] = color if isinstance(color, int) else int.from_bytes(bytes(color[:3]))

    def make_transparent(self, palette_index: int) -> None:
        self._clear.add(palette_index)

    def make_opaque(self, palette_index: int) -> None:
        self._clear.discard(palette_index)

    def is_transparent(self, palette_index: int) -> bool:
        return palette_index in self._clear


class ColorConverter(Layer):
    make_transparent = make_opaque = _nothing

    def convert(self, color: int) -> int:
        return (color >> 8 & 0xF800) | (color >> 5 & 0x07E0) | (color >> 3 & 0x1F)


class OnDiskBitmap(Fake):
    @call("OnDiskBitmap")
    def __init__(self, file: Any) -> None:
        if isinstance(file, str):
            file = self._runtime.once(FileSystem).open(file, "rb")
        header = file.read(30)
        if header[:2] != b"BM":
            raise ValueError("Invalid BMP file")
        self.width, self.height = (
            abs(int.from_bytes(header[at : at + 4], "little", signed=True)) for at in (18, 22)
        )
        self.pixel_shader = Palette(256) if header[28] <= 8 else ColorConverter()


def bitmap_class(runtime: Runtime) -> type[Bitmap]:
    return runtime.bind(Bitmap, "displayio.Bitmap")


def members(runtime: Runtime) -> Members:
    buses = runtime.once(display_buses.classes)
    return {
        **{each.__name__: each for each in (Colorspace, Group, TileGrid, Palette, ColorConverter)},
        **runtime.classes("displayio", OnDiskBitmap),
        "Bitmap": runtime.once(bitmap_class),
        "CIRCUITPYTHON_TERMINAL": Group(),
        "release_displays": runtime.once(display_buses.Displays).release,
        # CircuitPython 10 has dropped these names, and most projects were written before it.
        "Display": runtime.once(busdisplay.members)["BusDisplay"],
        **{"FourWire": buses["FourWire"], "I2CDisplay": buses["I2CDisplayBus"]},
    }
