"""machine.RTC, on the same calendar as `time`."""

import time
from collections.abc import Sequence
from typing import ClassVar

from ....mcu.calendar import unix_time
from ....wires.clock import NS
from ...buffers import view
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime

_MEMORY_BYTES = 2048


class Rp2RTC(Fake):
    _step_ns = NS

    @call("RTC")
    def __init__(self) -> None:
        pass

    @call("RTC.datetime")
    def datetime(self, datetimetuple: Sequence[int] = OMITTED, /) -> tuple[int, ...] | None:
        if datetimetuple is not OMITTED:
            self._set(datetimetuple, hour_at=4)
            return None
        seconds, ns = divmod(self._system.calendar.now_ns // self._step_ns * self._step_ns, NS)
        now = time.gmtime(seconds)
        return (*now[:3], now.tm_wday, *now[3:6], ns // 1000)

    def _set(self, fields: Sequence[int], hour_at: int) -> None:
        if len(fields) != 8:
            raise ValueError(f"requested length 8 but object has length {len(fields)}")
        wanted = [integer(field) for field in (*fields[:3], *fields[hour_at : hour_at + 3])]
        self._system.calendar.now_ns = unix_time(wanted) * NS
        if self._step_ns < NS:
            self._system.calendar.now_ns += integer(fields[7]) * 1000


class Esp32RTC(Rp2RTC):
    _memory: ClassVar[bytearray]  # no reset clears it
    _step_ns = 1000

    @call("RTC.init")
    def init(self, datetime: Sequence[int], /) -> None:
        self._set(datetime, hour_at=3)

    @call("RTC.memory")
    def memory(self, data: object = OMITTED, /) -> bytes | None:
        if data is OMITTED:
            return bytes(self._memory)
        if len(view(data)) > _MEMORY_BYTES:
            raise ValueError("buffer too long")
        self._memory[:] = view(data)
        return None


def members(runtime: Runtime) -> Members:
    rtc = Rp2RTC if runtime.mcu.port == "rp2" else Esp32RTC
    return {"RTC": runtime.bind(rtc, "machine.RTC", _memory=bytearray())}
