"""Buffers as a board's C code takes them: anything that has bytes, whatever its element type."""

from typing import Any


def view(buffer: Any) -> memoryview:
    """The bytes of a buffer, of a string, or of a fake that stands for a buffer."""
    try:
        return memoryview(buffer).cast("B")
    except TypeError:
        if isinstance(buffer, str):
            return memoryview(buffer.encode())
        if isinstance(buffer, memoryview):  # an empty or a strided one cannot be cast
            return memoryview(bytes(buffer))
        if hasattr(buffer, "__buffer__"):  # Python 3.11 does not look for this itself
            return view(buffer.__buffer__(0))
        raise TypeError("object with buffer protocol required") from None


def writable(buffer: object) -> memoryview:
    data = view(buffer)
    if data.readonly:
        raise TypeError("object with buffer protocol required")
    return data
