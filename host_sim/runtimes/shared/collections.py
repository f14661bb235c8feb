"""A board's `collections`."""

import collections
from collections.abc import Iterable

from ..runtime import Members, Runtime


class deque(collections.deque[object]):
    """It always has a length. With `flags` 1 it raises when full, and drops nothing."""

    def __init__(self, iterable: Iterable[object], maxlen: int, flags: int = 0, /) -> None:
        super().__init__(iterable, maxlen)
        self._checks = flags & 1

    def append(self, item: object, /) -> None:
        if self._checks and len(self) == self.maxlen:
            raise IndexError("full")
        super().append(item)


def members(runtime: Runtime) -> Members:
    return {
        "OrderedDict": collections.OrderedDict,
        "namedtuple": collections.namedtuple,
        "deque": deque,
    }
