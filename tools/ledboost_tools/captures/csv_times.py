"""When each row of a CSV file was sampled."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from host_sim.values import InputError, parse_quantity
from host_sim.wires import NS

from .csv_layout import LEVELS, TIME_HEADING, Layout, is_unit
from .reader import LEAST_RATE, MOST_RATE, no_rate
from .times import heading_unit, read_time
from .volts import read_volts, volts_unit

_COUNT = re.compile(r"sample|sequence|index|point", re.IGNORECASE)
_INTERVALS: tuple[str, ...] = (
    "increment",
    "tinc",
    "xinc",
    "sample interval",
    "sampling period",
    "dt",
)
_INTERVALS += ("time interval", "hresolution")
_RATES = ("sample rate", "samplerate", "sampling rate", "sampling frequency")
_UNIT_KEYS: tuple[str, ...] = (
    "horizontal units",
    "horizontal unit",
    "xunits",
    "x units",
    "hunit",
    "time unit",
)
_UNIT_KEYS += ("time units", "x unit")
_IN_BRACKETS = re.compile(r"[(\[]\s*([^)\]]+?)\s*[)\]]")
_LEAST_REPEATS = 2  # one may only mark the end of the capture
_UNEVEN = Decimal("0.25")  # of a period; an oscilloscope rounds its times to a few digits


@dataclass(frozen=True)
class Timing:
    column: int | None  # without one, each row is a sample
    unit: Decimal | None  # ns, of a bare number in that column, or else of a row
    rate: float | None
    note: str = ""


def find_timing(layout: Layout, given: float | None, by_sigrok: float | None) -> Timing:
    """`given` is the user's sample rate, and `by_sigrok` that in sigrok's comments."""
    rate = given or by_sigrok or _stated_rate(layout)
    sample = NS / Decimal(rate) if rate else None
    column = _time_column(layout)
    if column is None:
        if sample is None:
            raise no_rate("it has no column of times, and ")
        return Timing(None, sample, rate)
    heading = f"{layout.headings.get(column, '')} {layout.units.get(column, '')}".strip()
    cells = layout.cells(column)
    whole = all(re.fullmatch(r"[-+]?\d+", cell) for cell in cells)
    unit, note = heading_unit(heading), ""
    if by_sigrok and sample and (period := _sigrok_period(by_sigrok)) and cells[0] == str(period):
        unit = sample / period
    elif unit is None and whole and (_COUNT.search(heading) or not TIME_HEADING.match(heading)):
        if sample is None:
            raise no_rate()
        unit = sample
    elif unit is None and read_volts(cells[0]) is not None:
        unit, note = _unstated_unit(layout, heading, cells, whole)
    return Timing(column, unit, rate, note)


def is_sampled(layout: Layout, timing: Timing) -> bool:
    """Whether logic levels have a row for each sample, rather than for each change."""
    counters = {timing.column, *(c for c, text in layout.headings.items() if _COUNT.search(text))}
    rows = [[cell for c, cell in enumerate(row) if c not in counters] for row in layout.rows]
    repeats = sum(row == later for row, later in pairwise(rows))
    return repeats >= _LEAST_REPEATS and (
        repeats > 0.75 * len(rows) or even_rate(layout, timing) is not None
    )


def even_rate(layout: Layout, timing: Timing) -> float | None:
    """The sample rate, if the first rows are evenly spaced, as an oscilloscope's are."""
    if timing.column is None:
        return timing.rate
    period = _even_period(_times(layout.cells(timing.column), timing.unit))
    return float(NS / period) if period else None


def _even_period(times: list[Decimal]) -> Decimal | None:
    if len(times) < 3 or times[-1] <= times[0]:
        return None
    period = (times[-1] - times[0]) / (len(times) - 1)
    even = all(abs(later - time - period) <= _UNEVEN * period for time, later in pairwise(times))
    return period if even else None


def _unstated_unit(
    layout: Layout, heading: str, cells: list[str], whole: bool
) -> tuple[Decimal | None, str]:
    """For bare numbers under a heading with no unit that is known, and a note if it is a guess."""
    if strange := _IN_BRACKETS.search(heading):
        raise InputError(
            f"the time column's unit, {strange[1][:40]!r}, is not known. Head the column "
            '"Time [s]", or with ms, us or ns'
        )
    stated = {heading_unit(text) for text in layout.stated(*_UNIT_KEYS)} - {None}
    rate, step = _stated_rate(layout), _even_period(_times(cells, Decimal(1)))
    if rate and step:
        # The stated interval is the surest sign: a stated unit may be only that of the screen.
        for name in ("s", "ms", "us", "ns"):
            unit = heading_unit(name)
            if unit and abs(float(step * unit) * rate / NS - 1) < 0.01:
                note = f"The time column names no unit. By the stated interval, it is in {name}."
                return unit, "" if stated == {unit} else note
    if len(stated) == 1:
        return stated.pop(), ""
    if whole:
        return None, ""
    return Decimal(NS), "The time column names no unit, so it is read as seconds."


def _time_column(layout: Layout) -> int | None:
    """By its heading, or else by its numbers: no logic channel rises from row to row."""
    headed = [
        (bool(_COUNT.search(heading)), column)  # real times come before sample numbers
        for column in layout.columns
        for heading in (layout.headings.get(column, ""), layout.units.get(column, ""))
        if TIME_HEADING.match(heading) or _in_seconds(heading)
    ]
    if headed:
        return min(headed)[1]
    for column in layout.columns:
        cells = layout.cells(column)
        times = _times(cells, Decimal(1))
        in_volts = volts_unit(layout.headings.get(column, "")) or (
            column in layout.units and is_unit(layout.units[column])
        )
        if in_volts or len(times) < 2 or all(cell.lower() in LEVELS for cell in cells):
            continue
        others = [layout.cells(other) for other in layout.columns if other != column]
        logic = all(cell.lower() in (*LEVELS, "x") for cells in others for cell in cells)
        # Edges that come at one time may have a row each.
        rising = times == sorted(times) and len(set(times)) > len(times) / 2
        # A voltage may rise for a while too, but not as evenly as an oscilloscope's times do.
        if others and rising and (logic or column in layout.headings or _even_period(times)):
            return column
    return None


def _in_seconds(heading: str) -> bool:
    """As "Zeit [ms]" is. In "CH1 (min)", the bracket more likely names a peak detector's least."""
    return 0 < (heading_unit(" ".join(_IN_BRACKETS.findall(heading))) or 0) <= NS


def _times(cells: list[str], unit: Decimal | None) -> list[Decimal]:
    try:
        return [read_time(cell, unit) for cell in cells]
    except ValueError:
        return []


def _stated_rate(layout: Layout) -> float | None:
    """Rigol puts the interval under its name; the others put it beside it."""
    under = [
        below[index]
        for row, below in pairwise(filter(None, layout.above))
        for index, cell in enumerate(row[: len(below)])
        if cell.lower() in _INTERVALS
    ]
    intervals = [(text, "s") for text in (*layout.stated(*_INTERVALS), *under)]
    for text, unit in (*intervals, *((text, "Hz") for text in layout.stated(*_RATES))):
        with suppress(InputError, ZeroDivisionError):
            value = parse_quantity(text.rpartition(":")[2], unit)
            rate = value if unit == "Hz" else 1 / value
            if LEAST_RATE <= rate <= MOST_RATE:
                return rate
    return None


def _sigrok_period(rate: float) -> int:
    """sigrok counts up from one period, rounded down to whole ms, us or ns: 41 ns at 24 MHz."""
    return int(next(unit for unit in (1, 10**3, 10**6, 10**9, 10**12) if unit >= rate) // rate)
