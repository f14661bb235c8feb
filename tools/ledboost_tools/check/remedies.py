"""Trying remedies: each is applied to the board, which is then checked again."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from host_sim import rules
from host_sim.board import Board
from host_sim.chips import ChipSpec
from host_sim.values import InputError, SolverMissing

from ..part_kit.limits.finding import Changes, Finding
from ..part_kit.remedies.common import BETTER_RATED
from ..part_kit.remedies.remedy import FREE_GPIO, Remedy
from ..part_kit.sizing import standard
from ..part_kit.sizing.choices import Blocked
from ..parts import family_of
from . import wording
from .pins import free_gpio, pin_findings
from .reset import reset_findings
from .trial import changed, chip_findings

KEPT_WITHIN = 0.03  # of each LED's current, which is as close as `design` promises
# A trial is a whole check over the tolerances, and takes some tenths of a second.
_TRIALS_IN_A_CHAIN, _TRIALS_FOR_A_TROUBLE, _TRIALS_FOR_A_CHIP = 5, 12, 40
_NEAR_ENOUGH = 0.005
_SEVERITY = {"ok": 0, "note": 0, "warning": 1, "error": 2}

_Name = tuple[str | None, ...]


@dataclass(frozen=True)
class _Trial:
    """The board with `changes`, which the remedies in `chain` made, and what it then gives."""

    chain: tuple[Remedy, ...]
    changes: Changes
    spec: ChipSpec
    findings: Sequence[Finding]

    def troubles(self, subject: _Name) -> list[Finding]:
        return [f for f in self.findings if f.needs_attention and _subject(f) == subject]


class Adviser:
    """Finds remedies for one chip's findings. None of them changes a key in `fixed`."""

    def __init__(
        self, board: Board, chip: str, findings: Sequence[Finding], fixed: Collection[str] = ()
    ) -> None:
        self._board, self._chip, self._fixed = board, chip, fixed
        self._family = family_of(board.chips[chip]).remedies
        self._given = findings
        self._start = _Trial((), {}, board.chips[chip], [*findings, *pin_findings(board)])
        self._before = {_name(finding): finding for finding in self._start.findings}
        self._limits = {_circuit(board, chip): [f for f in findings if f.rule != rules.RESET_LEVEL]}
        self._cures: list[_Trial] = []

    def advised(self) -> list[Finding]:
        """The findings, with what was found for each one that needs attention."""
        troubles = [finding for finding in self._given if finding.needs_attention]
        troubles.sort(key=lambda finding: -_SEVERITY[finding.status])
        advice = {
            subject: self._advice(subject) for subject in dict.fromkeys(map(_subject, troubles))
        }
        return [
            advice[_subject(each)].added_to(each) if each.needs_attention else each
            for each in self._given
        ]

    def first_cure(self) -> Changes:
        """Changes that clear one of the troubles and keep the light; empty if there are none."""
        for subject in dict.fromkeys(_subject(f) for f in self._given if f.needs_attention):
            for trial in self._attempts(subject, tradeoffs=False):
                if self._clears(trial, subject) and self._keeps_the_light(trial):
                    return trial.changes
        return {}

    def _advice(self, subject: _Name) -> wording.Advice:
        tried = []
        for trial in self._attempts(subject, tradeoffs=True):
            if not self._clears(trial, subject):
                tried.append(trial)
                continue
            self._cures.append(trial)
            words = [remedy.words for remedy in trial.chain]
            if self._keeps_the_light(trial):
                return wording.cure(self._board, self._chip, words, trial.changes)
            currents = [self._family.currents(each.spec) for each in (self._start, trial)]
            return wording.tradeoff(
                trial.spec, self._why_not(subject), words, trial.changes, *currents
            )
        if len(self._limits) > _TRIALS_FOR_A_CHIP:
            return wording.NOT_TRIED
        failures = {
            trial.chain[0].words: [] if trial.troubles(subject) else self._raised(trial)
            for trial in tried
        }
        return wording.none_works(self._why_not(subject), failures)

    def _why_not(self, subject: _Name) -> list[str]:
        worst = _worst(self._start.troubles(subject))
        remedies = (remedy for remedy in self._remedies(worst) if remedy.otherwise)
        return [r.otherwise for r in remedies if not self._sized(r, self._start.spec, worst)]

    def _attempts(self, subject: _Name, *, tradeoffs: bool) -> Iterator[_Trial]:
        """A known cure comes first, so that two troubles get one piece of advice."""
        known = [trial for trial in self._cures if self._clears(trial, subject)]
        yield from filter(self._keeps_the_light, known)
        last = min(len(self._limits) + _TRIALS_FOR_A_TROUBLE, _TRIALS_FOR_A_CHIP + 1)
        for remedy in self._remedies(_worst(self._start.troubles(subject))):
            if remedy.tradeoff and not tradeoffs:
                return
            if remedy.tradeoff:
                yield from known
                last = min(
                    max(last, len(self._limits) + _TRIALS_IN_A_CHAIN), _TRIALS_FOR_A_CHIP + 1
                )
            if len(self._limits) < last and (trial := self._chain(remedy, subject)):
                yield trial
        yield from known

    def _chain(self, first: Remedy, subject: _Name) -> _Trial | None:
        """Apply a remedy again while it gains ground, then those of whatever it has raised."""
        trial = self._start
        for _ in range(_TRIALS_IN_A_CHAIN):
            if left := trial.troubles(subject):
                trouble, remedies = _worst(left), [first]
            elif raised := self._raised(trial):
                trouble = _worst(trial.troubles(_subject(raised[0])))
                remedies = [remedy for remedy in self._remedies(trouble) if not remedy.tradeoff]
            else:
                break
            following = next(filter(None, (self._apply(r, trial, trouble) for r in remedies)), None)
            if following is None:
                break
            trial = following
            still = trial.troubles(_subject(trouble))
            if still and _shortfall(_worst(still)) >= _shortfall(trouble):
                break
        return None if trial is self._start else trial

    def _remedies(self, finding: Finding) -> list[Remedy]:
        if finding.changes:  # it came with its own
            return [Remedy("a resistor", lambda spec, finding: finding.changes)]
        return [BETTER_RATED] * bool(finding.rating_key) + list(self._family.remedies(finding))

    def _sized(self, remedy: Remedy, spec: ChipSpec, trouble: Finding) -> dict[str, object]:
        """Only the keys that it changes; none if it does not apply."""
        try:
            changes = dict(remedy.size(spec, trouble) or {})
        except (InputError, Blocked, SolverMissing):  # as for a value that no board can have
            return {}
        changes = {key: value for key, value in changes.items() if _value(spec, key) != value}
        return {} if changes.keys() & self._fixed else changes

    def _apply(self, remedy: Remedy, trial: _Trial, trouble: Finding) -> _Trial | None:
        if not (more := self._sized(remedy, trial.spec, trouble)):
            return None
        changes, chip = dict(trial.changes), self._chip
        try:
            for key, value in more.items():
                if key.startswith("pins.") and value == FREE_GPIO:
                    value = free_gpio(changed(self._board, chip, changes))
                changes[key] = value
            spec = changed(self._board, chip, changes).chips[chip]
            reference = self._start if self._keeps_the_light(trial) else trial
            retuned = self._family.retuned(reference.spec, spec)
            changes |= {key: value for key, value in retuned.items() if key not in more}
            changes = {k: v for k, v in changes.items() if _value(self._start.spec, k) != v}
            changes |= _in_the_series(spec.resistor_series, changes)
            board = changed(self._board, chip, changes)
            findings = self._findings(board)
        except InputError:
            return None
        chain = tuple(dict.fromkeys([*trial.chain, remedy]))
        return _Trial(chain, changes, board.chips[chip], findings)

    def _findings(self, board: Board) -> list[Finding]:
        chip, circuit = self._chip, _circuit(board, self._chip)
        if circuit not in self._limits:
            self._limits[circuit], _ = chip_findings(board, chip, tolerances=True)
        return [*self._limits[circuit], *reset_findings(board, chip), *pin_findings(board)]

    def _clears(self, trial: _Trial, subject: _Name) -> bool:
        return not trial.troubles(subject) and not self._raised(trial)

    def _raised(self, trial: _Trial) -> list[Finding]:
        """The troubles that are new, or graver than they were."""
        before = self._before
        return [f for f in trial.findings if _gravity(f) > _gravity(before.get(_name(f)))]

    def _keeps_the_light(self, trial: _Trial) -> bool:
        if any(remedy.tradeoff for remedy in trial.chain):
            return False
        before, after = (self._family.currents(each.spec) for each in (self._start, trial))
        return all(abs(after[key] - amps) <= KEPT_WITHIN * amps for key, amps in before.items())


