"""The channels of a CSV file: their names, and the unit of each analogue one."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

from .csv_layout import LEVELS, Layout
from .volts import other_unit, read_volts, volts_unit

_UNIT_KEYS = ("vertical units", "vertical unit", "yunits", "y units", "vunit")
_DIVISIONS = 10  # no sample is farther from 0 V than this many of the screen's divisions


@dataclass(frozen=True)
class Channel:
    name: str
    column: int
    scale: float | None = None  # the volts of a bare number; None for a logic channel
    other_unit: str | None = None  # what the numbers are, if they are not volts
    note: str = ""  # how the unit was chosen, where the file does not state it


def find_channels(
    layout: Layout, columns: list[int], by_sigrok: list[str], threshold_given: bool
) -> list[Channel]:
    names = _names(layout, columns, by_sigrok)
    # A quiet low looks like a logic 0, unless something else says that this is an oscilloscope.
    scope = threshold_given or any(
        _is_voltage(cell) for column in names for cell in layout.cells(column)
    )
    stated = dict(zip(names, layout.for_each(len(names), *_UNIT_KEYS), strict=False))
    return [
        _channel(layout, name, column, stated.get(column, ""), scope)
        for column, name in names.items()
    ]


def _names(layout: Layout, columns: list[int], by_sigrok: list[str]) -> dict[int, str]:
    if len(by_sigrok) == len(columns):
        return dict(zip(columns, by_sigrok, strict=True))
    headed = {column: layout.headings[column] for column in columns if column in layout.headings}
    sources = layout.sources()
    if len(sources) == len(columns) and (not headed or len({*headed.values()}) < len(headed)):
        return dict(zip(columns, sources, strict=True))
    return headed or {column: f"CH{number}" for number, column in enumerate(columns, 1)}


def _channel(layout: Layout, name: str, column: int, stated: str, scope: bool) -> Channel:
    headings = (layout.units.get(column, ""), layout.headings.get(column, ""))
    if "fast" in map(str.lower, layout.stated("mode")):  # GW Instek's short format
        return Channel(name, column, 1.0, "ADC counts")
    for text in (*headings, f"({stated.rpartition(':')[2]})"):
        if scale := volts_unit(text):
            return Channel(name, column, scale)
        if unit := other_unit(text):
            return Channel(name, column, 1.0, unit)
    cells = layout.cells(column)
    if scale := _hantek_scale(layout, cells):
        unit = "volts" if scale == 1 else "millivolts"
        note = f"names no unit. By the screen's scale, it is in {unit}."
        return Channel(name, column, scale, note=note)
    odd = [cell for cell in cells if cell.lower() not in LEVELS and read_volts(cell) is not None]
    quiet = scope and not odd and all(re.fullmatch(r"0[.,]0+", cell) for cell in cells)
    # One odd cell among the levels is damage, which must not pass as a voltage.
    if len(odd) <= 1 and not quiet:
        return Channel(name, column)
    own_units = any(cell[-1] in "vV" for cell in odd)
    note = "" if own_units else "names no unit, so it is read as volts."
    return Channel(name, column, 1.0, note=note)


def _hantek_scale(layout: Layout, cells: list[str]) -> float | None:
    """Hantek's files give the microvolts of a division, and then volts or millivolts, by model."""
    for text in layout.stated("voltbase"):
        with suppress(ValueError):
            screen = _DIVISIONS * 1e-6 * int(text.partition("(")[0])
            sizes = [abs(volts) for cell in cells if (volts := read_volts(cell))]
            return 1.0 if sizes and max(sizes) <= screen else 1e-3
    return None


def _is_voltage(cell: str) -> bool:
    volts = read_volts(cell)
    return volts is not None and not math.isnan(volts) and volts not in (0, 1)
