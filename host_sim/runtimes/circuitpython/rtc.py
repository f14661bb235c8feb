"""`rtc`, on the same calendar as `time`."""

import calendar
import time
from collections.abc import Sequence
from functools import partial
from time import struct_time
from typing import Any

from ...mcu.system import SystemController
from ...wires.clock import NS
from ..fake import Fake, call
from ..runtime import Members, Runtime


class RTC(Fake):
    calibration = 0

    @property
    @call("RTC.datetime")
    def datetime(self) -> struct_time:
        return time.gmtime(self._system.calendar.now_ns // NS)

    @datetime.setter
    @call("RTC.datetime")
    def datetime(self, fields: Sequence[int]) -> None:
        if len(fields) != 9:
            raise TypeError(f"function takes 9 positional arguments but {len(fields)} were given")
        self._system.calendar.now_ns = calendar.timegm(tuple(fields)) * NS


def set_time_source(system: SystemController, rtc: Any) -> None:
    """A board reads the source each time; here it is read once, and the calendar runs on."""
    system.calendar.now_ns = calendar.timegm(tuple(rtc.datetime)) * NS


def members(runtime: Runtime) -> Members:
    return {
        **runtime.classes("rtc", RTC),
        "set_time_source": partial(set_time_source, runtime.system),
    }
