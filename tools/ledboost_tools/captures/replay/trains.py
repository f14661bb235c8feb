"""Regular pulses in a capture, joined into the PWM that made them."""

import math
from collections.abc import Generator, Iterable, Iterator

from host_sim.chips import LONGEST_PERIOD_NS
from host_sim.wires import NS, Pwm

from ..reader import Change

LEAST_PULSES = 4
_JITTER = 0.001  # of a period, on top of the sampling's
_OFF_BEAT = 0.05  # of a period: pulses of changing width that keep the beat so well are PWM too


class _Train:
    """Pulses of one width whose rising edges lie on one grid."""

    def __init__(self, rise: int, fall: int, resolution: float) -> None:
        self._first_pulses = [(rise, fall)]
        self._count = 1
        self._start = self._rise = rise
        self._fall = fall
        self._resolution = resolution + 1  # times are rounded to whole ns
        self._lit = self._narrowest = self._widest = fall - rise
        self._shortest, self._longest = 0.0, math.inf  # the periods that fit every edge

    def take(self, rise: int, fall: int) -> bool:
        span, width = rise - self._start, fall - rise
        slack = self._resolution + _JITTER * span / self._count
        shortest = max(self._shortest, (span - slack) / self._count)
        longest = min(self._longest, (span + slack) / self._count, LONGEST_PERIOD_NS)
        narrowest, widest = min(self._narrowest, width), max(self._widest, width)
        if shortest > longest or widest - narrowest > slack or widest >= span / self._count:
            return False
        self._shortest, self._longest = shortest, longest
        self._narrowest, self._widest = narrowest, widest
        self._rise, self._fall = rise, fall
        self._count += 1
        self._lit += width
        if self._count < LEAST_PULSES:
            self._first_pulses.append((rise, fall))
        return True

    def emit(
        self, channel: int, until: int, beat: float, last: bool = False
    ) -> Generator[Change, None, float]:
        """`until` is when the channel next moves, or, after the `last` train, the capture ends.

        `beat` is the period of the PWM that ran up to this train, or 0. The next is returned.
        """
        span, width = self._rise - self._start, self._lit / self._count
        period = span / (self._count - 1) if span else beat
        slack = _OFF_BEAT * period + self._resolution
        runs_on = until - self._rise <= period + slack
        # A runt, as where the duty is changed in mid-period, is no period of any PWM.
        whole = runs_on and (last or until - self._rise >= period - slack)
        keeps_beat = whole and width < period and abs(period - beat) <= slack < beat
        if self._count < LEAST_PULSES and not keeps_beat:
            for rise, fall in self._first_pulses:
                yield from ((rise, channel, 1), (fall, channel, 0))
            return 0.0
        yield self._start, channel, Pwm(NS / period, width / period, self._start)
        if not runs_on:
            yield self._fall, channel, 0
        return period if runs_on else 0.0


def join_pulses(changes: Iterable[Change], resolution: float, end: int) -> Iterator[Change]:
    """One channel's changes, with each train of pulses in place of its edges."""
    train: _Train | None = None
    rise: int | None = None
    channel, beat = 0, 0.0
    for time, channel, level in changes:
        if level == 1 and time:  # a pulse that is high at the first sample has no known width
            rise = time if rise is None else rise
        elif level == 0 and rise is not None and rise < time:
            if not (train and train.take(rise, time)):
                beat = (yield from train.emit(channel, rise, beat)) if train else 0.0
                train = _Train(rise, time, resolution)
            rise = None
        elif level != 0 or rise is not None or train is None:
            if train:
                yield from train.emit(channel, time if rise is None else rise, beat)
            if rise is not None:
                yield rise, channel, 1
            yield time, channel, level
            train = rise = None
    until = end if rise is None else rise
    beat = (yield from train.emit(channel, until, beat, last=rise is None)) if train else 0.0
    # A last pulse that the end of the capture cuts off is taken for one of the train's.
    if rise is not None and end - rise >= beat:
        yield rise, channel, 1
