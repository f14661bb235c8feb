"""What the board's built-in types do otherwise than CPython's. Compiled firmware calls these."""

import array
import collections
import math
import sys
from collections.abc import Callable, ItemsView, Iterable, KeysView, ValuesView
from functools import partial
from operator import length_hint
from typing import Any

from ..mcu.heap import Heap
from ..runtimes.buffers import view
from ..runtimes.numbers import fit

_DEEPEST = 200  # calls of one function; a board's stack holds fewer
_WORD, _BLOCK = 4, 16  # the heap gives out whole blocks
_FEW_ITEMS = 16
_BYTES = (bytes, bytearray)
_UNORDERED = (dict, set, KeysView, ValuesView, ItemsView)  # which a loop may take items from
_BUFFERS = (bytearray, memoryview, array.array)

_NOT_IN_TEXT = (
    "capitalize casefold expandtabs format_map isalnum isascii isdecimal isidentifier isnumeric "
    "isprintable istitle ljust maketrans removeprefix removesuffix rjust swapcase title translate "
    "zfill"
)
_LACKING: dict[type, frozenset[str]] = {
    kind: frozenset(names.split())
    for kind, names in {
        str: _NOT_IN_TEXT,
        bytes: _NOT_IN_TEXT,
        bytearray: f"{_NOT_IN_TEXT} clear copy insert pop remove reverse",
        int: "as_integer_ratio bit_count bit_length",
        float: "as_integer_ratio is_integer",
        memoryview: "cast tobytes tolist",
        collections.OrderedDict: "move_to_end",
    }.items()
}
_CIRCUITPYTHON_HAS = ("bit_length", "cast")
_NO_KEYWORDS = frozenset("decode encode from_bytes replace rsplit split".split())
MAKERS = frozenset(("bytearray", "bytes", "list", "memoryview"))


def _as_bytes(value: object) -> Any:
    return value.encode() if isinstance(value, str) else value


def _to_bytes(
    number: int, length: int = 1, byteorder: object = "big", signed: object = False
) -> bytes:
    # MicroPython takes the sign from the number, and any order but "little" for "big".
    return number.to_bytes(length, "little" if byteorder == "little" else "big", signed=number < 0)


def _from_bytes(_: type, data: object, byteorder: object = "big", ignored: object = None) -> int:
    return int.from_bytes(_as_bytes(data), "little" if byteorder == "little" else "big")


def _starts(name: str, text: object, part: object, *span: int) -> bool:
    parts = tuple(map(_as_bytes, part if isinstance(part, tuple) else (part,)))
    return bool(getattr(_as_bytes(text), name)(parts, *span))


def _extend(buffer: bytearray, more: object) -> None:
    buffer.extend(_octets(more) if isinstance(more, list | tuple) else _as_bytes(more))


def _octets(values: Iterable[int]) -> list[int]:
    return [value & 0xFF for value in values]


def _format(template: bytes, *values: object, **named: object) -> bytes:
    return template.decode().format(*values, **named).encode()


def _decode(data: bytes, encoding: str = "", errors: str = "") -> str:
    return data.decode()  # UTF-8 and strict, whatever is asked


def _encode(text: str, encoding: str = "", errors: str = "") -> bytes:
    return text.encode()


_SHARED: dict[tuple[type, str], Callable[..., object]] = {
    (str, "encode"): _encode,
    (bytes, "format"): _format,
    **{(kind, "decode"): _decode for kind in _BYTES},
    **{
        (kind, name): partial(_starts, name)
        for kind in _BYTES
        for name in ("startswith", "endswith")
    },
}
_MICROPYTHON: dict[tuple[type, str], Callable[..., object]] = {
    (int, "to_bytes"): _to_bytes,
    (bool, "to_bytes"): _to_bytes,
    (type, "from_bytes"): _from_bytes,
    (bytearray, "extend"): _extend,
    (bytearray, "append"): lambda buffer, value: buffer.append(value & 0xFF),
}
METHODS = _NO_KEYWORDS.union(*_LACKING.values(), (name for _, name in (*_SHARED, *_MICROPYTHON)))
_PLAIN = frozenset((*_LACKING, bool, list, type))


