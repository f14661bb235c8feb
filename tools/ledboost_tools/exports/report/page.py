"""Gathers what the page shows, and fills the template."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from host_sim.chips import Chip, make_stage
from host_sim.circuit import Circuit
from host_sim.recording import Trace
from host_sim.values import Setting, SolverMissing, format_quantity
from host_sim.wires import NS, Entry

from ...part_kit.drawing.charts import Chart, close_up, losses
from ...part_kit.family import Report
from ...parts import family_of
from ...schematic import BoardCircuit, board_circuit, svg
from ...terminal.layout import printable, typeset
from ...terminal.summary import main_losses, reading_rows
from ...terminal.verdict import story
from ..html import fill
from .waveforms import Waveforms

_CYCLES = 5
_LINES_AT_EACH_END = 200


@dataclass(frozen=True)
class _Section:
    name: str
    part: str
    state: str
    schematic: Markup
    readings: list[tuple[str, str]]
    caveats: list[str]
    charts: list[Chart]
    assumed: list[Setting]
    typical: list[Setting]


def render(
    circuit: Circuit,
    trace: Trace,
    title: str,
    electrical: bool,
    error: str | None,
    printed: Iterable[Entry],
) -> str:
    timeline, violations = circuit.timeline, circuit.violations
    middle = timeline[_LINES_AT_EACH_END:-_LINES_AT_EACH_END]
    del timeline[_LINES_AT_EACH_END:-_LINES_AT_EACH_END]
    traced = [name for name, bins in trace.bins.items() if bins and electrical]
    waveforms = Waveforms(trace, traced, _lanes(circuit, trace, electrical))
    waveforms.mark(timeline, violations)
    timeline += [replace(line, text=printable(line.text)) for line in printed]
    timeline.sort(key=lambda entry: entry.time)

    parts = ", ".join(dict.fromkeys(chip.part for chip in circuit.chips.values()))
    where = f" on {circuit.board.platform}" if electrical else ""
    return fill(
        __package__,
        "page.html",
        title=title,
        subtitle=f"{parts}{where}, {typeset(format_quantity(circuit.time, 's'))}",
        error=error,
        violations=violations,
        warnings=circuit.warnings,
        stories={name: story(chip, electrical) for name, chip in circuit.chips.items()},
        doubts=list(circuit.log.doubts.values()),
        timeline=timeline,
        omitted=circuit.log.omitted + len(middle),
        traced=traced,
        waveforms=waveforms.figure,
        scale=waveforms.scale,
        zoom={
            name: family_of(chip.spec).report.START_SECONDS for name, chip in circuit.chips.items()
        },
        chips=_sections(circuit) if electrical else [],
        solver_missing=SolverMissing(),
        plotly=Markup(get_plotlyjs()),
    )


def _sections(circuit: Circuit) -> list[_Section]:
    drawn = board_circuit(circuit.board)
    return [_section(circuit, chip, drawn) for chip in circuit.chips.values()]


def _section(circuit: Circuit, chip: Chip, drawn: BoardCircuit) -> _Section:
    # The board file's circuit: an event may have left the chip's own without a supply.
    spec, family = circuit.board.chips[chip.name], family_of(chip.spec).report
    assumed = circuit.board.assumed(chip.name)
    return _Section(
        name=chip.name,
        part=chip.part,
        state=chip.state,
        schematic=Markup(svg(drawn, only=chip.name)),
        readings=reading_rows(chip) if chip.solved else [],
        caveats=chip.spec.caveats(),
        charts=[*_close_up(chip, spec, family), *_losses(chip), *family.charts(spec)]
        if chip.solved
        else [],
        assumed=assumed,
        typical=[
            setting for setting in circuit.board.defaults(chip.name) if setting not in assumed
        ],
    )


def _close_up(chip: Chip, spec: Any, family: Report[Any]) -> Iterator[Chart]:
    if wave := chip.preview(_CYCLES):
        yield close_up(wave, "The cycles that follow the end of the run.")
    elif drive := family.brightest(spec):
        stage = make_stage(spec)
        stage.set_drive(drive)
        stage.advance(NS)
        if wave := stage.preview(_CYCLES):
            caption = "The run ended with no switching. This is the circuit at full brightness."
            yield close_up(wave, caption)


def _losses(chip: Chip) -> Iterator[Chart]:
    if watts := main_losses(chip):
        yield losses(watts)


def _lanes(circuit: Circuit, trace: Trace, numbered: bool) -> dict[str, str]:
    """Net -> label: the chips' pins, then every other GPIO that carried something."""
    uses: dict[int, list[str]] = {}
    for name, spec in circuit.board.chips.items():
        for pin, gpio in spec.pins.items():
            if isinstance(gpio, int):
                owner = f"{name[:16]} " if len(circuit.chips) > 1 else ""
                uses.setdefault(gpio, []).append(owner + pin.upper())
    for name, source in circuit.board.inputs.items():
        uses.setdefault(source.pin, []).append(name[:24])
    lanes = {}
    for gpio, names in uses.items():
        net, label = circuit.pin(gpio).name, names[0] + ", …" * (len(names) > 1)
        if net in trace.pins:
            lanes[net] = f"{label} ({net})" if numbered else label
    for net, changes in trace.pins.items():
        if re.fullmatch(r"GPIO\d+", net) and any(c.high is not None for c in changes):
            lanes.setdefault(net, net)
    return lanes
