"""A board's streams, which files and `io` are built on."""

import io
from typing import Self

from ..buffers import view


class Stream:
    """Reads as text or as bytes, and takes either for a write."""

    def __init__(self, data: bytes, text: bool) -> None:
        self._data, self._text = io.BytesIO(data), text

    def read(self, size: int | None = -1, /) -> str | bytes:
        if not self._text or size is None or size < 0:
            return self._given(self._data.read(size))
        start = self._data.tell()
        text = self._data.read(4 * size).decode(errors="surrogateescape")[:size]
        self._data.seek(start + len(text.encode(errors="surrogateescape")))
        return text

    def readline(self, size: int | None = -1, /) -> str | bytes:
        return self._given(self._data.readline(size))

    def readlines(self) -> list[str | bytes]:
        return list(self)

    def readinto(self, buffer: object, size: int | None = None, /) -> int:
        return self._data.readinto(view(buffer)[:size])

    def write(self, data: object, /, *span: int) -> int:
        """`span` is a greatest length, or an offset and that."""
        offset, length = (0, *span)[-2:] if span else (0, None)
        return self._write(view(data)[offset:][:length])

    def seek(self, offset: int, whence: int = 0, /) -> int:
        return self._data.seek(offset, whence)

    def tell(self) -> int:
        return self._data.tell()

    def flush(self) -> None:
        pass

    def close(self) -> None:
        self._data.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> str | bytes:
        if line := self.readline():
            return line
        raise StopIteration

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _write(self, data: memoryview) -> int:
        return self._data.write(data)

    def _given(self, data: bytes) -> str | bytes:
        return data.decode(errors="surrogateescape") if self._text else data


class StringIO(Stream):
    def __init__(self, initial: object = "", /) -> None:
        super().__init__(b"" if isinstance(initial, int) else bytes(view(initial)), True)

    def getvalue(self) -> str | bytes:
        return self._given(self._data.getvalue())


class BytesIO(StringIO):
    def __init__(self, initial: object = b"", /) -> None:
        super().__init__(initial)
        self._text = False
