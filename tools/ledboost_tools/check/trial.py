"""A board's findings, and the same again with some of a chip's keys changed."""

from dataclasses import replace

from host_sim.board import Board
from host_sim.values import SolverMissing

from ..part_kit.limits.finding import Changes, Finding
from ..part_kit.limits.sweep import Sweep
from ..part_kit.limits.variation import variant, widened
from ..parts import family_of

_BY_PIN = ("pins", "pull_up", "pull_down")


def chip_findings(board: Board, name: str, *, tolerances: bool) -> tuple[list[Finding], bool]:
    """One chip's limits, and whether that is all of them: those that need the solver come last."""
    spec = board.chips[name]
    variations = family_of(spec).tolerances.variations(spec) if tolerances else ()
    assumed = assumed_keys(board, name)
    sweep = Sweep(spec, widened(variations, assumed))
    found = []
    try:
        for finding in family_of(spec).limits.findings(spec, sweep):
            still_assumed = tuple(key for key in finding.assumed if key in assumed)
            found.append(replace(finding, chip=name, assumed=still_assumed))
    except SolverMissing:
        return found, False
    return found, True


def assumed_keys(board: Board, name: str) -> set[str]:
    return {setting.name for setting in board.assumed(name)}


def changed(board: Board, name: str, changes: Changes) -> Board:
    """The board as it would be read with these keys written into the chip's table."""
    spec, plain = board.chips[name], {}
    for key, value in changes.items():
        table, _, pin = key.partition(".")
        if table in _BY_PIN:
            spec = replace(spec, **{table: {**getattr(spec, table), pin: value}})  # type: ignore[arg-type]
        else:
            plain[key] = value
    given = board.given.get(name, frozenset()).union(changes)
    return replace(
        board,
        chips={**board.chips, name: variant(spec, plain)},
        given={**board.given, name: given},
    )
