"""Where each pixel of a frame buffer lies in its bytes, for each of the seven formats."""

import struct
from collections.abc import Sequence
from functools import cache

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)
_LARGEST = 0xFFFF


class Surface:
    """`get`, `put`, `row`, `put_row` and `_fill` trust their coordinates; the others clip."""

    def __init__(self, data: memoryview, width: int, height: int, stride: int) -> None:
        self.data, self.width, self.height, self.stride = data, width, height, stride

    def get(self, x: int, y: int) -> int:
        raise NotImplementedError

    def put(self, x: int, y: int, colour: int) -> None:
        raise NotImplementedError

    def row(self, left: int, right: int, y: int) -> Sequence[int]:
        return [self.get(x, y) for x in range(left, right)]

    def put_row(self, left: int, y: int, colours: Sequence[int]) -> None:
        for x, colour in enumerate(colours, left):
            self.put(x, y, colour)

    def plot(self, x: int, y: int, colour: int) -> None:
        if 0 <= x < self.width and 0 <= y < self.height:
            self.put(x, y, colour)

    def fill(self, x: int, y: int, width: int, height: int, colour: int) -> int:
        """Returns the number of pixels that were on the surface."""
        left, right = max(x, 0), min(x + width, self.width)
        top, bottom = max(y, 0), min(y + height, self.height)
        if left >= right or top >= bottom:
            return 0
        self._fill(left, right, top, bottom, colour)
        return (right - left) * (bottom - top)

    def _fill(self, left: int, right: int, top: int, bottom: int, colour: int) -> None:
        raise NotImplementedError

    def _require(self, size: int) -> None:
        if size > len(self.data):
            raise ValueError(f"the buffer has {len(self.data)} bytes, and the frame needs {size}")


class _Whole(Surface):
    """A pixel is one byte, or two with the low one first."""

    def __init__(self, data: memoryview, width: int, height: int, stride: int, size: int) -> None:
        super().__init__(data, width, height, stride)
        used = ((height - 1) * stride + width) * size
        self._require(used)
        self._size, self._mask, self._code = size, 256**size - 1, "BH"[size - 1]
        self._pixels = data[:used].cast("H") if size == 2 else data

    def get(self, x: int, y: int) -> int:
        return self._pixels[y * self.stride + x]

    def put(self, x: int, y: int, colour: int) -> None:
        self._pixels[y * self.stride + x] = colour & self._mask

    def row(self, left: int, right: int, y: int) -> Sequence[int]:
        return self._pixels[y * self.stride + left : y * self.stride + right].tolist()

    def put_row(self, left: int, y: int, colours: Sequence[int]) -> None:
        if max(colours) > self._mask:
            colours = [colour & self._mask for colour in colours]
        start = (y * self.stride + left) * self._size
        struct.pack_into(f"<{len(colours)}{self._code}", self.data, start, *colours)

    def _fill(self, left: int, right: int, top: int, bottom: int, colour: int) -> None:
        size, step = self._size, self.stride * self._size
        line = (colour & self._mask).to_bytes(size, "little") * (right - left)
        for start in range(top * step + left * size, bottom * step, step):
            self.data[start : start + len(line)] = line


class _Packed(Surface):
    """A byte holds several pixels of one row; `shifts` has the place of each, from the left."""

    def __init__(
        self, data: memoryview, width: int, height: int, stride: int, shifts: Sequence[int]
    ) -> None:
        super().__init__(data, width, height, stride)
        self._shifts, self._count = shifts, len(shifts)
        self._step = -(-stride // self._count)
        self._mask = (1 << 8 // self._count) - 1
        self._require((height - 1) * self._step - (-width // self._count))

    def get(self, x: int, y: int) -> int:
        byte, place = divmod(x, self._count)
        return self.data[y * self._step + byte] >> self._shifts[place] & self._mask

    def put(self, x: int, y: int, colour: int) -> None:
        byte, place = divmod(x, self._count)
        at, shift = y * self._step + byte, self._shifts[place]
        self.data[at] = self.data[at] & ~(self._mask << shift) | self._value(colour) << shift

    def _value(self, colour: int) -> int:
        return bool(colour) if self._mask == 1 else colour & self._mask

    def _fill(self, left: int, right: int, top: int, bottom: int, colour: int) -> None:
        pattern = sum(self._value(colour) << shift for shift in self._shifts)
        first, last = -(-left // self._count), right // self._count  # the bytes filled whole
        if first < last:
            line = bytes([pattern]) * (last - first)
            for start in range(top * self._step + first, bottom * self._step, self._step):
                self.data[start : start + len(line)] = line
        ends = (*range(left, first * self._count), *range(last * self._count, right))
        for x in range(left, right) if first >= last else ends:
            byte, place = divmod(x, self._count)
            column = slice(top * self._step + byte, bottom * self._step, self._step)
            _overwrite(self.data[column], self._mask << self._shifts[place], pattern)


class _Pages(Surface):
    """A byte holds eight pixels of one column, the top one in its lowest bit."""

    def __init__(self, data: memoryview, width: int, height: int, stride: int) -> None:
        super().__init__(data, width, height, stride)
        self._require((height - 1) // 8 * stride + width)

    def get(self, x: int, y: int) -> int:
        return self.data[y // 8 * self.stride + x] >> y % 8 & 1

    def put(self, x: int, y: int, colour: int) -> None:
        at, bit = y // 8 * self.stride + x, 1 << y % 8
        self.data[at] = self.data[at] | bit if colour else self.data[at] & ~bit

    def _fill(self, left: int, right: int, top: int, bottom: int, colour: int) -> None:
        for page in range(top // 8, -(-bottom // 8)):
            mask = (1 << min(bottom - 8 * page, 8)) - (1 << max(top - 8 * page, 0))
            start = page * self.stride
            _overwrite(self.data[start + left : start + right], mask, 0xFF if colour else 0)


def _overwrite(data: memoryview, mask: int, pattern: int) -> None:
    """Give the bits `mask` of every byte the values that they have in `pattern`."""
    data[:] = bytes(data).translate(_overwritten(mask, pattern))


@cache
def _overwritten(mask: int, pattern: int) -> bytes:
    return bytes(byte & ~mask | pattern & mask for byte in range(256))


_SHIFTS = {
    MONO_HLSB: range(7, -1, -1),
    MONO_HMSB: range(8),
    GS2_HMSB: (0, 2, 4, 6),
    GS4_HMSB: (4, 0),
}


def surface(data: memoryview, width: int, height: int, layout: int, stride: int) -> Surface:
    if not (1 <= width <= stride <= _LARGEST and 1 <= height <= _LARGEST):
        raise ValueError(f"width, height and stride must be 1 to {_LARGEST}, and stride >= width")
    if layout == MONO_VLSB:
        return _Pages(data, width, height, stride)
    if layout in (GS8, RGB565):
        return _Whole(data, width, height, stride, 1 if layout == GS8 else 2)
    if layout in _SHIFTS:
        return _Packed(data, width, height, stride, _SHIFTS[layout])
    raise ValueError("invalid format")
