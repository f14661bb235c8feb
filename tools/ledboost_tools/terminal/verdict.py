"""The end of a run's summary: what was wrong, what the LEDs did, and the verdict."""

from collections.abc import Iterator, Sequence

from host_sim.chips import Chip
from host_sim.circuit import Circuit
from host_sim.wires import Violation

from .layout import paragraph, printable, show

_DARK_AMPS = 1e-5
_SETTLED = 0.02  # of the mean


def findings(kind: str, found: Sequence[Violation]) -> Iterator[str]:
    """`kind` is "violation" or "warning". A message's later lines are for pasting."""
    if found:
        yield counted(len(found), kind)
    for each in found:
        repeats = f" ({each.count:,} times)" if each.count > 1 else ""
        yield f"  {each.time:.6f} s  {each.chip}: {each.rule}{repeats}"
        first, *rest = map(printable, each.message.split("\n"))
        yield paragraph(first, first="    ")
        yield from (f"    {line}" for line in rest)


def what_the_leds_did(circuit: Circuit, electrical: bool) -> Iterator[str]:
    for chip in circuit.chips.values():
        yield f"{chip.name}: {story(chip, electrical)}"


def span_of_readings(chip: Chip) -> str:
    start, end = chip.reading_span
    return f"from {show(start, 's', 5)} to {show(end, 's', 5)}"


def story(chip: Chip, electrical: bool = True) -> str:
    """How the light was left. A reading will not do for that, as it is a mean."""
    state = {"fault": "stopped by a fault", "unknown": "in an unknown state"}.get(chip.state)
    if not (electrical and chip.solved) or chip.state == "unknown":
        return f"the chip ended {state or chip.state}."
    mean, last = chip.led_current, chip.final_current
    steady = abs(last - mean) <= _SETTLED * mean or max(last, mean) < _DARK_AMPS
    last = mean if steady else last
    most = max(chip.whole_run.led_max, last)
    after = f", and the chip is {state}" if state else ""
    if most < _DARK_AMPS:
        return f"the LEDs stayed dark{after}."
    end = "dark" if last < _DARK_AMPS else f"at {show(last, 'A', 3)}"
    if chip.logic.activity.in_mid_effect and not (steady or after):
        after = ", but they were still being changed"
    return f"the LEDs ended {end}{after}. The most that they took was {show(most, 'A', 3)}."


def verdict(violations: int, warnings: int, failed: bool = False) -> str:
    """Only a run with nothing against it ends on a bare "No violations."."""
    text = counted(violations, "violation") if violations else "No violations"
    if warnings:
        text += f", {counted(warnings, 'warning')}"
    if failed:
        text += f", {'and' if violations or warnings else 'but'} the firmware failed"
    return f"{text}."


def exit_status(circuit: Circuit, strict: bool) -> int:
    return int(bool(circuit.violations or (strict and circuit.warnings)))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count > 1)}"
