"""CircuitPython's `time`."""

import time
from collections.abc import Sequence
from time import struct_time

from ...host.overlay import host_only
from ...mcu.calendar import unix_time
from ...wires.clock import NS
from ..fake import Functions, call
from ..numbers import single
from ..runtime import Members, Runtime
from ..shared.ticks import TICK_HZ, milliseconds, ticks

_TAG_BITS = 2  # a float shares its word with the object tag


class Time(Functions):
    @call("time.sleep")
    def sleep(self, seconds: float, /) -> None:
        whole_ms = int(single(1000 * single(seconds) + 0.5))
        if whole_ms < 0:
            raise ValueError("seconds must be >= 0")
        # The start and the length are both rounded down to a tick, so it can return early.
        end = ticks(self._core) + whole_ms * TICK_HZ // 1000
        self._core.sleep(-(-end * NS // TICK_HZ) - self._core.uptime)

    @call("time.monotonic")
    def monotonic(self) -> float:
        return single(single(milliseconds(self._core)) / 1000, _TAG_BITS)

    @call("time.monotonic_ns")
    def monotonic_ns(self) -> int:
        return ticks(self._core) * NS // TICK_HZ

    @call("time.localtime")
    def localtime(self, secs: int | None = None, /) -> struct_time:
        return time.gmtime(self._system.calendar.now_ns // NS if secs is None else secs)

    def mktime(self, t: Sequence[int], /) -> int:
        return unix_time(t)

    @call("time.time")
    def time(self) -> int:
        return self._system.calendar.now_ns // NS


def members(runtime: Runtime) -> Members:
    return {**host_only(time), **Time(runtime).members(), "struct_time": struct_time}
