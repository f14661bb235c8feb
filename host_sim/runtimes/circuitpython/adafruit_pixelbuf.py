"""`adafruit_pixelbuf`, on which the pixel libraries stand."""

from typing import Any

import adafruit_pixelbuf

from ..runtime import Members, Runtime


class PixelBuf(adafruit_pixelbuf.PixelBuf):  # type: ignore[misc]
    """Adafruit's Python version, as lenient with colours as the one built into a board."""

    def __init__(
        self, size: int, *, header: Any = None, trailer: Any = None, **more: object
    ) -> None:
        ends = {"header": bytearray(header or b""), "trailer": bytearray(trailer or b"")}
        super().__init__(size, **ends, **more)

    def _parse_color(self, value: Any) -> object:
        if isinstance(value, int | float):
            return super()._parse_color(int(value) & 0xFFFFFF)
        colours = 3 if self._dotstar_mode else 4  # a DotStar's fourth number is its brightness
        parts = [int(part) & 0xFF for part in value[:colours]] + list(value[colours:])
        return super()._parse_color(parts if len(parts) > 4 else parts[: self._bpp])

    def _getitem(self, index: int) -> tuple[object, ...]:
        return tuple(super()._getitem(index))


def members(runtime: Runtime) -> Members:
    return {"PixelBuf": PixelBuf}
