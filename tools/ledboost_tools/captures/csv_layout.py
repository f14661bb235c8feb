"""Where the samples are in a CSV file, and what the lines above them say of each column."""

import csv
import math
import re
from collections import Counter
from dataclasses import dataclass

from host_sim.values import InputError

from .times import is_time
from .volts import read_volts

LEVELS = {
    **dict.fromkeys(("0", "0.0", "0,0", "0.00", "0,00", "false", "low"), 0),
    **dict.fromkeys(("1", "1.0", "1,0", "1.00", "1,00", "true", "high"), 1),
}
TIME_HEADING = re.compile(
    r"\W*(time|t\b|sample(?! (rate|int))|[a-z]*seconds?\b|x-axis|in \w?s$)", re.IGNORECASE
)
_DELIMITERS = ",;\t|"
_UNIT = re.compile(
    r"[(\[]?([muµμk]?v|m?volts?|v dc|voltage|value|[mu]?a(?=[)\]])|amp(ere)?s?|logic|level|bits?"
    r"|bool|-|)[)\]]?",
    re.IGNORECASE,
)
# The first cell of a line of settings, which a line of headings could otherwise pass for.
_SETTING = re.compile(
    r"^#\w|[:=]$|model|serial|version|firmware|scale|offset|length|size|^date|^mode$|format|label"
    r"|trig|probe|atten|rate|interval|period|resolution|^\w? ?units?$| units?$|coupling|position",
    re.IGNORECASE,
)
_LAST_ROWS = 5
_SOURCE_KEYS = ("source", "channel", "channel name", "channel data", "tracename")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    above: list[list[str]]  # every row before the first of samples
    rows: list[list[str]]  # the first rows of samples
    columns: list[int]  # those that hold samples
    headings: dict[int, str]  # by column, as are
    units: dict[int, str]  # those in a second line of headings

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows if column < len(row) and row[column]]

    def stated(self, *keys: str) -> list[str]:
        """What a preamble gives after one of `keys`, in the same cell or in the next ones."""
        found: list[str] = []
        for row in self.above + self.rows:
            for index, cell in enumerate(row):
                label, _, value = cell.replace("=", ":").partition(":")
                key, _, unit = label.lstrip("#; ").partition("(")  # as in "Sample Interval (us)"
                if key.strip().lower() in keys:
                    rest = [value.strip()] if value.strip() else row[index + 1 :]
                    # Channels that stand side by side each repeat the key.
                    ends = [n for n, text in enumerate(rest) if text in ("", cell)]
                    found += [text + unit.strip(") ") for text in rest[: min(ends, default=None)]]
        return found

    def for_each(self, count: int, *keys: str) -> list[str]:
        """The same for each of `count` channels, or nothing if it cannot be shared out."""
        found = self.stated(*keys)
        return found if len(found) == count else found[:1] * count if len({*found}) == 1 else []

    def sources(self) -> list[str]:
        return self.stated(*_SOURCE_KEYS)


def is_unit(heading: str) -> bool:
    return bool(_UNIT.fullmatch(heading))


def is_filler(row: list[str]) -> bool:
    return not "".join(row).strip() or row[0].lstrip().startswith(("# ", "; ", "```"))


def find_layout(head: list[str]) -> Layout:
    """From a file's first lines. The delimiter is the one that makes the most sense of them."""
    found = [layout for delimiter in _DELIMITERS if (layout := _try(head, delimiter))]
    if not found:
        raise InputError(
            "no rows of samples were found. Expected a sigrok .sr, a VCD, or CSV with a line "
            "such as Time [s],SDA,SCL above rows of a time and levels or volts"
        )

    def sense(layout: Layout) -> tuple[bool, bool, bool, int]:
        others = set(_DELIMITERS) - {","}
        split = not any(others & set(cell) for cell in layout.rows[0])
        named = len(layout.headings) == len(layout.columns)
        return split, len(layout.columns) > 1, named, len(layout.columns)

    return max(found, key=sense)


def _try(head: list[str], delimiter: str) -> Layout | None:
    try:
        parsed = list(csv.reader(head, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return None
    rows = [
        [] if is_filler(row) or line.startswith("; ") else [cell.strip() for cell in row]
        for row, line in zip(parsed, head, strict=False)
    ]
    shapes = [tuple(i for i, cell in enumerate(row) if _is_sample(cell)) for row in rows]
    # A preamble has numbers too, above the samples or beside them, but not in the last rows.
    last = Counter([shape for shape in shapes if shape][-_LAST_ROWS:])
    if not last:
        return None
    columns = max(last, key=lambda shape: (last[shape], len(shape)))
    start = next(n for n, shape in enumerate(shapes) if set(columns) <= set(shape))
    # Settings may be numbers for each channel too, as in Yokogawa's files, which have no times.
    if 0 not in columns and [] in rows[start:]:
        blank = rows.index([], start)
        if any(shapes[blank:]) and all(row[0] for row in rows[start:blank]):
            start = next(n for n in range(blank, len(rows)) if shapes[n])
    # A first row with one damaged cell is no line of headings, if such a line stands above it.
    if start > 1 and len(set(columns) - set(shapes[start - 1])) == 1 < len(columns):
        start -= any(map(TIME_HEADING.match, rows[start - 2]))
    # An oscilloscope may begin with rows that have a time and no samples yet.
    titles = [
        {column: row[column] for column in (0, *columns) if column < len(row) and row[column]}
        for row, shape in zip(rows[:start], shapes, strict=False)
        if row and columns[0] not in shape
    ]
    headings, units = (
        {column: text for column, text in line.items() if column in columns}
        for line in _headings(titles, columns)
    )
    samples = [row for row in rows[start:] if row]
    return Layout(delimiter, rows[:start], samples, list(columns), headings, units)


def _headings(
    titles: list[dict[int, str]], columns: tuple[int, ...]
) -> tuple[dict[int, str], dict[int, str]]:
    if not titles:
        return {}, {}
    *_, above, last = {}, *titles
    channels = columns[1:] or columns
    if not all(is_unit(last.get(column, "")) for column in channels):
        # A logic channel may well be called TRIG or MODE, but then no setting stands above it.
        setting = _is_setting(last) and (_is_setting(above) or "=" in "".join(last.values()))
        return {} if setting else last, {}
    # The line above the units names the channels, unless it is one of the preamble's.
    numbers = any(re.fullmatch(r"[-+]?[\d.,e+-]{3,}", above.get(c, "")) for c in channels)
    named = all(column in above for column in channels) and not numbers
    return above if named and not _is_setting(above) else {}, last


def _is_setting(title: dict[int, str]) -> bool:
    """Whether a line is one of the preamble's, such as "Mode,Detail" or "#size=4064"."""
    return any(text.startswith("#") and "=" in text for text in title.values()) or (
        bool(_SETTING.search(title.get(0, ""))) and not TIME_HEADING.match(title[0])
    )


def _is_sample(cell: str) -> bool:
    if cell.lower() in LEVELS or cell in ("X", "x") or is_time(cell):
        return True
    volts = read_volts(cell)
    if volts is None or cell.lower() == "nan":
        return volts is not None
    # A channel may be called OVR, and n/a may be a setting's value.
    return any(map(str.isdigit, cell)) or (math.isinf(volts) and "o" not in cell.lower())
