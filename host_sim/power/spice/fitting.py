"""The little arithmetic that fitting a model to measurements takes."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise

from ..junction import Junction

# Reverse voltages at which capacitance is measured: closest where it changes most.
BIASES = (0, 0.2, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 11, 15, 20, 25, 32, 40, 50, 65, 80, 100)
FREQUENCY = 1e5  # Hz; low enough for a package's inductance and a gate's resistance not to count
_GOLDEN = (math.sqrt(5) - 1) / 2


def farads(row: Sequence[float], column: int) -> float:
    """From the imaginary part of the current that 1 V of AC drives."""
    return abs(row[column]) / (2 * math.pi * FREQUENCY)


def charges(volts: Sequence[float], capacitances: Sequence[float]) -> list[float]:
    """Taken on the way from the first voltage to each."""
    points = pairwise(zip(volts, capacitances, strict=True))
    return [0.0, *accumulate((v2 - v1) * (c1 + c2) / 2 for (v1, c1), (v2, c2) in points)]


def interpolate(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """`xs` rise."""
    n = min(max(bisect_left(xs, x), 1), len(xs) - 1)
    span = xs[n] - xs[n - 1]
    return ys[n - 1] + (ys[n] - ys[n - 1]) * (x - xs[n - 1]) / span if span else ys[n]


def two_terms(rows: Iterable[tuple[float, float, float]]) -> tuple[float, float, float]:
    """The a and b, neither negative, with which a x + b y is nearest to z in proportion.

    Also gives the sum of the squares of what is left.
    """
    scaled = [(x / z, y / z) for x, y, z in rows if z > 0]
    xx, yy = sum(x * x for x, _ in scaled), sum(y * y for _, y in scaled)
    xy = sum(x * y for x, y in scaled)
    xs, ys = sum(x for x, _ in scaled), sum(y for _, y in scaled)
    fits = [(xs / xx if xx else 0.0, 0.0), (0.0, ys / yy if yy else 0.0)]
    if (determinant := xx * yy - xy * xy) > 1e-12 * xx * yy:
        fits.append(((xs * yy - ys * xy) / determinant, (ys * xx - xs * xy) / determinant))
    error, a, b = min(
        (sum((a * x + b * y - 1) ** 2 for x, y in scaled), a, b) for a, b in fits if min(a, b) >= 0
    )
    return a, b, error


def minimum(error: Callable[[float], float], low: float, high: float, steps: int = 16) -> float:
    """Where `error` is least: a scan on a logarithmic scale, and then a golden-section search."""
    step = math.log(high / low) / steps
    best = min(range(steps + 1), key=lambda n: error(low * math.exp(n * step)))
    left, right = max(best - 1, 0) * step, min(best + 1, steps) * step
    for _ in range(12):
        inner, outer = right - _GOLDEN * (right - left), left + _GOLDEN * (right - left)
        nearer = error(low * math.exp(inner)) < error(low * math.exp(outer))
        left, right = (left, outer) if nearer else (inner, right)
    return low * math.exp((left + right) / 2)


def junction_parameters(capacitances: Sequence[float]) -> str:
    """Cjo, Vj and M for a junction that takes the same charge at each of the first `BIASES`."""
    volts = BIASES[: len(capacitances)]
    taken = charges(volts, capacitances)
    points = [(v, charge) for v, charge in zip(volts, taken, strict=False) if v >= 1 and charge > 0]
    if not points:
        return f"cjo={capacitances[0] if capacitances else 0:g}"

    def fit(potential: float, grading: float) -> tuple[float, float]:
        shape = Junction(1.0, potential, grading)
        capacitance, _, error = two_terms((shape.charge(v), 0.0, charge) for v, charge in points)
        return error, capacitance

    def best_grading(potential: float) -> float:
        return minimum(lambda grading: fit(potential, grading)[0], 0.01, 0.9, 8)

    potential = minimum(lambda value: fit(value, best_grading(value))[0], 0.1, 2, 8)
    grading = best_grading(potential)
    return f"cjo={fit(potential, grading)[1]:g} vj={potential:g} m={grading:g}"
