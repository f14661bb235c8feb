"""MicroPython's `uctypes` on a 32-bit board, over the program's own buffers.

A field is described by an integer that has its type in the top bits of 31, and its offset below.
"""

from collections.abc import Mapping
from contextlib import suppress
from struct import calcsize, pack, unpack
from typing import Any

from ...values.errors import NotSimulated
from ..fake import Fake, Functions
from ..numbers import OMITTED, integer
from ..runtime import Members, Runtime
from .addresses import address_of, view_at

LITTLE_ENDIAN, BIG_ENDIAN, NATIVE = range(3)
BF_POS, BF_LEN = 17, 22
_SCALARS = (
    "UINT8 INT8 UINT16 INT16 UINT32 INT32 UINT64 INT64 "
    "BFUINT8 BFINT8 BFUINT16 BFINT16 BFUINT32 BFINT32 FLOAT32 FLOAT64"
).split()
_CODES = "BbHhIiQqBBHHIIfd"  # of each scalar, for `struct`
_UINT8, _UINT32, _BIT_FIELDS = 0, 4, range(8, 14)
_C_NAMES = {"SHORT": "INT16", "INT": "INT32", "LONG": "INT32", "LONGLONG": "INT64"}
_STRUCT, _PTR, _ARRAY = range(3)
_SCALAR_BITS, _AGGREGATE_BITS = 4, 2
_MALFORMED = "syntax error in uctypes descriptor"


def _tag(kind: int, bits: int) -> int:
    """The top bit is the sign, as in one of the board's small integers."""
    return (kind << 31 - bits ^ 1 << 30) - (1 << 30)


def _untag(word: object, bits: int) -> tuple[int, int]:
    if not isinstance(word, int):
        raise TypeError(_MALFORMED)
    return divmod(word % (1 << 31), 1 << 31 - bits)


def _scalar(word: object) -> tuple[int, int]:
    """Its type and its offset."""
    kind, offset = _untag(word, _SCALAR_BITS)
    return kind, offset % (1 << BF_POS) if kind in _BIT_FIELDS else offset


def _aggregate(field: object) -> tuple[int, int]:
    if not isinstance(field, tuple) or len(field) not in (2, 3):
        raise TypeError(_MALFORMED)
    return _untag(field[0], _AGGREGATE_BITS)


def _width(kind: int) -> int:
    return calcsize(_CODES[kind])


class _Measure:
    """The size of a descriptor. The native layout pads to the widest scalar met so far."""

    def __init__(self, layout: int) -> None:
        self._layout, self._widest = layout, 1

    def size(self, descriptor: object) -> int:
        if isinstance(descriptor, int):
            raise TypeError("can't unambiguously get sizeof scalar")
        if not isinstance(descriptor, Mapping):
            return self._aggregate_size(descriptor)
        end = max(map(self._end, descriptor.values()), default=0)
        return end + -end % self._widest if self._layout == NATIVE else end

    def _end(self, field: object) -> int:
        if isinstance(field, int):
            kind, offset = _scalar(field)
            return offset + self._scalar_size(kind)
        return _aggregate(field)[1] + self._aggregate_size(field)

    def _aggregate_size(self, field: Any) -> int:
        kind = _aggregate(field)[0]
        if kind != _ARRAY:
            return self._scalar_size(_UINT32) if kind == _PTR else self.size(field[1])
        element, count = _untag(field[1], _SCALAR_BITS)
        return count * (self._scalar_size(element) if len(field) == 2 else self.size(field[2]))

    def _scalar_size(self, kind: int) -> int:
        self._widest = max(self._widest, _width(kind))
        return _width(kind)


