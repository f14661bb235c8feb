"""A check's result as text."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from host_sim.chips import ChipSpec
from host_sim.values import SolverMissing

from ..part_kit.limits.finding import Finding
from ..part_kit.limits.spread import Spread
from ..part_kit.limits.statement import shown, statement
from ..parts import family_of
from ..terminal.layout import columns, paragraph, sections, show
from .board import Result

_SIGNS = {"min": ">=", "max": "<=", None: ""}
_ASSIGNMENT = re.compile(r'[\w.]+ = (\{.*?\}|".*?"|\S+)')
_TRIED = (
    "Each remedy was tried by itself on this board: it clears its finding, raises no other, and "
    "keeps the LED current."
)
_NEGLIGIBLE = 5e-4  # of the nominal current


def as_text(result: Result, everything: bool = False) -> str:
    """The verdict, and what needs attention. With `everything`, also the limits that hold."""
    attention = [*result.errors, *result.warnings]
    parts: list[Iterable[str]] = [[_verdict(result)], troubles(attention), _left_out(result)]
    parts.append(_said_once(result))
    for name in result.board.chips:
        if everything:
            parts.append(_limits(result, name))
            parts += [_spread(each) for each in result.spreads if each.chip == name]
            parts.append(_notes(result, name))
        else:
            parts.append(_summary(result, name))
    if not everything:
        held = sum(finding.status == "ok" for finding in result.findings)
        parts.append([f"{held} limits hold. --all lists them, with the spreads and assumptions."])
    return sections(parts)


def troubles(findings: Iterable[Finding]) -> Iterator[str]:
    distinct = _distinct(findings)
    for finding in distinct:
        yield f"{finding.status}: {f'{finding.chip}: ' if finding.chip else ''}{finding.name}"
        advice = [finding.remedy]
        if finding.safe_setting:
            advice.append(f"As the board is, it holds at {finding.safe_setting}.")
        if finding.assumed:
            advice.append(f"This rests on the assumed {', '.join(finding.assumed)}.")
        yield paragraph(statement(finding), first="    ")
        yield _with_lines_whole(" ".join(advice).strip())
    if any(finding.changes for finding in distinct):
        yield ""
        yield paragraph(_TRIED, "", "")


def note_of(finding: Finding) -> str:
    """A finding that nothing can clear, as one paragraph."""
    text = statement(finding)
    safe = f" It holds at {finding.safe_setting}." if finding.safe_setting else ""
    return f"{text[0].upper()}{text[1:]} {finding.remedy}{safe}"


def _with_lines_whole(text: str) -> str:
    """A key and its value stay on one line, to be copied."""
    whole = _ASSIGNMENT.sub(lambda match: match[0].replace(" ", "\0"), text)
    return paragraph(whole, first="    ").replace("\0", " ")


def _distinct(findings: Iterable[Finding]) -> list[Finding]:
    """A value past both its operating limit and its maximum rating is one trouble."""
    firsts: dict[tuple[str | None, ...], Finding] = {}
    for finding in findings:
        firsts.setdefault((finding.chip, finding.about, finding.status, finding.bound), finding)
    return list(firsts.values())


def _said_once(result: Result) -> Iterator[str]:
    chips: dict[str, list[str]] = {}
    for name, spec in result.board.chips.items():
        found = _distinct(f for f in result.findings if f.chip == name and f.status == "note")
        for note in (*family_of(spec).limits.cautions(spec), *map(note_of, found)):
            chips.setdefault(note, []).append(name)
    for note, names in chips.items():
        yield paragraph(f"note: {', '.join(names)}: {note}", "")


def _summary(result: Result, name: str) -> Iterator[str]:
    yield f"{name} ({result.board.chips[name].part}) on {result.board.platform}"
    for each in result.spreads:
        if each.chip == name:
            together = f", {each.strings} in parallel together" if each.strings > 1 else ""
            low, high = (show(amps, "A", 3) for amps in (each.worst_low, each.worst_high))
            yield paragraph(
                f"{each.output} current, {each.setting}{together}: {show(each.nominal, 'A', 3)}, "
                f"and {low} to {high} at worst."
            )
    yield from _single_conditions(result.board.chips[name])


def _single_conditions(spec: ChipSpec) -> Iterator[str]:
    if spec.supply_min is None and spec.supply_max is None:
        yield paragraph(
            f"Checked at {spec.SUPPLY} = {spec.supply:g} V alone. Give supply_min and supply_max "
            "for a range."
        )
    if spec.ambient_min is None and spec.ambient_max is None:
        yield paragraph(
            f"Checked in air at {spec.ambient:g} C alone. Give ambient_min and ambient_max for a "
            "range."
        )


def _limits(result: Result, name: str) -> Iterator[str]:
    findings = [f for f in result.findings if f.chip == name and f.value is not None]
    rows = map(_row, findings, [None, *findings])
    yield f"{name} ({result.board.chips[name].part}) on {result.board.platform}"
    yield from columns([("", "", "value", "worst case", "limit", "margin", "kind"), *rows])


def _row(finding: Finding, above: Finding | None) -> tuple[str, ...]:
    """A value with several limits is named once."""
    again = above is not None and above.about == finding.about
    number = partial(shown, unit=finding.unit, percent=finding.percent)
    return (
        finding.status,
        "" if again else finding.about + " *" * bool(finding.assumed),
        number(finding.value),
        number(finding.worst),
        f"{_SIGNS[finding.bound]} {number(finding.limit)}",
        number(finding.margin, digits=3),
        finding.kind,
    )


def _spread(spread: Spread) -> Iterator[str]:
    def amps(value: float) -> str:
        change = f" ({value / spread.nominal - 1:+.1%})" if spread.nominal else ""
        return show(value, "A") + change.replace("%", " %")

    runs = spread.monte_carlo
    together = f", {spread.strings} in parallel together" if spread.strings > 1 else ""
    yield f"  Spread of {spread.output} current, {spread.setting}{together}"
    rows = [
        ("nominal", show(spread.nominal, "A")),
        ("worst case", f"{amps(spread.worst_low)} to {amps(spread.worst_high)}"),
        (f"Monte Carlo, {runs.samples:,} boards, seed {runs.seed}", ""),
        ("  98 % of them", f"{amps(runs.p01)} to {amps(runs.p99)}"),
        ("  mean, standard deviation", f"{show(runs.mean, 'A')}, {show(runs.deviation, 'A', 3)}"),
    ]
    rows += [
        (
            f"{cause.key} alone, {show(cause.low, cause.unit)} to {show(cause.high, cause.unit)}",
            f"{amps(cause.current_at_low)} to {amps(cause.current_at_high)}",
        )
        for cause in spread.causes
        if abs(cause.current_at_high - cause.current_at_low) > _NEGLIGIBLE * spread.nominal
    ]
    yield from columns(rows, "    ")


def _notes(result: Result, name: str) -> Iterator[str]:
    board, spec = result.board, result.board.chips[name]
    said = set(family_of(spec).limits.cautions(spec))
    yield from (paragraph(note) for note in result.notes[name] if note not in said)
    yield from _single_conditions(spec)
    tolerances = (
        f"{s.name} {s.value * 100:g} %"
        + ("" if f"tolerance.{s.name}" in board.given.get(name, ()) else " (assumed)")
        for s in spec.tolerance.settings()
    )
    yield paragraph(f"Tolerances: {', '.join(tolerances)}.")
    used = {key for finding in result.findings if finding.chip == name for key in finding.assumed}
    assumed = board.assumed(name)
    for title, settings in (
        ("Left out, so the default", [s for s in board.defaults(name) if s.name not in used]),
        ("* Rests on values not in the datasheet", [s for s in assumed if s.name in used]),
    ):
        if settings:
            yield paragraph(f"{title}: {', '.join(f'{s.name} = {s.text}' for s in settings)}.")


def _left_out(result: Result) -> Iterator[str]:
    if result.board.events:
        yield "The board's events are not checked: `ledboost sim` plays them."
    if result.left_out:
        yield paragraph(f"Not checked, because {SolverMissing()}:", "", "")
        yield from map(paragraph, result.left_out)


def _verdict(result: Result) -> str:
    counts = (
        (len(_distinct(result.errors)), "error"),
        (len(_distinct(result.warnings)), "warning"),
    )
    text = ", ".join(f"{count or 'no'} {word}{'s' * (count != 1)}" for count, word in counts)
    return f"{text.capitalize()}{', but some checks were left out' if result.left_out else ''}."
