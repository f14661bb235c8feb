"""The NCP5008's REMOTE mode: a level is that many CLOCK pulses while CS is low."""

import sys
import time

from micropython import const

if False:
    from typing import Any, Callable

    Write = Callable[[bool], Any]

_OVERFLOW = const(8)  # this many pulses switch the chip off


def wait_for_power_on() -> None:
    # Twice the typical 100 us, which is all that the datasheet gives.
    if hasattr(time, "sleep_us"):
        time.sleep_us(200)
    else:
        time.sleep(0.002)  # CircuitPython's sleep may be a millisecond short


class Frames:
    def __init__(self, cs: "Write", clock: "Write") -> None:
        if sys.implementation.name == "cpython":
            from ._pi_pace import paced

            cs, clock = paced(cs), paced(clock)
        self._cs = cs
        self._clock = clock
        self._unfinished = False

    def send(self, level: int) -> None:
        if self._unfinished:
            # Raising CS would latch whatever the broken frame had counted.
            self._count(_OVERFLOW)
        self._unfinished = True
        self._count(level)
        self._unfinished = False

    def _count(self, pulses: int) -> None:
        clock = self._clock
        self._cs(False)
        for _ in range(pulses):
            clock(False)
            clock(True)
        self._cs(True)
