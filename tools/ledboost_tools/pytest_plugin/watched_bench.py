"""A bench that keeps what the plugin needs for its verdict: the crashes, and the lights' edges."""

import sys
from collections import deque
from functools import partial
from typing import Any

from host_sim import Bench, FirmwareError
from host_sim.wires import Net, Signal

from .crashes import Crash

_EDGES = 24  # of each chip
_BUS = ("sda", "scl")  # most of whose edges may be a display's; the timeline has the chip's writes


class WatchedBench(Bench):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.crashes: list[Crash] = []
        self.edges: dict[str, deque[tuple[float, str, Signal]]] = {}  # chip -> time, pin, signal
        for name, spec in self.board.chips.items():
            self.edges[name] = deque(maxlen=_EDGES)
            nets = self.sockets[name].pins
            for pin, gpio in spec.pins.items():
                if isinstance(gpio, int) and spec.PINS[pin].kind not in _BUS:
                    select = nets["cs"] if pin == "clock" else None
                    nets[pin].watch(partial(self._record, name, pin, select))

    def run_firmware(self, *args: Any, **options: Any) -> FirmwareError | None:
        for earlier in self.crashes:
            earlier.seen()
        error = super().run_firmware(*args, **options)
        if error is None:
            return None
        self.crashes.append(Crash(error, sys._getframe(1)))
        return self.crashes[-1].error

    def _record(self, chip: str, pin: str, select: Net | None, signal: Signal) -> None:
        # A clock may be shared, and is the chip's only while it is selected.
        if select is None or select.signal == 0:
            self.edges[chip].append((self.time, pin, signal))
