"""Judging a test's bench, and showing what led up to a failure."""

from collections.abc import Iterator, Sequence

import pytest

from host_sim import Bench, FirmwareError
from host_sim.wires import describe

from ..terminal.layout import show
from ..terminal.verdict import span_of_readings, story
from .comparisons import compares_argument
from .watched_bench import WatchedBench

_NOTES, _OTHER_NOTES = 10, 4


def unexpected(bench: Bench, markers: Sequence[Sequence[str]]) -> str:
    """What is wrong, given each `violates` marker's rules. A marker with none accepts any."""
    violations = bench.violations
    rules = {rule for marker in markers for rule in marker}
    anything = any(not marker for marker in markers)
    lines = [
        f"{v.chip} broke the rule {v.rule!r} at {v.time:.6f} s: {v.message}"
        for v in violations
        if v.rule not in rules and not anything
    ]
    if lines:
        lines.append('If the test means to, mark it with @pytest.mark.violates("RULE").')
    for rule in sorted(rules - {violation.rule for violation in violations}):
        lines.append(f"The test was expected to break the rule {rule!r}, and did not.")
    if anything and not violations:
        lines.append("The test was expected to break a rule, and did not.")
    return "\n".join(lines)


def unseen_crashes(bench: WatchedBench, item: pytest.Item) -> list[FirmwareError]:
    test, given = getattr(item, "function", None), getattr(item, "funcargs", {})
    return [
        crash.original
        for crash in bench.crashes
        if not (crash.seen() or (test and compares_argument(test, given, crash.error)))
    ]


def unexpected_crashes(
    bench: WatchedBench, unseen: Sequence[FirmwareError], markers: Sequence[Sequence[str]]
) -> list[str]:
    """Given each `crashes` marker's texts. A marker with none accepts any error."""
    texts = [str(text) for marker in markers for text in marker or [""]]
    messages = [crash.original.message for crash in bench.crashes]
    lines = [failure_of(e) for e in unseen if not any(text in e.message for text in texts)]
    for text in texts:
        if not any(text in message for message in messages):
            how = f" with {text!r}" if text else ""
            lines.append(f"The firmware was expected to fail{how}, and did not.")
    return lines


def failure_of(error: FirmwareError) -> str:
    return (
        f"The firmware failed at {error.time:.6f} s:\n{error}\n"
        f"If the test means it to, mark it with @pytest.mark.crashes({_kind(error)}), or assert "
        "on the error that run_firmware returns."
    )


def warning_lines(bench: Bench) -> list[str]:
    return [f"warning: {w.chip}: {w.rule} at {w.time:.6f} s: {w.message}" for w in bench.warnings]


def last_events(bench: WatchedBench) -> str:
    """The last changes on the lights' pins, with what the chips made of them, in order of time."""
    rows = [
        (time, f"GPIO{bench.board.chips[chip].pins[pin]} {chip}.{pin}", describe(signal))
        for chip, edges in bench.edges.items()
        for time, pin, signal in edges
    ]
    timeline = bench.timeline
    own = [entry for entry in timeline if entry.chip in bench.chips][-_NOTES:]
    others = [entry for entry in timeline if entry.chip not in bench.chips][-_OTHER_NOTES:]
    rows += [(entry.time, entry.chip, f"=> {entry.text}") for entry in (*own, *others)]
    rows += [(v.time, v.chip, f"=> VIOLATION {v.rule}") for v in bench.violations[-_NOTES:]]
    rows.sort(key=lambda row: row[0])
    width = max((len(row[1]) for row in rows), default=0)
    lines = [f"{time:14.9f} s  {who:<{width}}  {what}" for time, who, what in rows]
    lines.append(f"At {bench.time:.9f} s on {bench.board.platform}:")
    return "\n".join([*lines, *(line for name in bench.chips for line in _ending(bench, name))])


def _ending(bench: Bench, name: str) -> Iterator[str]:
    chip, nets = bench[name], bench.sockets[name].pins
    pins = ", ".join(f"{pin} {describe(nets[pin].signal)}" for pin in chip.spec.pins)
    yield f"  {name} is {chip.state}, with {pins}: {story(chip)}"
    if chip.solved:
        yield (
            f"  A reading is a mean: {name}'s led_current is {show(chip.led_current, 'A')} "
            f"{span_of_readings(chip)}. To read a change, run for a moment after it."
        )


def _kind(error: FirmwareError) -> str:
    kind = error.message.partition(":")[0]
    return f'"{kind}"' if kind.isidentifier() else ""
