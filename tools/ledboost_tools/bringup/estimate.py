"""The values within their ranges that best explain a set of readings, and how well they do.

A reading is scaled so that its error is 1: by its logarithm, or near zero by itself. The misfit is
then the chi-squared of the readings, plus that of each value against its own range. It is lowered
by Gauss-Newton steps, each of which is a bounded linear least-squares problem.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import lsq_linear

from host_sim.values import InputError

from ..part_kit.limits.variation import Values, Variation
from .light import Light, Reading
from .meter import ACCURACY

Vector = NDArray[np.float64]

_NUDGE = 0.3  # of a value's range, over which its slope is taken
_UNREAD_SUPPLY = 2.0  # times the meter's error: how well a supply is set without reading it
_WORTH_A_STEP = 0.3  # of misfit
_NARROW = 0.05  # a band of less than this many errors is a point
_ROOT_2_PI = math.sqrt(2 * math.pi)


@dataclass(frozen=True)
class Axis:
    """One value that may move. Its position is 0 at `centre`, and 1 is its prior's deviation."""

    key: str
    low: float
    centre: float
    high: float
    free: bool = False  # anywhere in its range is as likely, by the logarithm

    @classmethod
    def of(cls, unknown: Variation) -> "Axis":
        return cls(unknown.key, unknown.low, unknown.nominal, unknown.high)

    @property
    def _reach(self) -> float:
        return max(self.high - self.centre, self.centre - self.low)

    def position(self, value: float) -> float:
        return math.log(value / self.centre) if self.free else (value - self.centre) / self._reach

    def value(self, position: float) -> float:
        value = (
            self.centre * math.exp(position) if self.free else self.centre + position * self._reach
        )
        return min(max(value, self.low), self.high)

    @property
    def bounds(self) -> tuple[float, float]:
        return self.position(self.low), self.position(self.high)


@dataclass(frozen=True)
class Bands:
    """What a circuit would give for each reading, scaled."""

    low: Vector
    high: Vector

    def nearest(self, seen: Vector) -> Vector:
        """The edges from which a slope is taken."""
        return np.where(seen > (self.low + self.high) / 2, self.high, self.low)

    @property
    def vagueness(self) -> float:
        """A wide band fits anything, and so is worth less: -2 ln of how it thins the density."""
        return float(2 * np.log1p((self.high - self.low) / _ROOT_2_PI).sum())


@dataclass(frozen=True)
class Slopes:
    """Of the scaled readings, by the position on each axis and by the error of each supply."""

    by_key: Mapping[str, Vector]
    by_supply: Vector  # a column for each reading's table
    gain: Vector  # of the scale where they were taken: 1 far from zero, and 0 at zero


@dataclass(frozen=True)
class Estimate:
    values: Values
    misfit: float
    residuals: Vector  # what was read less what was predicted, in errors
    bands: Bands
    deviations: Mapping[str, float]  # of the positions, after the readings


