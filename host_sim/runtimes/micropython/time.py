"""MicroPython's `time`."""

import time
from collections.abc import Sequence

from ...host.overlay import ABSENT, host_only
from ...mcu.calendar import YEAR_2000, unix_time
from ...wires.clock import NS
from ..fake import Functions, call
from ..numbers import integer, single
from ..runtime import Members, Runtime

_PERIOD = 1 << 30


class Time(Functions):
    @property
    def _epoch(self) -> int:
        """The Unix time of the port's second 0."""
        return 0 if self._core.mcu.port == "rp2" else YEAR_2000

    @call("time.sleep")
    def sleep(self, seconds: float, /) -> None:
        self._core.sleep(int(single(1000 * single(seconds))) * 1_000_000)

    @call("time.sleep_ms")
    def sleep_ms(self, ms: int, /) -> None:
        self._core.sleep(integer(ms) * 1_000_000)

    @call("time.sleep_us")
    def sleep_us(self, us: int, /) -> None:
        self._core.sleep(integer(us) * 1000)

    @call("time.ticks_ms")
    def ticks_ms(self) -> int:
        return self._core.uptime // 1_000_000 % _PERIOD

    @call("time.ticks_us")
    def ticks_us(self) -> int:
        return self._core.uptime // 1000 % _PERIOD

    ticks_cpu = ticks_us

    def ticks_diff(self, ticks1: int, ticks2: int, /) -> int:
        return (integer(ticks1) - integer(ticks2) + _PERIOD // 2) % _PERIOD - _PERIOD // 2

    def ticks_add(self, ticks: int, delta: int, /) -> int:
        if abs(integer(delta)) >= _PERIOD // 2:
            raise OverflowError("ticks interval overflow")
        return (integer(ticks) + delta) % _PERIOD

    @call("time.gmtime")
    def gmtime(self, secs: int | None = None, /) -> tuple[int, ...]:
        secs = self._system.calendar.now_ns // NS - self._epoch if secs is None else integer(secs)
        return tuple(time.gmtime(self._epoch + secs))[:8]

    localtime = gmtime

    def mktime(self, local_time: Sequence[int], /) -> int:
        return unix_time(local_time) - self._epoch

    @call("time.time_ns")
    def time_ns(self) -> int:
        return self._system.calendar.now_ns // 1000 * 1000 - self._epoch * NS

    @call("time.time")
    def time(self) -> int:
        return self._system.calendar.now_ns // NS - self._epoch


def members(runtime: Runtime) -> Members:
    return {
        **host_only(time),
        "monotonic": ABSENT,
        "monotonic_ns": ABSENT,
        **Time(runtime).members(),
    }
