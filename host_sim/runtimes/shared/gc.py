"""`gc`. The heap is the host's, so its figures are constants."""

from ..fake import Functions, call
from ..numbers import OMITTED, integer
from ..runtime import Members, Runtime

_HEAP_USED = 10_000  # assumed, and constant


class Gc(Functions):
    _threshold = -1
    _enabled = True

    @call("gc.collect")
    def collect(self) -> None:
        pass

    def enable(self) -> None:
        self._enabled = True

    def disable(self) -> None:
        self._enabled = False

    def isenabled(self) -> bool:
        return self._enabled

    @call("gc.mem_free")
    def mem_free(self) -> int:
        return self._core.heap.size // 4 * 3

    @call("gc.mem_alloc")
    def mem_alloc(self) -> int:
        return _HEAP_USED

    def threshold(self, amount: int = OMITTED) -> int | None:
        if amount is OMITTED:
            return self._threshold
        self._threshold = integer(amount)
        return None


def members(runtime: Runtime) -> Members:
    return Gc(runtime).members()
