"""Turns an analogue channel into a logic one: finds its two levels, and slices between them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..part_kit.pin_levels import PinLevels

Volts = NDArray[np.float64]

_STEP, FARTHEST = 0.01, 100.0  # V, of the histogram
_MARK = 1e9  # V; a number such as 9.9E37 stands for a sample that is missing or out of range
_LEAST_SWING = 0.8  # V; anything smaller is noise or crosstalk on a steady pin
_HIGHEST_LOW = 0.45  # of the high level; above it, the pin is steady and the rest is a spike
_STEADY_THRESHOLD = 1.4  # V, midway between the limits of a low and a high logic input
_HYSTERESIS = 0.1  # of the swing, on each side of the threshold
_SPIKE_SHARE, _SPIKE_SAMPLES = 0.01, 3  # what lasts no longer than either may be the probe's doing


@dataclass(frozen=True)
class Threshold:
    """In volts. A steady channel has the same `low` and `high`."""

    volts: float
    hysteresis: float  # on each side
    low: float
    high: float
    least: float  # of all the samples that are in range
    most: float
    held: float  # the most that is more than a spike
    out_of_range: int  # samples
    clipped_low: bool  # that level lies beyond the oscilloscope's range, so it is not known
    clipped_high: bool

    def level(self, volts: float, before: int | None) -> int | None:
        """`before`, where the sample says nothing."""
        if not abs(volts) < _MARK and not self._tells(volts):
            return before
        margin = 0.0 if before is None else -self.hysteresis if before else self.hysteresis
        return int(volts > self.volts + margin)

    def crossings(self, block: Volts, before: int) -> NDArray[np.intp]:
        """The samples of a block at which `level` changes, found all at once."""
        above = block > self.volts + self.hysteresis
        clear = np.flatnonzero(above | (block <= self.volts - self.hysteresis))
        marks = np.flatnonzero(np.abs(block[clear]) >= _MARK)
        clear = np.delete(clear, [int(n) for n in marks if not self._tells(block[clear[n]])])
        levels = above[clear]
        return clear[np.flatnonzero(levels != np.concatenate(([bool(before)], levels[:-1])))]

    def _tells(self, mark: float) -> bool:
        """9.9E37 is out of range on some oscilloscopes and a missing sample on others."""
        clipped = self.clipped_high if mark > 0 else self.clipped_low
        return math.isinf(mark) or (clipped and not math.isnan(mark))


def find_threshold(
    blocks: Iterable[Volts], given: float | None, pin: PinLevels | None = None
) -> Threshold:
    """From all of a channel's samples, in flat memory. `given` overrules what is found."""
    volts, counts, under, over = _histogram(blocks)
    low, high = _levels(volts, counts, pin)
    least, most = (float(volts[0]), float(volts[-1])) if len(volts) else (0.0, 0.0)
    steady = (pin.low + pin.high) / 2 if pin else _STEADY_THRESHOLD
    middle = (low + high) / 2 if high > low else steady
    # Where the marks outnumber a level's samples, those are only points on the way to it.
    clipped_high = over > max(1, int(counts[volts > middle].sum()))
    clipped_low = under > max(1, int(counts[volts <= middle].sum()))
    if clipped_high or clipped_low:
        low, high = least if clipped_low else low, most if clipped_high else high
    if given is None:
        # The chip goes by its own levels: to it, a signal that stays beyond one of them is steady.
        crosses = pin is None or (low < pin.high and high > pin.low)
        given = (low + high) / 2 if high - low >= _LEAST_SWING and crosses else steady
    # The band must never reach a level, or the signal would not get through it.
    room = min(abs(given - low), abs(given - high)) / 2
    hysteresis = min(_HYSTERESIS * ((high - low) or abs(given)), room)
    held = max(high, _held(volts, counts))
    return Threshold(
        given, hysteresis, low, high, least, most, held, under + over, clipped_low, clipped_high
    )


def _histogram(blocks: Iterable[Volts]) -> tuple[Volts, Volts, int, int]:
    """The voltages that occur, how often each does, and the marks below and above the range."""
    centres = np.arange(-FARTHEST, FARTHEST + _STEP / 2, _STEP).round(2) + 0.0
    counts = np.zeros(len(centres))
    under = over = 0
    for block in blocks:
        under += int((block <= -_MARK).sum())
        over += int((block >= _MARK).sum())
        volts = np.clip(block[np.abs(block) < _MARK], -FARTHEST, FARTHEST)
        counts += np.bincount(np.rint((volts + FARTHEST) / _STEP).astype(int), None, len(centres))
    return centres[counts > 0], counts[counts > 0], under, over


def _levels(volts: Volts, counts: Volts, pin: PinLevels | None) -> tuple[float, float]:
    """Otsu's split of the histogram, among the splits that could be a low and a high level."""
    if not len(volts):
        return 0.0, 0.0
    below, moment = np.cumsum(counts)[:-1], np.cumsum(counts * volts)[:-1]
    above = counts.sum() - below
    low, high = moment / below, ((counts * volts).sum() - moment) / above
    could_be_low = (low <= _HIGHEST_LOW * high) | (low < (pin.high if pin else 0))
    fits = (high - np.maximum(low, 0) >= _LEAST_SWING) & could_be_low
    if not fits.any():
        return _median(volts, counts), _median(volts, counts)
    split = 1 + int(np.argmax(fits * below * above * (high - low) ** 2))
    return _median(volts[:split], counts[:split]), _median(volts[split:], counts[split:])


def _median(volts: Volts, counts: Volts) -> float:
    return float(volts[np.searchsorted(np.cumsum(counts), counts.sum() / 2)])


def _held(volts: Volts, counts: Volts) -> float:
    spikes = max(_SPIKE_SHARE * counts.sum(), _SPIKE_SAMPLES)
    lasting = volts[::-1][np.cumsum(counts[::-1]) > spikes]
    return float(lasting[0]) if len(lasting) else -math.inf
