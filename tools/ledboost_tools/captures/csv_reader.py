"""CSV captures: a row for each change, or for each sample, of logic levels or of volts."""

import csv
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from pathlib import Path

from host_sim.values import InputError

from .csv_channels import find_channels
from .csv_layout import LEVELS, find_layout, is_filler
from .csv_times import even_rate, find_timing, is_sampled
from .reader import MOST_CHANNELS, Change, Reader, open_text, read_rate
from .times import read_time
from .volts import read_volts

_LONGEST_LINE = 65_536
_HEAD_LINES = 200
_THINNED = 0.9
_BLOCK = 65_536  # rows
_SIGROK_NOTE = re.compile(r'[\s"]*;\s(samplerate|channels)[^:]{0,20}:(.*)', re.IGNORECASE)


class CsvReader(Reader):
    def __init__(self, path: Path, rate: float | None, threshold: float | None = None) -> None:
        super().__init__(path, rate, threshold)
        head = list(islice(self._lines(), _HEAD_LINES))
        notes = _sigrok_notes(head)
        stated = None
        try:
            stated = read_rate(notes["samplerate"][0]) if notes.get("samplerate") else None
        except InputError:
            if not rate:
                raise
        self._layout = layout = find_layout(head)
        if len(layout.columns) > MOST_CHANNELS + 1:
            raise InputError(f"it has more than {MOST_CHANNELS:,} columns")
        self._timing = timing = find_timing(layout, rate, stated)
        self.notes += [timing.note] if timing.note else []
        # An oscilloscope that puts its channels side by side repeats the times for each.
        times = None if timing.column is None else layout.cells(timing.column)
        columns = [column for column in layout.columns if layout.cells(column) != times]
        self._channels = find_channels(
            layout, columns, notes.get("channels", []), threshold is not None
        )
        self.names = [channel.name for channel in self._channels]
        self._scales = {n: each.scale for n, each in enumerate(self._channels) if each.scale}
        sampled = bool(self._scales) or is_sampled(layout, timing)
        self._measures_steps = sampled and not rate and timing.column is not None
        # A stated rate may be the converter's, where the file has only every so many samples.
        by_rows = even_rate(layout, timing) if self._measures_steps else None
        thinned = by_rows and timing.rate and by_rows < _THINNED * timing.rate
        self.rate = by_rows if thinned else timing.rate or by_rows

    def in_volts(self, channel: int) -> bool:
        return self._channels[channel].other_unit is None

    def notes_on(self, channel: int) -> list[str]:
        found = self._channels[channel]
        note = f"is in {found.other_unit}, not in volts." if found.other_unit else found.note
        return [f"{found.name!r} {note}"] if note else []

    def changes(self, wanted: Collection[int]) -> Iterator[Change]:
        for channel in sorted(self._scales.keys() & set(wanted) - self.thresholds.keys()):
            unit = self._channels[channel].other_unit
            if unit and self.given_threshold is None:
                raise InputError(
                    f"{self.names[channel][:40]!r} is in {unit}, not in volts. Export it as a "
                    "voltage, or give the number between its two levels with --threshold"
                )
            self.find_threshold(channel, self._blocks(channel))
        columns = [(channel, self._channels[channel].column) for channel in sorted(wanted)]
        time_column = self._timing.column
        levels: dict[int, int] = {}
        first: Decimal | None = None
        before: list[str] = []
        count = time = earlier = 0
        with self._rows() as rows:
            for row in rows:
                if row == before:
                    count += 1
                    continue
                before = row
                if time_column is None:
                    time = self._sample_time(count)
                else:
                    moment = self._moment(row[time_column])
                    first = moment if first is None else first
                    earlier, time = time, round(moment - first)
                    if time < earlier:
                        raise InputError(f"{row[time_column][:40]!r} goes back in time")
                count += 1
                for channel, column in columns:
                    level = self._level(channel, row[column], levels.get(channel))
                    if level is not None and level != levels.get(channel):
                        if self._measures_steps and channel in levels:
                            self.widest_step = max(self.widest_step, time - earlier)
                        levels[channel] = level
                        yield time, channel, level
        self.end = self._sample_time(count) if time_column is None else time

    def _lines(self) -> Iterator[str]:
        with open_text(self.path) as stream:
            while line := stream.readline(_LONGEST_LINE):
                if len(line) == _LONGEST_LINE:
                    raise InputError(f"a line is too long: the limit is {_LONGEST_LINE:,}")
                yield line

    @contextmanager
    def _rows(self) -> Iterator[Iterator[list[str]]]:
        """The rows of samples. An error inside the block gets the number of the line."""
        layout = self._layout
        rows = csv.reader(self._lines(), delimiter=layout.delimiter, skipinitialspace=True)
        width = layout.columns[-1] + 1

        def whole() -> Iterator[list[str]]:
            before = None
            for row in islice(rows, len(layout.above), None):
                if row != before:
                    if is_filler(row):
                        continue
                    if len(row) < width:
                        raise InputError(f"it is cut off, with {len(row)} of {width} columns")
                before = row
                yield row

        try:
            yield whole()
        except (InputError, csv.Error) as error:
            raise InputError(f"line {rows.line_num}: {error}") from None

    def _blocks(self, channel: int) -> Iterator[list[float]]:
        column = self._channels[channel].column
        with self._rows() as rows:
            while block := [self._volts(channel, row[column]) for row in islice(rows, _BLOCK)]:
                yield block

    def _sample_time(self, count: int) -> int:
        assert self._timing.unit is not None
        return round(count * self._timing.unit)

    def _moment(self, cell: str) -> Decimal:
        try:
            return read_time(cell, self._timing.unit)
        except ValueError as error:
            raise InputError(f"{cell[:40]!r} {error}") from None

    def _volts(self, channel: int, cell: str) -> float:
        volts = read_volts(cell, self._scales[channel])
        if volts is None:
            raise InputError(f"{self.names[channel][:40]!r} is {cell[:40]!r}, not a voltage")
        return volts

    def _level(self, channel: int, cell: str, before: int | None) -> int | None:
        if channel in self._scales:
            return self.thresholds[channel].level(self._volts(channel, cell), before)
        text = cell.strip().lower()
        if text == "x":  # Saleae's mark for a gap in the data
            self.gaps.add(channel)
        elif text not in LEVELS:
            analogue = ', or the channel is analogue: then end its heading in "[V]"'
            raise InputError(
                f"{self.names[channel][:40]!r} is {cell[:40]!r}, not 0 or 1. The file is cut off "
                f"or corrupt{'' if read_volts(cell) is None else analogue}"
            )
        return LEVELS.get(text)


def _sigrok_notes(head: list[str]) -> dict[str, list[str]]:
    """The lists in sigrok's comments, which a spreadsheet may have split into cells."""
    return {
        match[1].lower(): [
            cell for part in re.split(r'[,;\t"]', match[2]) if (cell := " ".join(part.split()))
        ]
        for line in head
        if (match := _SIGROK_NOTE.match(line))
    }
