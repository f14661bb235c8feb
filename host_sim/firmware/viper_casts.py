"""Viper's casts. A pointer is a view of the buffer that it points into."""

from functools import partial
from typing import Literal

from ..runtimes.buffers import view
from ..runtimes.micropython.addresses import address_of, view_at
from ..runtimes.runtime import Runtime

_HALF, _MASK = 1 << 31, (1 << 32) - 1


def casts(runtime: Runtime) -> dict[str, object]:
    def as_uint(value: object) -> int:
        if isinstance(value, int):
            return value & _MASK
        if isinstance(value, float):
            raise TypeError("can't convert float to int")
        return 0 if value is None else address_of(runtime, value)

    def as_int(value: object) -> int:
        if type(value) is int and -_HALF <= value < _HALF:
            return value
        return (as_uint(value) ^ _HALF) - _HALF

    def pointer(code: Literal["B", "H", "i"], size: int, target: object) -> memoryview:
        data = (
            view_at(runtime, target & _MASK)
            if isinstance(target, int)
            else view(b"" if target is None else target)
        )
        return data[: len(data) - len(data) % size].cast(code)

    return {
        "bool": bool,
        "int": as_int,
        "uint": as_uint,
        "ptr": partial(pointer, "B", 1),
        "ptr8": partial(pointer, "B", 1),
        "ptr16": partial(pointer, "H", 2),
        "ptr32": partial(pointer, "i", 4),
    }
