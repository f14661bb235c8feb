"""Keeps a program that grows without end from taking the computer's memory. Only Linux can."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_LEAST = 4_000_000  # for the simulator itself


class MemoryCap:
    """While it is applied, the process may grow by `allowance` bytes in all."""

    def __init__(self, allowance: int) -> None:
        self._left = allowance
        self._usual: tuple[int, int] | None = None

    @contextmanager
    def applied(self) -> Iterator[None]:
        if sys.platform != "linux" or not (before := _data_bytes()):
            yield
            return
        import resource

        soft, hard = self._usual = resource.getrlimit(resource.RLIMIT_DATA)
        cap = before + self._left
        resource.setrlimit(resource.RLIMIT_DATA, (cap if soft < 0 else min(cap, soft), hard))
        try:
            yield
        finally:
            self.lift()
            self._left = max(self._left - (_data_bytes() - before), _LEAST)

    def lift(self) -> None:
        """So that there is room to tell of a MemoryError."""
        if self._usual:
            import resource

            resource.setrlimit(resource.RLIMIT_DATA, self._usual)
            self._usual = None


def _data_bytes() -> int:
    try:
        handle = os.open("/proc/self/statm", os.O_RDONLY)
    except OSError:
        return 0
    try:
        return int(os.read(handle, 200).split()[5]) * os.sysconf("SC_PAGESIZE")
    finally:
        os.close(handle)
