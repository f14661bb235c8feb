"""`struct` on a 32-bit board. MicroPython's keeps the low bits of what does not fit."""

import re
import struct
from functools import lru_cache

from ..buffers import view
from ..fake import Functions
from ..numbers import fit
from ..runtime import Members, Runtime

_FIELD = re.compile(r"(\d*)(.)")
_CODES = "bBhHiIlLqQefdsxP"
ON_32_BITS = str.maketrans("lLP", "iII")


@lru_cache(maxsize=256)
def _layout(format: str | bytes) -> tuple[struct.Struct, str]:
    """The host's equivalent of a format, and the type of each value in it."""
    text = format.decode() if isinstance(format, bytes) else format
    order = text[:1] if text[:1] in "@=<>!" else ""
    fields = _FIELD.findall(text[len(order) :])
    if any(code not in _CODES for _, code in fields):
        raise ValueError("bad typecode")
    codes = (code * (1 if code == "s" else int(n or 1)) for n, code in fields if code != "x")
    return struct.Struct(text.translate(ON_32_BITS)), "".join(codes).translate(ON_32_BITS)


class Struct(Functions):
    @property
    def _strict(self) -> bool:
        """CircuitPython counts the values, and checks each one's range."""
        return self._runtime.name == "circuitpython"

    def calcsize(self, format: str, /) -> int:
        return _layout(format)[0].size

    def pack(self, format: str, /, *values: object) -> bytes:
        layout, codes = _layout(format)
        if not self._strict:
            missing = (b"" if code == "s" else 0 for code in codes[len(values) :])
            values = tuple(map(fit, (*values, *missing), codes))
        if len(values) != len(codes):
            raise ValueError(f"values length must be {len(codes)}")
        values = tuple(
            bytes(view(value)) if code == "s" else value
            for value, code in zip(values, codes, strict=True)
        )
        try:
            return layout.pack(*values)
        except struct.error as error:
            kind = TypeError if "required argument" in str(error) else OverflowError
            raise kind(str(error)) from None

    def pack_into(self, format: str, buffer: object, offset: int, /, *values: object) -> None:
        self._span(format, buffer, offset)[:] = self.pack(format, *values)

    def unpack(self, format: str, data: object, offset: int = 0, /) -> tuple[object, ...]:
        if self._strict and len(view(data)) != self.calcsize(format):
            raise RuntimeError("buffer size must match format")
        return self.unpack_from(format, data, offset)

    def unpack_from(self, format: str, buffer: object, offset: int = 0) -> tuple[object, ...]:
        return _layout(format)[0].unpack(self._span(format, buffer, offset))

    def _span(self, format: str, buffer: object, offset: int) -> memoryview:
        size = self.calcsize(format)
        span = view(buffer)[offset:][:size]
        if len(span) < size:
            raise (RuntimeError if self._strict else ValueError)("buffer too small")
        return span


def members(runtime: Runtime) -> Members:
    return Struct(runtime).members()
