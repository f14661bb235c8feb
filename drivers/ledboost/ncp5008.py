"""The NCP5008 and NCP5009 in REMOTE mode: seven levels, counted in on CS and CLOCK."""

from micropython import const

from ._light import Light, check
from ._pin import output

if False:
    from typing import Any, Callable

_OVERFLOW = const(8)  # this many pulses switch the chip off
_POWER_ON_RESET_US = const(200)  # twice the typical figure, which is all the datasheet gives
_SHORTEST_NS = const(250)


def _paced(write: "Callable[[bool], Any]", now: "Callable[[], int]") -> "Callable[[bool], Any]":
    def slowly(value: bool) -> None:
        write(value)
        end = now() + _SHORTEST_NS
        while now() < end:
            pass

    return slowly


class NCP5008(Light):
    """`r_ref` is R1 in ohms. `local` is the pin on LOCAL, if it has one; it is held high."""

    def __init__(
        self, cs: "Any", clock: "Any", *, r_ref: float = 30_000, local: "Any" = None
    ) -> None:
        import sys
        import time

        super().__init__(7, cs, clock, local)
        self._r_ref: float = check("r_ref", r_ref, 19_000, 500_000)
        self._torn = False
        if hasattr(time, "sleep_us"):
            time.sleep_us(_POWER_ON_RESET_US)
        else:
            time.sleep(0.002)  # CircuitPython's sleep may be a millisecond short
        try:
            if local is not None:
                output(local, True, self._undo)
            self._clock = output(clock, True, self._undo)
            self._cs = output(cs, True, self._undo)
            if sys.platform == "linux" and hasattr(time, "perf_counter_ns"):
                # Only CPython is fast enough to outrun the chip.
                self._clock = _paced(self._clock, time.perf_counter_ns)
                self._cs = _paced(self._cs, time.perf_counter_ns)
            self.off()
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak, before any PHOTO current. The LEDs carry far less."""
        return 1240 * 746 * (self._level + 0.5) / self._r_ref if self._level else 0.0

    def _write(self, level: int) -> None:
        cs, clock = self._cs, self._clock
        if self._torn:
            # Raising CS would latch whatever the broken frame had counted.
            self._torn = False
            self._write(_OVERFLOW)
        try:
            cs(False)
            while level:
                clock(False)
                clock(True)
                level -= 1
            cs(True)
        except BaseException:
            self._torn = True
            raise


class NCP5009(NCP5008):
    """An NCP5008 with a PHOTO input, which dims the LEDs without the program's help."""
