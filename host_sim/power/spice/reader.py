"""From the text that a board file gives for a part to the parameters of one model."""

import re
from dataclasses import replace
from functools import lru_cache

from ...values.errors import InputError
from .card import SpiceModel, parse_card
from .library import Library, statements

LONGEST = 100_000  # characters, comments included
_LONGEST_CARD = 16_384


@lru_cache(maxsize=256)
def parse_model(text: str, kinds: tuple[str, ...]) -> SpiceModel:
    """A model of one of `kinds`. For a subcircuit, it is the one that behaves most like it."""
    if len(text) > LONGEST:
        raise InputError(f"the text may have {LONGEST:,} characters. Paste only the one part")
    lines = statements(text)
    commands = re.findall(r"(?<!\S)\.([a-z]+)", " ".join(lines))
    if "subckt" in commands or commands.count("model") > 1 or re.search(r"\bako ?:", str(lines)):
        library = Library.read(lines)
        name = library.only_part()
        lines = library.part(name)
        if name in library.subcircuits:
            return _measured(lines, kinds)
    if sum(map(len, lines)) > _LONGEST_CARD:
        raise InputError(f"a .model may have {_LONGEST_CARD:,} characters")
    return parse_card(lines, kinds)


def _measured(lines: list[str], kinds: tuple[str, ...]) -> SpiceModel:
    from . import diode_fit, mosfet_fit
    from .subcircuit import Subcircuit

    card, doubts = (diode_fit if "D" in kinds else mosfet_fit).measure(Subcircuit.read(lines))
    return replace(parse_card([card], kinds), doubts=tuple(doubts))
