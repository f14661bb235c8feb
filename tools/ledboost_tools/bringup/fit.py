"""Fitting the values that a board file only assumes, where the readings determine them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from host_sim.chips import ChipSpec

from ..part_kit.bringup.trial import BEND, HIDDEN
from ..part_kit.limits.variation import Values
from .diagnosis import Suspect, axes_under
from .estimate import Axis, Estimate, Estimator, Slopes
from .light import Light, Reading

# How much a value must lower the misfit to be changed: Akaike's criterion for one that the file
# leaves open, and two and a half deviations for one that it gives.
_NEEDED, _NEEDED_IF_GIVEN = 2.0, 6.25
_DETERMINED = 0.5  # the readings must narrow a value's range to this share
_WIDER = 2.5  # times its range, since a fitted value also stands for those that are left
_SAME_EFFECT = 0.98  # the cosine between two values' slopes
_LEAST_NOISE, _NOISE_MARGIN = 0.25, 1.2  # times the meter's error, and times the scatter found
_ROUNDS = 5
_CURVE = ("vf", "resistance", BEND)  # an LED's datasheet gives these as typical only
_ALWAYS = ("current_scale",)  # written even if it is as assumed, since that ends the doubt


@dataclass(frozen=True)
class Fit:
    spec: ChipSpec
    keys: Sequence[str]  # the unknowns that were fitted
    alike: Mapping[str, Sequence[str]]  # by fitted key: the others that would have done as well
    left: Sequence[str]


def fit(light: Light, readings: Sequence[Reading], suspect: Suspect | None) -> Fit:
    """`suspect` is the cause that the diagnosis found, whose values come first."""
    readings = [reading for reading in readings if reading.condition.powered]
    everything = [Axis.of(each) for each in light.unknowns]
    start: dict[str, float] = {}
    if suspect:
        cause = suspect.cause
        everything = axes_under(everything, cause)
        named = [*cause.changes, *([cause.size.key] if cause.size else [])]
        start = {key: suspect.values[key] for key in named}
    candidates = [_widened(a) for a in everything if a.key in start or _may_fit(light, a.key)]
    if not any(reading.condition.lit for reading in readings):
        return Fit(light.spec, (), {}, [axis.key for axis in candidates])

    noise = _noise(Estimator(light, readings), everything, start)
    estimator = Estimator(light, readings, noise)
    chosen = [axis for axis in candidates if axis.key in start]
    slopes = estimator.slopes(candidates, start, "none")
    found = _refined(estimator, chosen, start, slopes)
    # The slopes bend, so the choice is made again from where the first one leads.
    for _ in range(1 if light.family.COSTLY else 2):
        chosen = _choose(light, estimator, candidates, set(start), found.values, slopes)
        keys = {axis.key for axis in chosen}
        at = {k: v for k, v in found.values.items() if k in keys or k in start}
        found = _refined(estimator, chosen, at, slopes)
        if not light.family.COSTLY:
            slopes = estimator.slopes(candidates, found.values, "none")
    values = {axis.key: axis.centre for axis in chosen} | dict(found.values)
    left = [axis.key for axis in candidates if axis.key not in values]
    alike = {
        axis.key: [key for key in left if _cosine(slopes, axis.key, key) > _SAME_EFFECT]
        for axis in chosen
    }
    return Fit(light.trial(values).spec, list(values), alike, left)


def _may_fit(light: Light, key: str) -> bool:
    table, _, name = key.rpartition(".")
    if key not in light.family.FITTED or key.startswith(HIDDEN):
        return False
    if table.endswith("leds") and name in _CURVE:
        return getattr(light.spec, table).spice is None
    return key not in light.settled or key in (*_ALWAYS, "photo_current")


def _widened(axis: Axis) -> Axis:
    """As far as a value of its kind can go: never to zero, or past the LED's own curve."""
    if axis.free or axis.key.endswith((BEND, "leds.resistance", "model.v_ref")):
        return axis
    low = max(axis.centre - _WIDER * (axis.centre - axis.low), axis.low / 2)
    return replace(axis, low=low, high=axis.centre + _WIDER * (axis.high - axis.centre))


def _noise(estimator: Estimator, axes: Sequence[Axis], start: Values) -> float:
    """The scatter of the readings about the best fit of all, as a share of the meter's error."""
    slopes = estimator.slopes(axes, start, "none")
    found = _refined(estimator, axes, start, slopes)
    columns = np.column_stack([slopes.by_key[axis.key] for axis in axes])
    used = np.linalg.svd(columns, compute_uv=False) ** 2
    lit = [n for n, (at, _) in enumerate(estimator.rows) if estimator.readings[at].condition.lit]
    freedom = len(lit) - float((used / (1 + used)).sum())
    if freedom < 2:
        return 0.5
    scatter = float(np.sqrt((found.residuals[lit] ** 2).sum() / freedom))
    return min(1.0, max(_LEAST_NOISE, _NOISE_MARGIN * scatter))


def _refined(estimator: Estimator, axes: Sequence[Axis], at: Values, slopes: Slopes) -> Estimate:
    own = not estimator.light.family.COSTLY
    found = estimator.refine(axes, at, "none", slopes, _ROUNDS if own else 3, own_slopes=own)
    assert found is not None
    return found


def _choose(
    light: Light,
    estimator: Estimator,
    candidates: Sequence[Axis],
    kept: set[str],
    at: Values,
    slopes: Slopes,
) -> list[Axis]:
    """The fewest values that explain the readings: added, dropped or swapped one at a time."""
    bands = estimator.bands(at, "none")
    assert bands is not None

    def cost(keys: frozenset[str]) -> float:
        shift = np.zeros(len(estimator.rows))
        for axis in candidates:
            if axis.key not in keys and axis.key in at:
                shift -= slopes.by_key[axis.key] * axis.position(at[axis.key])
        moved = replace(bands, low=bands.low + shift, high=bands.high + shift)
        found = estimator.step([a for a in candidates if a.key in keys], at, moved, slopes)
        if any(found.deviations[key] > _DETERMINED for key in keys - kept):
            return np.inf
        return found.misfit + sum(_price(light, key) for key in keys - kept)

    others = [axis.key for axis in candidates if axis.key not in kept]
    best = frozenset(kept)
    costs = {best: cost(best)}
    while True:
        near = [best ^ {key} for key in others]
        near += [best - {a} | {b} for a in others if a in best for b in others if b not in best]
        costs |= {keys: cost(keys) for keys in near if keys not in costs}
        better = min(costs, key=costs.__getitem__)
        if better == best:
            return [axis for axis in candidates if axis.key in best]
        best = better


def _price(light: Light, key: str) -> float:
    if key in _ALWAYS:
        return -1.0
    return _NEEDED_IF_GIVEN if key in light.settled else _NEEDED


def _cosine(slopes: Slopes, one: str, other: str) -> float:
    first, second = slopes.by_key[one], slopes.by_key[other]
    lengths = float(np.linalg.norm(first) * np.linalg.norm(second))
    return abs(float(first @ second)) / max(lengths, 1e-12)
