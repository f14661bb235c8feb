"""Made-up addresses for the firmware's buffers, the same in every run, and the bytes at them."""

import sys
from bisect import bisect_right

from ...values.errors import NotSimulated
from ..buffers import view
from ..runtime import Runtime
from ..unsimulated import explain

_RAM = 0x2000_0000
_BLOCK = 16  # the heap's alignment
_FEW = 64


class _AddressSpace:
    def __init__(self, _: Runtime) -> None:
        self._starts: list[int] = []  # ascending
        self._owners: list[object] = []
        self._by_id: dict[int, int] = {}
        self._limit = _FEW

    def start_of(self, owner: object) -> int:
        if id(owner) not in self._by_id:
            if len(self._owners) >= self._limit:
                self._forget_garbage()
            end = self._starts[-1] + len(view(self._owners[-1])) if self._starts else _RAM
            self._by_id[id(owner)] = start = end + _BLOCK - end % _BLOCK
            self._starts.append(start)
            self._owners.append(owner)
        return self._by_id[id(owner)]

    def find(self, address: int) -> memoryview | None:
        index = bisect_right(self._starts, address) - 1
        if index < 0:
            return None
        data, offset = view(self._owners[index]), address - self._starts[index]
        return data[offset:] if offset <= len(data) else None

    def _forget_garbage(self) -> None:
        # A bytearray cannot be referred to weakly. The list and the argument are two references.
        live = [n for n in range(len(self._owners)) if sys.getrefcount(self._owners[n]) > 2]
        self._starts = [self._starts[n] for n in live]
        self._owners = [self._owners[n] for n in live]
        self._by_id = dict(zip(map(id, self._owners), self._starts, strict=True))
        self._limit = 2 * len(live) + _FEW


def address_of(runtime: Runtime, buffer: object) -> int:
    data = view(buffer)
    whole = view(data.obj)
    offset = _host_address(data) - _host_address(whole) if 0 < len(data) < len(whole) else 0
    return runtime.once(_AddressSpace).start_of(data.obj) + offset


def view_at(runtime: Runtime, address: int, size: int | None = None) -> memoryview:
    """`size` bytes from `address` on, or all that are left of the buffer that it points into."""
    data = runtime.once(_AddressSpace).find(address)
    if data is None or len(data) < (size or 0):
        raise NotSimulated(explain(f"memory outside the program's buffers (at 0x{address:08X})"))
    return data[:size]


def _host_address(data: memoryview) -> int:
    import numpy

    return int(numpy.frombuffer(data, "B").ctypes.data)
