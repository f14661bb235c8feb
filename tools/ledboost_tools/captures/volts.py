"""An analogue sample in a CSV file: its unit, and the marks for one that is out of range."""

import math
import re

_PREFIXES = {"": 1.0, "m": 1e-3, "milli": 1e-3, "k": 1e3}
_PREFIXES |= dict.fromkeys(("u", "\N{MICRO SIGN}", "μ", "micro"), 1e-6)
_UNIT = rf"({'|'.join(_PREFIXES)})(?:v|volts?)(?: ?dc)?"
_VOLTS = re.compile(rf"([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?) ?(?:{_UNIT})?")
# "EN_5V" is the name of a logic channel, and "CH1V" that of an analogue one.
_HEADING = re.compile(rf"(?:^|ch ?\d|[\s(\[_/:])(?<!\d )(?:{_UNIT})[)\]]?\s*$")
_OTHER_UNIT = re.compile(
    r"(?:^(?=amp)|^ch ?\d|[(\[]|\sin )([mu]?a|[m]?w|amps?|amperes?|db[mv]?|%|divs?|adc|counts?|lsb)"
    r"[)\]]?\s*$"
)
# PicoScope writes the sign for infinity, which a spreadsheet may then read as Windows-1252.
_BEYOND = re.compile(r"([-+]?)(?:∞|âˆž|1[.,]#inf0*|over(?:load|flow| ?range)?|ovld|ovr|ol)")
_MISSING = re.compile(r"|-{2,}|\*+|-?1[.,]#(?:qnan|ind)0*|n/?a|#n/a")
_CLIPPED = {99.999e33: math.inf, 99.999e30: -math.inf}  # Keysight's Infiniium
_HOLES = {9.91e37: math.nan, 99.999e36: math.nan}  # SCPI's "not a number", and Infiniium's
_MARKS = _CLIPPED | _HOLES


def read_volts(cell: str, scale: float = 1.0) -> float | None:
    """`scale` is the volts of a bare number. Infinite is out of range; NaN is no sample."""
    try:
        number = float(cell)
    except ValueError:
        text = cell.strip().lower().replace("\N{MINUS SIGN}", "-")
        if not (match := _VOLTS.fullmatch(text)):
            return _mark(text)
        number = float(match[1].replace(",", "."))
        scale = scale if match[2] is None else _PREFIXES[match[2]]
    return _MARKS.get(number, number * scale)


def volts_unit(heading: str) -> float | None:
    """In volts, from a heading that ends in a unit, such as "CH1 (mV)" or "C1 in V"."""
    match = _HEADING.search(heading.lower())
    return _PREFIXES[match[1]] if match else None


def other_unit(heading: str) -> str | None:
    """The unit of a heading that ends in one which is no voltage, such as "CH2 (mA)"."""
    match = _OTHER_UNIT.search(heading.lower())
    return heading[match.start(1) : match.end(1)] if match else None


def _mark(text: str) -> float | None:
    if beyond := _BEYOND.fullmatch(text):
        return -math.inf if beyond[1] == "-" else math.inf
    return math.nan if _MISSING.fullmatch(text) else None
