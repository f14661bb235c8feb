"""Numbers, columns and paragraphs for a terminal."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from host_sim.values import format_quantity

_SETTING = re.compile(r'\b\w+ = "[^"]{1,20}"')
_NO_BREAK = "\N{NO-BREAK SPACE}"
_WIDTH = 100


def show(value: float | None, unit: str, digits: int = 4) -> str:
    return "" if value is None else format_quantity(float(f"{value:.{digits}g}"), unit, digits)


def typeset(text: str) -> str:
    """With its units as a datasheet prints them."""
    for plain, symbol in ((r"ohm\b", "Ω"), (r"(?<=\d )u(?=[A-ZsΩ])", "µ"), (r"(?<=\d )C\b", "°C")):
        text = re.sub(plain, symbol, text)
    return text


def columns(rows: Iterable[Sequence[str]], indent: str = "  ") -> Iterator[str]:
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield (indent + "  ".join(map(str.ljust, row, widths))).rstrip()


def paragraph(text: str, first: str = "  ", rest: str = "    ") -> str:
    """A setting such as fuse = "375 mA" stays on one line."""
    text = _SETTING.sub(lambda setting: setting[0].replace(" ", _NO_BREAK), text)
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    ).replace(_NO_BREAK, " ")


def sections(parts: Iterable[Iterable[str]]) -> str:
    return "\n\n".join(text for lines in parts if (text := "\n".join(lines)))


def printable(text: str) -> str:
    """A program's text must not move the cursor or recolour the terminal."""
    return "".join(c if c.isprintable() or c == "\t" else ascii(c)[1:-1] for c in text)
