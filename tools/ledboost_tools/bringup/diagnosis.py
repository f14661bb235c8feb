"""Whether the readings are a good board's, and if not, which simulated faults would give them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.special import chdtri

from ..part_kit.bringup.causes import Cause
from ..part_kit.limits.variation import Values
from .estimate import Axis, Estimate, Estimator
from .light import Light, Reading

# A good board is accused if chance would give its misfit less often than this...
_CHANCE = 1e-3
# ...or if a cause lowers the misfit by this much: three deviations, squared.
_CONVINCING = 9.0
_ALIKE = 4.0  # causes whose misfits are this close cannot be told apart
_WORTH_NAMING = 14.0  # of score behind the best: about a thousandth as likely
_MOST_NAMED = 4
_MOST_OF_IT = 0.8  # of the misfit, that a cause must remove to be named though it leaves some
_SIZE_RATIO, _MOST_SIZES = 2.3, 6  # of the grid on which a cause's size is first tried
_SHORTLIST, _COSTLY_SHORTLIST, _SHORTLIST_MARGIN = 7, 4, 80.0
_ROUNDS, _COSTLY_ROUNDS = 6, 4
_MOST_SEARCHED = 10  # readings; more would add time, and little else
_SYMPTOM = 1.5  # errors


@dataclass(frozen=True)
class Suspect:
    cause: Cause
    values: Values  # with which the cause comes nearest to the readings
    misfit: float
    score: float  # -2 ln of how likely it is, but for a constant

    @property
    def size(self) -> float | None:
        return self.values[self.cause.size.key] if self.cause.size else None


@dataclass(frozen=True)
class Diagnosis:
    good: bool
    suspects: Sequence[Suspect] = ()  # the likeliest first
    explained: bool = True  # the first gives all the readings

    @property
    def alike(self) -> list[Suspect]:
        """Those that the readings cannot tell from the first, and the first; or none."""
        first = self.suspects[0].misfit if self.suspects else 0.0
        found = [each for each in self.suspects if each.misfit < first + _ALIKE]
        return found if len(found) > 1 and self.explained else []


def diagnose(light: Light, readings: Sequence[Reading]) -> Diagnosis:
    search = _Search(light, readings)
    wrong = not search.fits(search.sound)
    if not wrong and search.sound.misfit < _CONVINCING:
        return Diagnosis(good=True)
    if len(readings) > _MOST_SEARCHED:
        search = _Search(light, search.most_telling())
    suspects = sorted(search.suspects(), key=lambda each: each.score)
    better = [each for each in suspects if each.misfit < search.sound.misfit - _CONVINCING]
    if not (wrong or better):
        return Diagnosis(good=True)
    if whole := [e for e in suspects if search.fits(e) and e.misfit < search.sound.misfit]:
        return Diagnosis(False, _distinct(whole)[:_MOST_NAMED])
    partial = [each for each in better if each.misfit < (1 - _MOST_OF_IT) * search.sound.misfit]
    return Diagnosis(False, _distinct(partial)[:2], explained=False)


def axes_under(axes: Sequence[Axis], cause: Cause) -> list[Axis]:
    """A tolerance goes with a value that the cause changes. The cause's own size comes last."""
    size, found = cause.size, []
    for axis in axes:
        if axis.key in cause.changes and axis.centre:
            times = cause.changes[axis.key] / axis.centre
            found.append(Axis(axis.key, axis.low * times, axis.centre * times, axis.high * times))
        elif axis.key not in cause.changes and not (size and size.key == axis.key):
            found.append(axis)
    return [*found, Axis(size.key, size.low, size.low, size.high, free=True)] if size else found


def _distinct(suspects: Sequence[Suspect]) -> list[Suspect]:
    found: dict[tuple[str, str], Suspect] = {}
    for each in suspects:
        if each.score < suspects[0].score + _WORTH_NAMING:
            found.setdefault((each.cause.rule, each.cause.part), each)
    return list(found.values())


