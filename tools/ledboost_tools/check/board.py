"""Checking a whole board."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from os import PathLike
from typing import Any

from host_sim.board import Board, load_board
from host_sim.circuit import checked
from host_sim.values import Key, SolverMissing

from ..part_kit.limits.finding import Finding
from ..part_kit.limits.spread import Spread, spread
from ..part_kit.limits.sweep import Sweep
from ..part_kit.limits.variation import widened
from ..parts import family_of
from .pins import pin_findings
from .reset import reset_findings, reset_note

SAMPLES = Key("Monte Carlo samples", "", 10, 100_000, int)
SEED = Key("Monte Carlo seed", "", 0, 2**32 - 1, int)
DEFAULT_SAMPLES = 1000


@dataclass(frozen=True)
class Result:
    board: Board
    findings: tuple[Finding, ...]  # the limits that hold too
    spreads: tuple[Spread, ...]
    notes: Mapping[str, tuple[str, ...]]  # by chip: the settings taken, and what is not checked
    left_out: tuple[str, ...]  # for want of the C solver

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.status == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.status == "warning"]

    @property
    def ok(self) -> bool:
        return not self.errors

    def as_json(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "platform": self.board.platform,
            "chips": {
                name: {
                    "part": spec.part,
                    "notes": list(self.notes[name]),
                    "tolerance": asdict(spec.tolerance),
                    "defaults": {s.name: s.value for s in self.board.defaults(name)},
                    "assumed": {s.name: s.value for s in self.board.assumed(name)},
                }
                for name, spec in self.board.chips.items()
            },
            "findings": [finding.as_json() for finding in self.findings],
            "spreads": [asdict(each) for each in self.spreads],
            "left_out": list(self.left_out),
        }


def check(
    board: Board | str | PathLike[str], *, samples: int = DEFAULT_SAMPLES, seed: int = 0
) -> Result:
    """Hold a board (a file, its folder or a bundled board's name) against its datasheets."""
    samples, seed = int(checked("samples", samples, SAMPLES)), int(checked("seed", seed, SEED))
    board = board if isinstance(board, Board) else load_board(board)
    findings: list[Finding] = []
    spreads: list[Spread] = []
    notes, left_out = {}, []
    for name, spec in board.chips.items():
        limits = family_of(spec).limits
        found, whole = chip_findings(board, name, tolerances=True)
        findings += [*found, *reset_findings(board, name)]
        notes[name] = (*limits.notes(spec), reset_note(board, name))
        if not whole:
            left_out.append(f"{name}: {limits.NEEDS_SOLVER}")
        try:
            for output in family_of(spec).tolerances.outputs(spec):
                variations = widened(output.variations, _assumed(board, name))
                output = replace(output, variations=variations)
                spreads.append(spread(name, spec, output, samples, seed))
        except SolverMissing:
            left_out.append(f"{name}: the spread of LED current")
    findings += pin_findings(board)
    return Result(board, tuple(findings), tuple(spreads), notes, tuple(left_out))


def chip_findings(board: Board, name: str, *, tolerances: bool) -> tuple[list[Finding], bool]:
    """One chip's limits, and whether that is all of them: those that need the solver come last."""
    spec = board.chips[name]
    variations = family_of(spec).tolerances.variations(spec) if tolerances else ()
    assumed = _assumed(board, name)
    sweep = Sweep(spec, widened(variations, assumed))
    found = []
    try:
        for finding in family_of(spec).limits.findings(spec, sweep):
            still_assumed = tuple(key for key in finding.assumed if key in assumed)
            found.append(replace(finding, chip=name, assumed=still_assumed))
    except SolverMissing:
        return found, False
    return found, True


def _assumed(board: Board, name: str) -> set[str]:
    return {setting.name for setting in board.assumed(name)}
