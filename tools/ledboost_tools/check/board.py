"""Checking a whole board."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from os import PathLike
from typing import Any

from host_sim import rules
from host_sim.board import Board, load_board
from host_sim.circuit import checked
from host_sim.values import Key, SolverMissing

from ..part_kit.limits.finding import Finding
from ..part_kit.limits.spread import Spread, spread
from ..part_kit.limits.variation import widened
from ..parts import family_of
from .pins import pin_findings
from .remedies import Adviser
from .reset import reset_findings, reset_note
from .trial import assumed_keys
from .trial import chip_findings as chip_findings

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
    board: Board | str | PathLike[str],
    *,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    remedies: bool = True,
) -> Result:
    """Check a board (a file, its folder or a bundled board's name) against its datasheets.

    Without `remedies` it is quicker, and a finding about a chip says only what is wrong.
    """
    samples, seed = int(checked("samples", samples, SAMPLES)), int(checked("seed", seed, SEED))
    board = board if isinstance(board, Board) else load_board(board)
    findings: list[Finding] = []
    spreads: list[Spread] = []
    notes, left_out = {}, []
    for name, spec in board.chips.items():
        limits = family_of(spec).limits
        found, whole = chip_findings(board, name, tolerances=True)
        found += reset_findings(board, name)
        findings += Adviser(board, name, found).advised() if remedies else map(_untried, found)
        findings += (
            Finding(rules.DOUBTFUL_VALUE, "A value is in doubt", doubt, "advice", chip=name)
            for doubt in board.doubts.get(name, ())
        )
        notes[name] = (*limits.notes(spec), *limits.cautions(spec), reset_note(board, name))
        if not whole:
            left_out.append(f"{name}: {limits.NEEDS_SOLVER}")
        try:
            for output in family_of(spec).tolerances.outputs(spec):
                variations = widened(output.variations, assumed_keys(board, name))
                output = replace(output, variations=variations)
                spreads.append(spread(name, spec, output, samples, seed))
        except SolverMissing:
            left_out.append(f"{name}: the spread of LED current")
    findings += pin_findings(board)
    return Result(board, tuple(findings), tuple(spreads), notes, tuple(left_out))


def _untried(finding: Finding) -> Finding:
    return replace(finding, changes={}) if finding.changes else finding