class Struct(Fake):
    def __init__(self, addr: int, descriptor: object, layout_type: int = NATIVE, /) -> None:
        keep = None  # a pointer keeps a buffer alive on the board too
        with suppress(NotSimulated):  # registers may be described, as long as they are not used
            keep = view_at(self._runtime, integer(addr)).obj
        vars(self).update(_at=addr, _descriptor=descriptor, _layout=layout_type, _keep=keep)

    def __repr__(self) -> str:
        fields = isinstance(self._descriptor, Mapping)
        kind = _STRUCT if fields else _aggregate(self._descriptor)[0]
        return f"<struct {('STRUCT', 'PTR', 'ARRAY')[kind]} {self._at:x}>"

    def __buffer__(self, flags: int, /) -> memoryview:
        return view_at(self._runtime, self._at, _Measure(self._layout).size(self._descriptor))

    def __bytes__(self) -> bytes:
        return bytes(self.__buffer__(0))

    def __int__(self) -> int:
        if isinstance(self._descriptor, Mapping) or _aggregate(self._descriptor)[0] != _PTR:
            raise TypeError("can't convert struct to int")
        return int(self._load(_UINT32, self._at, NATIVE))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        field = self._field(name)
        if isinstance(field, int):
            kind, offset = _scalar(field)
            value = self._load(kind, self._at + offset, self._layout)
            if kind in _BIT_FIELDS:
                position, mask = _bits(field)
                return (value & mask) >> position
            return value
        kind, offset = _aggregate(field)
        if kind == _ARRAY and len(field) == 2:
            element, count = _untag(field[1], _SCALAR_BITS)
            if element == _UINT8:
                return view_at(self._runtime, self._at + offset, count)
        return type(self)(self._at + offset, field[1] if kind == _STRUCT else field, self._layout)

    def __setattr__(self, name: str, value: object) -> None:
        field = self._field(name)
        kind, offset = _scalar(field)
        if kind in _BIT_FIELDS:
            position, mask = _bits(field)
            old = self._load(kind, self._at + offset, self._layout)
            value = old & ~mask | integer(value) << position & mask
        self._store(kind, self._at + offset, value)

    def __getitem__(self, index: int) -> Any:
        element, address = self._element(index)
        if not isinstance(element, int):
            return type(self)(address, element, self._layout)
        pointer = _aggregate(self._descriptor)[0] == _PTR  # what it points to is always native
        return self._load(element, address, NATIVE if pointer else self._layout)

    def __setitem__(self, index: int, value: object) -> None:
        element, address = self._element(index)
        if not isinstance(element, int):
            raise TypeError("'struct' object doesn't support item assignment")
        if _aggregate(self._descriptor)[0] == _ARRAY:  # the board drops a store through a pointer
            self._store(element, address, value)

    def _field(self, name: str) -> Any:
        if not isinstance(self._descriptor, Mapping):
            raise TypeError("struct: no fields")
        return self._descriptor[name]

    def _element(self, index: int) -> tuple[Any, int]:
        """A scalar's type or a descriptor, and its address."""
        if not isinstance(self._descriptor, tuple):
            raise TypeError("struct: can't index")
        start, element = self._at, self._descriptor[-1]
        if _aggregate(self._descriptor)[0] == _PTR:
            start = int(self)
        elif index >= _untag(self._descriptor[1], _SCALAR_BITS)[1]:
            raise IndexError("struct: index out of range")
        if isinstance(element, int):
            kind = _untag(element, _SCALAR_BITS)[0]
            return kind, start + index * _width(kind)
        return element, start + index * _Measure(self._layout).size(element)

    def _load(self, kind: int, address: int, layout: int) -> Any:
        return unpack(_order(layout) + _CODES[kind], view_at(self._runtime, address, _width(kind)))[
            0
        ]

    def _store(self, kind: int, address: int, value: object) -> None:
        code, size = _CODES[kind], _width(kind)
        if code not in "fd":
            code, value = code.upper(), integer(value) % 256**size
        view_at(self._runtime, address, size)[:] = pack(_order(self._layout) + code, value)


def _order(layout: int) -> str:
    return ">" if layout == BIG_ENDIAN else "<"


def _bits(field: int) -> tuple[int, int]:
    """The position of a bit field, and its mask."""
    position, length = field >> BF_POS & 31, field >> BF_LEN & 31
    return position, (1 << length) - 1 << position


class _Module(Functions):
    def addressof(self, obj: object, /) -> int:
        return obj._at if isinstance(obj, Struct) else address_of(self._runtime, obj)

    def bytes_at(self, addr: int, size: int, /) -> bytes:
        return bytes(view_at(self._runtime, addr, size))

    def bytearray_at(self, addr: int, size: int, /) -> memoryview | bytearray:
        data = view_at(self._runtime, addr, size)
        # This is how a font in a bytes object gets into a FrameBuffer, which must be writable.
        return bytearray(data) if data.readonly else data

    def sizeof(self, struct: object, layout_type: int = OMITTED, /) -> int:
        if isinstance(struct, bytearray | memoryview):
            return len(struct)
        if not isinstance(struct, Struct):
            return _Measure(NATIVE if layout_type is OMITTED else layout_type).size(struct)
        if layout_type is not OMITTED:
            raise TypeError("a struct has its own layout")
        return _Measure(struct._layout).size(struct._descriptor)


def members(runtime: Runtime) -> Members:
    types = {name: _tag(kind, _SCALAR_BITS) for kind, name in enumerate(_SCALARS)}
    return {
        **_Module(runtime).members(),
        **types,
        **{sign + c: types[sign + name] for c, name in _C_NAMES.items() for sign in ("", "U")},
        **{"LITTLE_ENDIAN": LITTLE_ENDIAN, "BIG_ENDIAN": BIG_ENDIAN, "NATIVE": NATIVE},
        **{"PTR": _tag(_PTR, _AGGREGATE_BITS), "ARRAY": _tag(_ARRAY, _AGGREGATE_BITS)},
        **{"VOID": types["UINT8"], "BF_POS": BF_POS, "BF_LEN": BF_LEN},
        "struct": runtime.bind(Struct, "uctypes.struct"),
    }
