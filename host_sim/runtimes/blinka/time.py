"""CPython's `time` on virtual time."""

import time
from time import struct_time
from typing import Any

from ...wires.clock import NS, to_ns
from ..fake import Functions, call
from ..runtime import Members, Runtime

_TIMER_SLACK_NS = 50_000  # Linux's default: no sleep is shorter


class Time(Functions):
    @call("time.sleep")
    def sleep(self, seconds: float, /) -> None:
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        self._core.sleep(to_ns(seconds) + _TIMER_SLACK_NS)

    @call("time.monotonic")
    def monotonic(self) -> float:
        return self._core.uptime / NS

    @call("time.monotonic_ns")
    def monotonic_ns(self) -> int:
        return self._core.uptime

    perf_counter, perf_counter_ns = monotonic, monotonic_ns

    def gmtime(self, secs: float | None = None, /) -> struct_time:
        return time.gmtime(self.time() if secs is None else secs)

    localtime = gmtime

    def strftime(self, format: str, t: Any = None, /) -> str:
        return time.strftime(format, t or self.gmtime())

    def ctime(self, secs: float | None = None, /) -> str:
        return time.asctime(self.gmtime(secs))

    @call("time.time_ns")
    def time_ns(self) -> int:
        return self._system.calendar.now_ns

    @call("time.time")
    def time(self) -> float:
        return self._system.calendar.now_ns / NS


def members(runtime: Runtime) -> Members:
    return Time(runtime).members()
