"""The wanted channels of a capture, read to the end, so that a bad file is refused before use."""

from collections import deque
from collections.abc import Collection
from itertools import islice

from host_sim.board import RUN_SECONDS
from host_sim.values import InputError
from host_sim.wires import NS, Signal

from .disk_list import BATCH, DiskList
from .reader import Change, Reader

MOST_CHANGES = 50_000_000
_COUNT_AHEAD_AT = 256 * BATCH  # a busy capture is counted first, so that it is refused at once
_LAST_EDGES = 16
_UNEVEN = 1.25
_ROUNDED_ABOVE_NS = 10  # at a finer period, nearly any time would pass as rounded
# Analysers divide a clock, so their rates are these times a power of ten.
_ROUND_RATES = (1, 1.2, 1.25, 1.5, 1.6, 2, 2.4, 2.5, 3, 3.125, 3.2, 4, 4.8, 5, 6, 6.25, 8)
_PERIODS_NS = [NS / (rate * 10**power) for power in range(3, 9) for rate in _ROUND_RATES]


class Recording:
    def __init__(self, reader: Reader, wanted: Collection[int]) -> None:
        self.changes: DiskList[Change] = DiskList()
        self.first: dict[int, Signal] = {}
        self.ever_high: set[int] = set()
        periods = [] if reader.rate or reader.simulated else _PERIODS_NS
        _check_length(reader.end)
        stream, count = reader.changes(wanted), 0
        while batch := list(islice(stream, BATCH)):
            count += len(batch)
            if count > MOST_CHANGES or (
                count == _COUNT_AHEAD_AT and reader.has_more_changes(wanted, MOST_CHANGES)
            ):
                raise InputError(f"it has more than {MOST_CHANGES:,} edges. Export a shorter part")
            _check_length(batch[-1][0])
            if not batch[0][0]:
                self.first.update((channel, level) for time, channel, level in batch if not time)
            if len(self.ever_high) < len(wanted):
                self.ever_high.update(channel for _, channel, level in batch if level != 0)
            # The coarsest period only ever gets finer, so one that failed is not tried again.
            while periods and not _fits(periods[0], batch):
                periods = periods[1:]
            self.changes.extend(batch)
        _check_length(reader.end)
        if not count:
            raise InputError("it has no samples of the chip's pins; it may be cut off")
        self.end = max(1, reader.end)
        period = NS / reader.rate if reader.rate else (*periods, 1.0)[0]
        # An edge is known only to lie between two rows, and rounded times put some far apart.
        self.uneven = reader.widest_step > _UNEVEN * period + 1
        self.resolution = 0.0 if reader.simulated else reader.widest_step if self.uneven else period

    def last_edges(self, channel: int) -> list[tuple[int, int]]:
        """The time and the new level of each of a channel's last few edges."""
        edges = ((time, int(level == 1)) for time, c, level in self.changes if c == channel)
        return [*deque(islice(edges, 1, None), maxlen=_LAST_EDGES)]


def _fits(period: float, batch: list[Change]) -> bool:
    """Whether every edge lies on a sample, but for the rounding of times to whole ns."""
    slack = 1.01 if period > _ROUNDED_ABOVE_NS else 0.01
    return all((time + slack) % period <= 2 * slack for time, _, _ in batch)


def _check_length(ns: int) -> None:
    if ns > RUN_SECONDS.high * NS:
        raise InputError(
            "it lasts more than a year. Check the unit of its times, or its sample rate"
        )
