"""The result of a run or a replay, as text and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from host_sim.chips import Chip, format_life
from host_sim.circuit import Circuit
from host_sim.values import Setting, SolverMissing, format_quantity
from host_sim.wires import Entry, Log

from .layout import paragraph, printable, sections
from .verdict import findings, span_of_readings, verdict, what_the_leds_did

_LABELS = {
    "led_current": "LED current",
    "led_power": "LED power",
    "led_ripple": "LED ripple, p-p",
    "v_out": "output voltage",
    "v_out_ripple": "output ripple, p-p",
    "v_comp": "COMP voltage",
    "battery_lowest": "battery at its lowest",
    "duty": "switching duty",
    "continuous": "continuous cycles",
}
_LEAST_LOSS = 1e-3  # of them all
_PERCENT = ("efficiency", "duty", "continuous")


def as_json(circuit: Circuit, electrical: bool = True) -> dict[str, Any]:
    """In SI units. Without `electrical` there is no circuit to speak of, only the logic."""
    return {
        "seconds": circuit.time,
        "chips": {
            name: _chip_json(circuit, chip, electrical) for name, chip in circuit.chips.items()
        },
        "violations": [asdict(violation) for violation in circuit.violations],
        "warnings": [asdict(warning) for warning in circuit.warnings],
        "timeline": [asdict(entry) for entry in circuit.timeline],
        "timeline_omitted": circuit.log.omitted,
    }


def as_text(
    circuit: Circuit, electrical: bool = True, printed: Log | None = None, failed: bool = False
) -> str:
    """What matters most comes last, where the eye lands. `printed` joins the timeline."""
    violations, warnings = circuit.violations, circuit.warnings
    chips = list(circuit.chips.values()) if electrical else []
    parts = [
        *(_taken_as_given(circuit, chip) for chip in chips),
        _timeline(circuit, printed),
        *(_chip_text(circuit, chip) for chip in chips),
        _doubts(circuit),
        findings("violation", violations),
        findings("warning", warnings),
        [*what_the_leds_did(circuit, electrical), verdict(len(violations), len(warnings), failed)],
    ]
    return sections(parts)


def reading_rows(chip: Chip) -> list[tuple[str, str]]:
    """A label and a formatted value for each reading."""
    units, flicker = chip.units, chip.flicker
    rate = format_quantity(flicker.frequency, "Hz", 3)
    depth = f"{flicker.percent:.3g} % at {rate}" if flicker.percent else "none"
    rows = [
        (_LABELS.get(name, name.replace("_", " ")), _reading(name, value, units[name]))
        for name, value in chip.readings().items()
        # A charge pump has no inductor and no cycle is solved for it.
        if (value or name not in ("inductor_peak", "cycles_solved", "battery_life"))
        and not name.startswith("flicker_")
    ]
    return [
        *rows,
        ("flicker", f"{depth}: {flicker.risk} by IEEE 1789"),
    ]


def main_losses(chip: Chip) -> dict[str, float]:
    """Watts by part, the largest first, less those that are too small to matter."""
    losses = {part.replace("_", " "): watts for part, watts in chip.losses.items()}
    least = _LEAST_LOSS * sum(map(abs, losses.values()))
    return dict(sorted(((p, w) for p, w in losses.items() if abs(w) > least), key=lambda e: -e[1]))


def _chip_json(circuit: Circuit, chip: Chip, electrical: bool) -> dict[str, Any]:
    result: dict[str, Any] = {"part": chip.part, "state": chip.state, **chip.settings}
    if electrical:
        result |= chip.readings() if chip.solved else dict.fromkeys(chip.units)
        result["losses"] = chip.losses if chip.solved else None
        result["flicker_class"] = chip.flicker_class if chip.solved else None
        result["caveats"] = chip.spec.caveats()
        result["defaults"] = {s.name: s.value for s in circuit.board.defaults(chip.name)}
        result["assumed"] = {s.name: s.value for s in circuit.board.assumed(chip.name)}
    return result


def _timeline(circuit: Circuit, printed: Log | None) -> Iterator[str]:
    broken = (Entry(v.time, v.chip, f"VIOLATION: {v.rule}") for v in circuit.violations)
    lines = printed.timeline if printed else []
    entries = sorted([*circuit.timeline, *lines, *broken], key=lambda entry: entry.time)
    width = max((len(entry.chip) for entry in entries), default=0)
    yield "Timeline" if entries else "Timeline: nothing happened."
    for entry in entries:
        yield f"  {entry.time:11.6f} s  {entry.chip:<{width}}  {printable(entry.text)}"
    if circuit.log.omitted:
        yield f"  ({circuit.log.omitted:,} lines from the middle of the run are left out)"
    if printed and printed.omitted:
        yield f"  ({printed.omitted:,} printed lines from the middle of the run are left out)"


def _taken_as_given(circuit: Circuit, chip: Chip) -> Iterator[str]:
    assumed = circuit.board.assumed(chip.name)
    typical = [s for s in circuit.board.defaults(chip.name) if s not in assumed]
    if assumed or typical:
        yield f"Values that the board file does not give for {chip.name}"
    yield from _listed("Left out, so the datasheet's typical", typical)
    yield from _listed("Assumed, not in the datasheet", assumed)


def _chip_text(circuit: Circuit, chip: Chip) -> Iterator[str]:
    yield f"{chip.name} ({chip.part}): {chip.state} at {format_quantity(circuit.time, 's')}"
    if chip.solved:
        yield f"  Means {span_of_readings(chip)}:"
        yield from (f"  {label:<22}{text}" for label, text in reading_rows(chip))
        yield from _listed_losses(chip)
        yield from map(paragraph, chip.spec.caveats())
    else:
        yield paragraph(f"No readings: {SolverMissing()}.")


def _listed_losses(chip: Chip) -> Iterator[str]:
    for number, (part, watts) in enumerate(main_losses(chip).items()):
        yield f"  {'' if number else 'losses':<22}{format_quantity(watts, 'W', 3):<10}{part}"


def _reading(name: str, value: float | None, unit: str) -> str:
    if value is None:
        return "not settled"
    if name == "battery_life":
        return format_life(value)
    if name in _PERCENT:
        return f"{value * 100:.1f} %"
    return f"{value:,}" if isinstance(value, int) else format_quantity(value, unit)


def _listed(title: str, settings: list[Setting]) -> Iterator[str]:
    if settings:
        pairs = (f"{s.name} = {s.text}".replace(" ", "\0") for s in settings)
        yield paragraph(f"{title}: {', '.join(pairs)}").replace("\0", " ")


def _doubts(circuit: Circuit) -> Iterator[str]:
    for entry in circuit.log.doubts.values():
        yield paragraph(f"{entry.chip}: {entry.text}", first="")