def _in_the_series(series: str | None, changes: Changes) -> dict[str, float]:
    """A board that names its resistors' series gets each new value as one of those, or two."""
    return {
        key: float(f"{sum(standard.one_or_two(series, ohms, _NEAR_ENOUGH)):.7g}")
        for key, ohms in changes.items()
        if series and ohms and (key.startswith(("r_", "ovp.")) or key == "leds.ballast")
    }


def _name(finding: Finding) -> _Name:
    return finding.rule, finding.about, finding.kind, finding.bound


def _subject(finding: Finding) -> _Name:
    """One remedy serves all the limits of one value, and all the stresses on one rating."""
    return (finding.rating_key,) if finding.rating_key else (finding.about, finding.bound)


def _gravity(finding: Finding | None) -> tuple[int, bool]:
    if finding is None or not finding.needs_attention:
        return 0, False
    return _SEVERITY[finding.status], not finding.holds


def _shortfall(finding: Finding) -> float:
    limit = finding.limit or 0.0
    return abs(finding.extreme - limit) / (abs(limit) or 1.0)


def _worst(findings: Iterable[Finding]) -> Finding:
    return max(findings, key=_shortfall)


def _value(spec: ChipSpec, key: str) -> object:
    table, _, name = key.partition(".")
    outer = getattr(spec, table)
    return outer.get(name) if isinstance(outer, dict) else attrgetter(key)(spec)


def _circuit(board: Board, chip: str) -> str:
    """All that a chip's limits depend on, which the resistors on its pins are no part of."""
    given = sorted(key for key in board.given.get(chip, ()) if not key.startswith("pull_"))
    return repr((replace(board.chips[chip], pull_up={}, pull_down={}), given))
