"""Checking a running circuit over its supply, air, tolerances and firmware settings."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from math import inf
from typing import Generic

from .finding import Finding
from .variation import (
    SpecT,
    Values,
    Variation,
    ambient_variation,
    refined,
    supply_variation,
    variant,
    worst_corner,
)

_SUPPLY_STEPS = 4
_Name = tuple[str, str, str, str | None]


@dataclass(frozen=True)
class Sweep(Generic[SpecT]):
    """A judge takes one circuit, at one supply and air temperature, and gives its findings."""

    spec: SpecT
    variations: Sequence[Variation]
    over_supply: bool = True  # False for a judge that the supply does not move

    @property
    def supplies(self) -> list[Values]:
        if not self.over_supply:
            return [{}]
        supply = supply_variation(self.spec)
        step = (supply.high - supply.low) / _SUPPLY_STEPS
        inner = (supply.low + n * step for n in range(1, _SUPPLY_STEPS))
        return [{supply.key: volts} for volts in sorted({supply.low, *inner, supply.high})]

    @property
    def conditions(self) -> list[Values]:
        """Every supply, in the coldest, the usual and the hottest air."""
        air = ambient_variation(self.spec)
        ends = [{air.key: end} for end in (air.low, air.high) if end != air.nominal]
        return [{**supply, **end} for end in ({}, *ends) for supply in self.supplies]

    def corner(self, score: Callable[[SpecT], float]) -> SpecT:
        """The circuit with the lowest score, for a judge that is too costly to try on many."""

        @cache
        def scored(values: tuple[tuple[str, float], ...]) -> float:
            return score(variant(self.spec, dict(values)))

        return variant(self.spec, self._lowest(lambda values: scored(_frozen(values))))

    def worst(self, judge: Callable[[SpecT], Iterable[Finding]]) -> Iterator[Finding]:
        """Each finding at its worst supply and air temperature, with `worst` filled in."""
        trial = _Trial(self, judge)
        return map(trial.finding, trial.names())

    def settings(
        self, judges: Sequence[tuple[str, Callable[[SpecT], Iterable[Finding]]]]
    ) -> Iterator[Finding]:
        """The same for the first of some named settings, which run from brightest to dimmest.

        A limit that it breaks gets the first of the others that keeps it.
        """
        trials = [_Trial(self, judge) for _, judge in judges]

        def first(keeps: Callable[[_Trial[SpecT]], bool]) -> str | None:
            index = bisect_left(trials, True, 1, key=keeps)
            return judges[index][0] if index < len(trials) else None

        for name in trials[0].names():
            finding, safe = trials[0].finding(name), None
            if not trials[0].keeps(name, tolerances=True):
                safe = first(partial(_Trial.keeps, name=name, tolerances=True))
            if not safe and not finding.holds:
                safe = first(partial(_Trial.keeps, name=name, tolerances=False))
                safe = safe and f"{safe}, with nominal parts"
            yield replace(finding, safe_setting=safe)

    def _lowest(self, score: Callable[[Values], float]) -> Values:
        supplies, nominal = self.supplies, min(self.conditions, key=score)
        if not self.variations:
            return nominal
        varied = [v for v in (*self.variations, ambient_variation(self.spec)) if v.low < v.high]
        starts = (supplies[0], supplies[-1], nominal)
        corner = min(nominal, *(worst_corner(score, s, varied) for s in starts), key=score)
        return refined(score, corner, varied)


class _Trial(Generic[SpecT]):
    """One judge's findings on variants of a circuit, each variant worked out once."""

    def __init__(self, sweep: Sweep[SpecT], judge: Callable[[SpecT], Iterable[Finding]]) -> None:
        self._sweep, self._conditions, self._judge = sweep, sweep.conditions, judge
        self._seen: dict[tuple[tuple[str, float], ...], dict[_Name, Finding]] = {}

    def names(self) -> list[_Name]:
        return list({name: None for values in self._conditions for name in self._findings(values)})

    def finding(self, name: _Name) -> Finding:
        nominal = self._tightest(name, tolerances=False)
        assert nominal
        worst = self._tightest(name, tolerances=True) if self._sweep.variations else None
        return replace(nominal, worst=worst.value if worst else None)

    def keeps(self, name: _Name, tolerances: bool) -> bool:
        found = self._tightest(name, tolerances)
        return found is None or found.holds

    def _tightest(self, name: _Name, tolerances: bool) -> Finding | None:
        margin = partial(self._margin, name)
        values = self._sweep._lowest(margin) if tolerances else min(self._conditions, key=margin)
        return self._findings(values).get(name)

    def _margin(self, name: _Name, values: Values) -> float:
        """A limit that does not apply to a variant has room without end."""
        found = self._findings(values).get(name)
        if found is None:
            return inf
        return -inf if found.margin is None else found.margin

    def _findings(self, values: Values) -> dict[_Name, Finding]:
        key = _frozen(values)
        if key not in self._seen:
            findings = self._judge(variant(self._sweep.spec, values))
            self._seen[key] = {(f.rule, f.about, f.kind, f.bound): f for f in findings}
        return self._seen[key]


def _frozen(values: Values) -> tuple[tuple[str, float], ...]:
    return tuple(sorted(values.items()))
