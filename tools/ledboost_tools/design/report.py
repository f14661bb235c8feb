"""A design on one HTML page: its warnings, schematic, parts, figures and curves."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from host_sim.values import Setting

from ..check.text import troubles
from ..exports.html import fill
from ..part_kit.sizing.parts_list import rows
from ..parts import family_of
from ..schematic import BoardCircuit, svg
from . import tables
from .board_file import CHIP


def render(design: Any, circuit: BoardCircuit, assumed: Sequence[Setting]) -> str:
    spec = circuit.board.chips[CHIP]
    return fill(
        __package__,
        "report.html",
        title=f"An {design.part} design",
        design=design,
        headline=tables.headline(design.led_current, design.wanted_current),
        warnings="\n".join(troubles(design.warnings)),
        notes=dict.fromkeys((*design.notes, *circuit.lights[CHIP].notes)),
        schematic=Markup(svg(circuit, notes=False)),
        parts=list(rows(design.parts)),
        figures=tables.figure_rows(design.figures, assumed),
        assumed=tables.assumed_rows(assumed),
        levels=tables.level_rows(design.table),
        curves=family_of(spec).report.charts(spec),
        plotly=Markup(get_plotlyjs()),
    )
