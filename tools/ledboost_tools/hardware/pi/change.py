"""What `ledboost set` is asked for: a brightness, or a step up or down."""

import re
from contextlib import suppress
from dataclasses import dataclass

from host_sim.values import InputError, Key, parse_quantity

FADE = Key("length of a fade", "s", 0, 86_400)
_WORDS = {"off": 0.0, "on": 1.0}
_STEP = re.compile(r"([+-])\s*([\d.].*)|([\d.].*?)\s*([+-])")


@dataclass(frozen=True)
class Change:
    amount: float
    relative: bool = False

    def applied_to(self, brightness: float) -> float:
        """It stops at the ends. Rounding lets ten steps of 10 % down end dark."""
        total = round(brightness + self.amount, 9) if self.relative else self.amount
        return min(max(0.0, total), 1.0)


def parse_change(text: str) -> Change:
    word = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    if word in _WORDS:
        return Change(_WORDS[word])
    with suppress(InputError):
        if len(word) <= 40 and (step := _STEP.fullmatch(word)):
            size = step[2] or step[3]
            amount = parse_quantity(size, "")
            if amount <= 1 or size.endswith("%"):  # +10 is more likely a slip than 1000 %
                sign = -1 if "-" in (step[1], step[4]) else 1
                return Change(sign * min(amount, 1.0), relative=True)
        elif 0 <= (amount := parse_quantity(word, "")) <= 1:
            return Change(amount)
    raise InputError(
        f"BRIGHTNESS: {text[:40]!r} is not 0% to 100%, 0 to 1, on or off, "
        "or a step such as +10% or 10%-"
    )
