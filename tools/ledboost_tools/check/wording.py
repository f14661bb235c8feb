"""What was found for a trouble, as sentences."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from host_sim.board import Board
from host_sim.chips import ChipSpec
from host_sim.values import format_quantity

from ..part_kit.limits.finding import Changes, Finding
from ..terminal.layout import show

_Currents = Mapping[str, float]  # through one LED, by what it is called


@dataclass(frozen=True)
class Advice:
    text: str
    changes: Changes = field(default_factory=dict)
    tradeoff: Changes = field(default_factory=dict)

    def added_to(self, finding: Finding) -> Finding:
        remedy = f"{finding.remedy} {self.text}".strip()
        return replace(finding, remedy=remedy, changes=self.changes, tradeoff=self.tradeoff)


NOT_TRIED = Advice("No remedy was found in the time allowed. Mend the others, and check again.")


def cure(board: Board, chip: str, words: Sequence[str], changes: Changes) -> Advice:
    lines = ", ".join(_assignments(board, chip, changes))
    return Advice(f"It clears with {_listed(words)}: {lines}.", changes)


def tradeoff(
    spec: ChipSpec,
    why_not: Sequence[str],
    words: Sequence[str],
    changes: Changes,
    before: _Currents,
    after: _Currents,
) -> Advice:
    """Its values are not written as a board file's lines, since they are not safe to paste."""
    values = (f"{key} to {_toml(spec, key, value)}" for key, value in changes.items())
    now = (
        f" Each {led} then takes {show(amps, 'A', 3)}, not {show(before[led], 'A', 3)}."
        for led, amps in after.items()
        if abs(amps - before[led]) > 0.02 * before[led]
    )
    reason = " ".join(why_not) or "No change of parts clears it and keeps the light as it is."
    text = f"{reason} It would take {_listed(words)} ({', '.join(values)}).{''.join(now)}"
    return Advice(text.replace('"', ""), tradeoff=changes)


def none_works(why_not: Sequence[str], failures: Mapping[str, Sequence[Finding]]) -> Advice:
    """`failures` has what was tried, each with the troubles that it raised in this one's place."""
    tried = [
        f"{words} (which raises {raised[0].name})" if raised else words
        for words, raised in failures.items()
    ]
    what = f"We tried {_listed(tried)}, and none" if tried else "No change of parts"
    return Advice(
        " ".join(why_not) + " " * bool(why_not) + f"{what} clears it. The supply, the LEDs or the "
        "chip would have to change."
    )


def _assignments(board: Board, chip: str, changes: Changes) -> Iterator[str]:
    """A table that the file lacks is given whole. In one that it has, each key is named."""
    spec, given = board.chips[chip], board.given.get(chip, frozenset())
    tables: dict[str, list[str]] = {}
    for key, value in changes.items():
        table, _, name = key.partition(".")
        if name and table not in given:
            tables.setdefault(table, []).append(f"{name} = {_toml(spec, key, value)}")
        else:
            yield f"{key} = {_toml(spec, key, value)}"
    yield from (f"{table} = {{ {', '.join(pairs)} }}" for table, pairs in tables.items())


def _toml(spec: ChipSpec, key: str, value: object) -> str:
    if not isinstance(value, int | float) or isinstance(value, bool) or key.startswith("pins."):
        return json.dumps(value)
    if key.startswith("tolerance."):
        return f'"{100 * value:g} %"'
    unit = next((each.key.unit for each in spec.settings() if each.name == key), "ohm")
    text = format_quantity(value, unit, 7)
    return f'"{text}"' if unit else text


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))