class Estimator:
    """`noise` scales every error, for readings that agree better than a meter promises."""

    def __init__(self, light: Light, readings: Sequence[Reading], noise: float = 1.0) -> None:
        self.light, self.readings, self._noise = light, readings, noise
        self._conditions = [reading.condition for reading in readings]
        self.rows = [(n, key) for n, reading in enumerate(readings) for key in reading.values]
        quantities = [light.quantities[key] for _, key in self.rows]
        digits = np.array([readings[n].last_digits.get(key, 0.0) for n, key in self.rows])
        self._share = noise * np.array([each.share for each in quantities])
        floor = noise * np.array([each.floor for each in quantities])
        self._knee = np.hypot(floor, digits / math.sqrt(12)) / self._share
        self._range = np.array([(each.key.low, each.key.high) for each in quantities]).T
        self.seen = self._scaled(np.array([readings[n].values[key] for n, key in self.rows]))
        self._simulated: dict[object, Bands | None] = {}

    def bands(self, values: Values, fault: str, supply: float = 1.0) -> Bands | None:
        """None for a circuit that cannot be."""
        name = (tuple(sorted(values.items())), fault, supply)
        if name not in self._simulated:
            conditions = [replace(each, supply=each.supply * supply) for each in self._conditions]
            try:
                predicted = self.light.predict(conditions, values, fault)
            except InputError:
                self._simulated[name] = None
            else:
                edges = [predicted[n].get(key, (-math.inf, math.inf)) for n, key in self.rows]
                low, high = np.clip(np.array(edges).T, *self._range)
                self._simulated[name] = Bands(self._scaled(low), self._scaled(high))
        return self._simulated[name]

    def slopes(self, axes: Sequence[Axis], at: Values, fault: str) -> Slopes:
        base = self.bands(at, fault)
        assert base is not None
        raised = self._change(base, self.bands(at, fault, 1 + ACCURACY)) * self._noise
        by_supply = np.zeros((len(self.rows), len(self.readings)))
        for row, (n, _) in enumerate(self.rows):
            by_supply[row, n] = raised[row] * (
                1 if self.readings[n].supply_read else _UNREAD_SUPPLY
            )
        by_key = {axis.key: self.slope(axis, at, fault) for axis in axes}
        return Slopes(by_key, by_supply, self._gain(base))

    def slope(self, axis: Axis, at: Values, fault: str) -> Vector:
        base = self.bands(at, fault)
        assert base is not None
        (low, high), here = axis.bounds, axis.position(at.get(axis.key, axis.centre))
        step = min(_NUDGE * (high - low), 0.05 if axis.free else math.inf)
        step *= 1 if high - here >= here - low else -1
        moved = self.bands({**at, axis.key: axis.value(here + step)}, fault)
        return self._change(base, moved) / step

    def borrowed(self, slopes: Slopes, bands: Bands) -> Slopes:
        """Another circuit's, as a first guess: what has fallen to nothing moves no further."""
        gain = self._gain(bands)
        kept = np.minimum(1.0, gain / np.maximum(slopes.gain, 1e-9))
        by_key = {key: column * kept for key, column in slopes.by_key.items()}
        return Slopes(by_key, slopes.by_supply * kept[:, None], gain)

    def step(
        self, axes: Sequence[Axis], at: Values, bands: Bands, slopes: Slopes, *, move: bool = True
    ) -> Estimate:
        """The best that the slopes foresee from `at`. Without `move`, the misfit of `at` itself."""
        here = np.array([axis.position(at.get(axis.key, axis.centre)) for axis in axes])
        weights = np.array([1e-3 if axis.free else 1.0 for axis in axes])
        moving = len(axes) * move
        widths = bands.high - bands.low
        wide = widths > _NARROW
        # The columns: the axes, each supply's error, and a place within each wide band.
        columns = np.column_stack(
            [
                *(slopes.by_key[axis.key] for axis in axes[:moving]),
                slopes.by_supply,
                np.eye(len(widths))[:, wide],
            ]
        )
        supplies = len(self.readings)
        priors = np.diag([*weights[:moving], *[1.0] * supplies, *[1e-4] * int(wide.sum())])
        wanted = np.zeros(len(priors))
        wanted[:moving] = -(weights * here)[:moving]
        limits = [(*(np.array(a.bounds) - x),) for a, x in zip(axes[:moving], here, strict=False)]
        limits += [(-np.inf, np.inf)] * supplies + [(0.0, width) for width in widths[wide]]
        matrix, target = np.vstack([columns, priors]), np.r_[self.seen - bands.low, wanted]
        found = lsq_linear(matrix, target, bounds=tuple(np.array(limits).T), method="bvls")
        here[:moving] += found.x[:moving]
        residuals = self.seen - bands.low - columns @ found.x
        errors = found.x[moving : moving + supplies]
        misfit = residuals @ residuals + errors @ errors + ((weights * here) ** 2).sum()
        # A reading at the edge of its band holds the values as a point would.
        held = np.r_[np.ones(moving + supplies, bool), found.active_mask[moving + supplies :] == 0]
        variances = np.diag(np.linalg.pinv(matrix[:, held].T @ matrix[:, held]))
        return Estimate(
            {**at, **{a.key: a.value(x) for a, x in zip(axes[:moving], here, strict=False)}},
            float(misfit),
            residuals,
            bands,
            {a.key: math.sqrt(abs(v)) for a, v in zip(axes[:moving], variances, strict=False)},
        )

    def refine(
        self,
        axes: Sequence[Axis],
        start: Values,
        fault: str,
        slopes: Slopes,
        rounds: int,
        *,
        own_slopes: bool,
    ) -> Estimate | None:
        """The misfit that comes back is simulated, not foreseen."""
        best: Estimate | None = None
        at = start
        for left in reversed(range(rounds)):
            bands = self.bands(at, fault)
            here = None
            if bands:
                here = self.step(axes, at, bands, self.borrowed(slopes, bands), move=False)
            if best and (here is None or here.misfit >= best.misfit):
                at = _halfway(axes, best.values, at)
                continue
            if not (bands and here):
                return None
            best = replace(here, deviations=best.deviations if best else {})
            if not left:
                break
            if own_slopes:
                slopes = self.slopes(axes, at, fault)
            sizes = {axis.key: self.slope(axis, at, fault) for axis in axes if axis.free}
            guess = self.borrowed(slopes, bands)
            ahead = self.step(axes, at, bands, replace(guess, by_key={**guess.by_key, **sizes}))
            best = replace(best, deviations=ahead.deviations)
            if best.misfit - ahead.misfit < max(_WORTH_A_STEP, 0.02 * best.misfit):
                break
            at = ahead.values
        return best

    def _scaled(self, values: Vector) -> Vector:
        return np.asarray(np.arcsinh(values / self._knee) / self._share)

    def _gain(self, bands: Bands) -> Vector:
        return np.asarray(np.abs(np.tanh(bands.nearest(self.seen) * self._share)))

    def _change(self, base: Bands, moved: Bands | None) -> Vector:
        if moved is None:
            return np.zeros(len(self.rows))
        upper = self.seen > (base.low + base.high) / 2
        return np.where(upper, moved.high - base.high, moved.low - base.low)


def _halfway(axes: Sequence[Axis], start: Values, end: Values) -> Values:
    def position(axis: Axis, values: Values) -> float:
        return axis.position(values.get(axis.key, axis.centre))

    return {**end, **{a.key: a.value((position(a, start) + position(a, end)) / 2) for a in axes}}
