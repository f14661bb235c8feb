"""The time column of a CSV file, in the spellings that analysers and spreadsheets use."""

import re
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache

from host_sim.values import meanings
from host_sim.wires import NS

_DIGITS = r"[-+]?(?:[0-9]{1,20}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:e[-+]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"({_DIGITS})(\D*)")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d{1,12})?(Z|[-+]\d\d:?\d\d)?", re.ASCII)
_SECOND = re.compile(r"(?:se[ckg][ou]nd[aeio]?[ns]?|秒)$")  # in the languages of scopes' menus
_POWER_OF_TEN = re.compile(r"(?:1\s*[x*×]\s*)?10\s*(?:\^|\*\*)\s*\(?([-+]?\d{1,2})\)?")
_WORD = re.compile(r"[^\W\d_]+")
_FACTOR = re.compile(rf"[(\[/]\s*(?:in\s+)?[x*×]?\s*({_DIGITS})|\b(?:in|x)\s+({_DIGITS})")


@lru_cache(maxsize=64)
def time_unit(word: str) -> Decimal | None:
    """In ns, from a word such as "ms", "uSec" or "minutes". A bare prefix is no unit."""
    word = _SECOND.sub("s", word.lower().replace("\N{MICRO SIGN}", "μ").replace("mikro", "micro"))
    found = meanings(word, "s")
    if len(found) != 1 or found[0].power > 0 or word in ("d", "w"):
        return None
    if found[0].scale == 1 and not word.endswith(("s", "sec")):
        return None
    return Decimal(NS).scaleb(found[0].power) * int(found[0].scale)


def heading_unit(heading: str) -> Decimal | None:
    """In ns, from a heading such as "Time [s]", "timeMs", "t/µs" or "Time (10 ns)"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).lower().replace("\u2212", "-")
    text = _POWER_OF_TEN.sub(r"1e\1", re.sub(r"(milli|micro|nano|pico)[ -]", r"\1", text))
    unit = next(filter(None, map(time_unit, reversed(_WORD.findall(text)))), None)
    factor = _FACTOR.search(text)
    return unit and factor and unit * abs(Decimal(factor[1] or factor[2])) or unit


def read_time(cell: str, unit: Decimal | None) -> Decimal:
    """In ns. `unit` is for a bare number. Raises ValueError with the end of a sentence."""
    text = "".join(cell.lower().split()).replace(",", ".").replace("\u2212", "-")
    if number := _NUMBER.fullmatch(text):
        scale = time_unit(number[2]) if number[2] else unit
        if scale is not None:
            return Decimal(number[1]) * scale
        if not number[2]:
            raise ValueError('has no unit. Head the column "Time [s]", or with its own unit')
    elif date := _DATE.fullmatch(cell.strip()):
        # datetime stops at microseconds, so the fraction is added afterwards.
        moment = datetime.fromisoformat(date[1] + (date[3] or ""))
        whole = int(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
        return (whole + Decimal(date[2] or 0)) * NS
    raise ValueError("is not a time, such as 0.0015 or 1.5 ms")


def is_time(cell: str) -> bool:
    try:
        read_time(cell, Decimal(1))
    except ValueError:
        return False
    return True