class BuiltinQuirks:
    def __init__(self, micropython: bool, heap: Heap) -> None:
        self._micropython, self._heap = micropython, heap
        self._own = _SHARED | (_MICROPYTHON if micropython else {})
        self._own[list, "extend"] = self._extend_list
        self._makers: dict[type, Callable[..., object]] = {
            bytearray: self._bytearray,
            bytes: partial(self._make, bytes),
            list: self._list,
            memoryview: _memoryview,
        }

    def helpers(self) -> dict[str, object]:
        return {
            "__method__": self._method,
            "__maker__": self._maker,
            "__times__": self._times,
            "__on_heap__": self._on_heap,
            "__counter__": lambda function: _count if function is range else function,
            "__snapshot__": lambda items: list(items) if isinstance(items, _UNORDERED) else items,
            "__plus__": _plus,
            "__plus_in_place__": _plus_in_place,
            "__percent__": _percent,
            "__haystack__": _haystack,
            "__stepped__": _stepped,
            "__cells__": _cells,
            "__named__": _named,
            "__deeper__": _deeper,
        }

    def _method(self, owner: object, name: str) -> object:
        kind = type(owner)
        if kind is list and name != "extend":
            return getattr(owner, name)
        if kind not in _PLAIN or (kind is type and owner is not int):
            return getattr(owner, name)
        if name in _LACKING.get(kind, ()) and (self._micropython or name not in _CIRCUITPYTHON_HAS):
            raise AttributeError(f"'{kind.__name__}' object has no attribute '{name}'")
        own = self._own.get((kind, name))
        method = partial(own, owner) if own else getattr(owner, name)
        if name in _NO_KEYWORDS and (self._micropython or name != "from_bytes"):
            return partial(_without_keywords, method)
        return method

    def _maker(self, kind: object) -> object:
        return self._makers.get(kind, kind) if type(kind) is type else kind

    def _make(self, kind: type, source: object = b"", *more: object, **keywords: object) -> object:
        if isinstance(source, int):
            self._heap.allocate(source)
        elif isinstance(source, str) and (more or keywords):
            source = source.encode()
        elif hasattr(source, "__buffer__"):
            source = view(source)
        made = kind(source)
        self._heap.allocate(len(made))
        return made

    def _bytearray(self, source: Any = b"", *more: object, **keywords: object) -> object:
        numbers = isinstance(source, list | tuple | range) or hasattr(source, "__next__")
        cut = _octets(source) if numbers and self._micropython else source
        return self._make(bytearray, cut, *more, **keywords)

    def _list(self, items: Iterable[object] = (), /) -> list[object]:
        if isinstance(items, range):
            self._heap.allocate(len(items) * _WORD)
        return list(items)

    def _extend_list(self, items: list[object], more: Iterable[object], /) -> None:
        self._heap.allocate((len(items) + length_hint(more)) * _WORD)
        items.extend(more)

    def _on_heap(self, made: list[object]) -> list[object]:
        """The list that a comprehension made, with the lists, tuples and buffers in it."""
        if len(made) > _FEW_ITEMS:
            self._heap.allocate(_size(made) + sum(map(_size, {id(x): x for x in made}.values())))
        return made

    def _times(self, sequence: Any, times: Any) -> object:
        if isinstance(times, int) and isinstance(sequence, (*_BYTES, str, list, tuple)):
            each = _WORD if isinstance(sequence, list | tuple) else 1
            self._heap.allocate(len(sequence) * each * times)
        return sequence * times


def _size(value: object) -> int:
    """The least that a value takes of the heap, without what it refers to."""
    if not isinstance(value, list | tuple | bytearray):
        return 0
    content = len(value) * (1 if isinstance(value, bytearray) else _WORD)
    return -(-(content + 2 * _WORD) // _BLOCK) * _BLOCK


def _count(*bounds: Any) -> Iterable[object]:
    """A `for` over `range` is compiled to counting and comparing, so it takes floats too."""
    try:
        return range(*bounds)
    except TypeError:
        if not any(isinstance(bound, float) for bound in bounds[:2]):
            raise
    start, stop, step = (0, *bounds, 1) if len(bounds) == 1 else (*bounds, 1)[:3]
    return (start + step * turn for turn in range(math.ceil((stop - start) / step)))


def _without_keywords(
    function: Callable[..., object], /, *args: object, **keywords: object
) -> object:
    if keywords:
        raise TypeError("function doesn't take keyword arguments")
    return function(*args)


def _memoryview(source: Any) -> memoryview:
    try:
        return memoryview(source)
    except TypeError:
        return view(source)


def _plus(left: Any, right: Any) -> object:
    if type(right) is str and type(left) in _BYTES:
        return left + right.encode()
    return left + right


def _plus_in_place(left: Any, right: Any) -> object:
    if type(right) is str and type(left) in _BYTES:
        right = right.encode()
    left += right
    return left


def _percent(template: bytes, values: object) -> bytes:
    def text(value: object) -> object:
        return value.decode("latin-1") if isinstance(value, _BYTES) else value

    filled = tuple(map(_as_bytes, values if isinstance(values, tuple) else (values,)))
    return (template.decode("latin-1") % tuple(map(text, filled))).encode("latin-1")


class _Haystack(bytes):
    def __contains__(self, needle: object) -> bool:
        return super().__contains__(_as_bytes(needle))


def _haystack(container: Any) -> object:
    return _Haystack(container) if type(container) in _BYTES else container


def _stepped(sequence: object, step: object) -> object:
    if step not in (None, 1) and isinstance(sequence, (str, bytes, tuple, *_BUFFERS)):
        raise NotImplementedError("only slices with step=1 (aka None) are supported")
    return sequence


class _Cells:
    """A buffer that keeps the low bits of a number that is too large for it."""

    __slots__ = ("_buffer",)

    def __init__(self, buffer: Any) -> None:
        self._buffer = buffer

    def __getitem__(self, index: Any) -> object:
        return self._buffer[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        try:
            self._buffer[index] = value
        except (ValueError, OverflowError):
            self._buffer[index] = fit(value, memoryview(self._buffer).format)


def _cells(container: object) -> object:
    return _Cells(container) if isinstance(container, _BUFFERS) else container


def _named(name: str) -> Callable[[type], type]:
    def rename(made: type) -> type:
        made.__name__ = made.__qualname__ = name
        return made

    return rename


def _deeper() -> None:
    frame: Any = sys._getframe(1)
    code, depth = frame.f_code, 0
    while frame:
        depth += frame.f_code is code
        frame = frame.f_back
    if depth > _DEEPEST:
        raise RuntimeError("maximum recursion depth exceeded")
