"""A design's figures as rows of text, for the terminal and for the report."""

from collections.abc import Mapping, Sequence

from host_sim.values import Setting

from ..part_kit.limits.statement import shown
from ..part_kit.sizing.explanation import Figure, LevelTable
from ..terminal.layout import show

Rows = list[tuple[str, ...]]


def headline(amps: float, wanted: float) -> str:
    miss = f"{100 * (amps / wanted - 1):+.1f} %"
    return f"Each LED gets {show(amps, 'A')} ({miss}) at the middle of the supply."


def figure_rows(figures: Mapping[str, Figure], assumed: Sequence[Setting]) -> Rows:
    numbers = {setting.name: str(n) for n, setting in enumerate(assumed, 1)}
    lines = (
        (
            figure.about,
            shown(figure.value, figure.unit, figure.percent),
            show(figure.ideal, figure.unit),
            figure.source,
            " ".join(sorted((numbers[key] for key in figure.assumed), key=int)),
        )
        for figure in figures.values()
    )
    return [("", "value", "unrounded", "from", "assumes"), *lines]


def assumed_rows(assumed: Sequence[Setting]) -> Rows:
    return [(str(n), setting.name, setting.text) for n, setting in enumerate(assumed, 1)]


def level_rows(table: LevelTable | None) -> Rows:
    if table is None:
        return []
    labels = table.labels or map(str, table.levels)
    body = (
        (label, *(show(amps, "A", 3) for amps in row))
        for label, row in zip(labels, table.currents, strict=True)
    )
    return [("level", *(show(volts, "V") for volts in table.supplies)), *body]
