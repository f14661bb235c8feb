"""`array` on a 32-bit board. MicroPython's keeps the low bits of what does not fit."""

import array
from typing import Any

from ..numbers import fit
from ..runtime import Members, Runtime
from .struct import ON_32_BITS


def members(runtime: Runtime) -> Members:
    heap, strict = runtime.core.heap, runtime.name == "circuitpython"

    def cut(values: Any, code: str) -> Any:
        return values if strict else [fit(value, code) for value in values]

    class Array(array.array):  # type: ignore[type-arg]
        def __new__(cls, typecode: str, source: object = (), /) -> "Array":
            code = typecode.translate(ON_32_BITS)
            size = array.array(code).itemsize
            if isinstance(source, bytes | bytearray):
                source = source[: len(source) - len(source) % size]
            else:
                if hasattr(source, "__len__"):
                    heap.allocate(len(source) * size)
                source = cut(source, code)
            made = super().__new__(cls, code, source)
            heap.allocate(len(made) * size)
            return made

        def append(self, value: object, /) -> None:
            super().append(*cut((value,), self.typecode))

    Array.__name__ = Array.__qualname__ = "array"
    return {"array": Array}
