"""Only CPython is fast enough to outrun the NCP5008, and only it loads this."""

import time

if False:
    from typing import Any, Callable

_SHORTEST_NS = 250


def paced(write: "Callable[[bool], Any]") -> "Callable[[bool], Any]":
    def slowly(value: bool) -> None:
        write(value)
        end = time.perf_counter_ns() + _SHORTEST_NS
        while time.perf_counter_ns() < end:
            pass

    return slowly