class _Search:
    def __init__(self, light: Light, readings: Sequence[Reading]) -> None:
        self._light, self._costly = light, light.family.COSTLY
        self._estimator = Estimator(light, readings)
        self._axes = [Axis.of(each) for each in light.unknowns]
        self._slopes = self._estimator.slopes(self._axes, {}, "none")
        sound = self._refined(self._axes, {}, "none")
        assert sound is not None
        self.sound = sound

    def fits(self, found: Estimate | Suspect) -> bool:
        return bool(found.misfit < chdtri(len(self._estimator.rows), _CHANCE))

    def most_telling(self) -> list[Reading]:
        """The worst explained of the readings, and an even spread of the rest."""
        readings, misfits = self._estimator.readings, np.zeros(len(self._estimator.readings))
        np.add.at(misfits, [n for n, _ in self._estimator.rows], self.sound.residuals**2)
        worst = set(np.argsort(-misfits)[: _MOST_SEARCHED // 3])
        rest = sorted(
            set(range(len(readings))) - worst,
            key=lambda n: (readings[n].condition.powered, readings[n].condition.level),
        )
        spread = np.linspace(0, len(rest) - 1, _MOST_SEARCHED - len(worst)).round().astype(int)
        return [readings[n] for n in sorted(worst | {rest[n] for n in spread})]

    def suspects(self) -> Iterator[Suspect]:
        """Every cause is tried with the sound board's slopes, and the best few then in full."""
        causes = filter(self._shows, self._light.family.causes(self._light.spec))
        rough = [found for cause in causes if (found := self._first_guess(cause))]
        rough.sort(key=lambda each: each.score)
        for guess in rough[: _COSTLY_SHORTLIST if self._costly else _SHORTLIST]:
            if guess.score < 2 * rough[0].score + _SHORTLIST_MARGIN:
                cause, axes = guess.cause, axes_under(self._axes, guess.cause)
                # Where the borrowed slopes mislead, the file's own values are the better start.
                plain = {a.key: guess.values[a.key] for a in axes if a.free} | dict(cause.changes)
                if refined := self._refined(axes, plain, cause.fault):
                    yield self._suspect(cause, refined)

    def _shows(self, cause: Cause) -> bool:
        if cause.symptom is None:
            return True
        key, sign = cause.symptom
        nominal = self._estimator.bands({}, "none")
        assert nominal is not None
        off = self._estimator.seen - np.clip(self._estimator.seen, nominal.low, nominal.high)
        seen = [sign * r for (_, k), r in zip(self._estimator.rows, off, strict=True) if k == key]
        return not seen or max(seen) > _SYMPTOM

    def _first_guess(self, cause: Cause) -> Suspect | None:
        estimator, axes, size = self._estimator, axes_under(self._axes, cause), cause.size
        if size is None:
            if (bands := estimator.bands(cause.changes, cause.fault)) is None:
                return None
            slopes = estimator.borrowed(self._slopes, bands)
            return self._suspect(cause, estimator.step(axes, cause.changes, bands, slopes))
        span = math.log(size.high / size.low)
        count = min(_MOST_SIZES, 1 + math.ceil(span / math.log(_SIZE_RATIO)))
        grid = [{size.key: float(value)} for value in np.geomspace(size.low, size.high, count)]
        found = []
        for one, other in pairwise(grid):
            for at, towards in ((one, other), (other, one)):
                bands, beyond = (estimator.bands(each, cause.fault) for each in (at, towards))
                if bands and beyond:
                    here, there = at[size.key], towards[size.key]
                    secant = (beyond.low - bands.low) / math.log(there / here)
                    ends = sorted((here, math.sqrt(here * there)))
                    near = Axis(size.key, ends[0], size.low, ends[1], free=True)
                    slopes = estimator.borrowed(self._slopes, bands)
                    slopes = replace(slopes, by_key={**slopes.by_key, size.key: secant})
                    step = estimator.step([*axes[:-1], near], at, bands, slopes)
                    found.append(self._suspect(cause, step))
        return min(found, key=lambda each: each.score, default=None)

    def _refined(self, axes: Sequence[Axis], start: Values, fault: str) -> Estimate | None:
        rounds = _COSTLY_ROUNDS if self._costly else _ROUNDS
        return self._estimator.refine(
            axes, start, fault, self._slopes, rounds, own_slopes=not self._costly
        )

    def _suspect(self, cause: Cause, found: Estimate) -> Suspect:
        score = found.misfit + found.bands.vagueness - 2 * math.log(cause.weight)
        if size := cause.size:
            # A cause that must have just one size to fit is the less likely for it.
            span = math.log(size.high / size.low)
            narrowed = math.sqrt(2 * math.pi) * found.deviations.get(size.key, span)
            score += 2 * math.log(max(1.0, span / max(narrowed, 1e-3)))
        return Suspect(cause, found.values, found.misfit, score)
