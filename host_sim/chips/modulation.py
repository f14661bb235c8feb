"""Finds flicker that a program makes itself, by changing a chip's setting over and over."""

import math
from collections import deque
from typing import NamedTuple

from ..power.flicker import LOWEST_HZ, Flicker
from ..power.stage import Totals
from ..wires.clock import NS

_MOST_STEPS = 16  # in one period
_JITTER = 0.25


class _Change(NamedTuple):
    time: int
    drive: object
    least: float  # of the LEDs' current, since the change before
    most: float


class Modulation:
    def __init__(self) -> None:
        self._changes: deque[_Change] = deque(maxlen=2 * _MOST_STEPS + 1)
        self._least, self._most = math.inf, -math.inf

    def see(self, totals: Totals) -> None:
        self._least, self._most = min(self._least, totals.led_min), max(self._most, totals.led_max)

    def changed(self, time: int, drive: object) -> None:
        self._changes.append(_Change(time, drive, self._least, self._most))
        self._least, self._most = math.inf, -math.inf

    def flicker(self, now: int) -> Flicker | None:
        """None unless the latest changes went round twice, and the next round is not overdue."""
        past = list(reversed(self._changes))
        for steps in range(2, (len(past) + 1) // 2):
            if any(past[n].drive != past[n + steps].drive for n in range(steps + 1)):
                continue
            period = past[0].time - past[steps].time
            before = past[steps].time - past[2 * steps].time
            alike = abs(period - before) < _JITTER * period
            if alike and now - past[0].time <= (1 + _JITTER) * period and period <= NS / LOWEST_HZ:
                least = min(change.least for change in past[:steps])
                most = max(change.most for change in past[:steps])
                return Flicker.between(least, most, 2 * NS / (period + before))
        return None
