"""A semiconductor junction by SPICE's equations: its forward voltage and its stored charge."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

ROOM = 25.0  # C, at which datasheets give their figures
_ZERO_CELSIUS = 273.15
_VOLTS_PER_KELVIN = 8.617333e-5
_LEAST_CURRENT = 1e-9
# Gauss-Legendre nodes over 0..1, and their weights.
_GAUSS = ((0.069432, 0.173927), (0.330009, 0.326073), (0.669991, 0.326073), (0.930568, 0.173927))


class Line(NamedTuple):
    """A part that conducts above `knee` with the slope `resistance`."""

    knee: float
    resistance: float


@dataclass(frozen=True)
class Junction:
    """A capacitance of `capacitance` / (1 + v / `potential`) ^ `grading` at the reverse bias v."""

    capacitance: float
    potential: float = 1.0
    grading: float = 0.5
    straight_from: float = 0.5  # SPICE's Fc: past this share of `potential`, forwards, it is linear

    def farads(self, reverse: float) -> float:
        bent = max(reverse, -self.straight_from * self.potential)
        farads: float = self.capacitance * (1 + bent / self.potential) ** -self.grading
        return farads * (1 + self.grading * (bent - reverse) / (self.potential + bent))

    def charge(self, reverse: float) -> float:
        """Taken on the way from no bias to this one."""
        bent = max(reverse, -self.straight_from * self.potential)
        curved = self._integral(bent, 1 - self.grading)
        return curved + (reverse - bent) * (self.farads(bent) + self.farads(reverse)) / 2

    def energy(self, reverse: float) -> float:
        """Stored at a reverse bias, which is not negative."""
        return self.potential * (self._integral(reverse, 2 - self.grading) - self.charge(reverse))

    def _integral(self, reverse: float, power: float) -> float:
        grown = math.expm1(power * math.log1p(reverse / self.potential))
        return self.capacitance * self.potential * grown / power


@dataclass(frozen=True)
class DiodeModel:
    """The parameters of a SPICE diode that bear on a converter, with SPICE's defaults."""

    saturation: float = 1e-14  # Is
    ideality: float = 1.0  # N
    resistance: float = 0.0  # Rs
    high_injection: float = 0.0  # Ikf; 0: none
    recombination: float = 0.0  # Isr
    recombination_ideality: float = 2.0  # Nr
    band_gap: float | None = None  # Eg; None: not given, so silicon's
    exponent: float = 3.0  # Xti
    measured_at: float = 27.0  # Tnom
    junction: Junction = Junction(0.0)
    transit_time: float = 0.0  # Tt
    line: Line | None = None  # LTspice's Vfwd and Ron, which take the place of the curve
    v_max: float | None = None  # LTspice's Vpk, or else Bv
    i_max: float | None = None  # LTspice's Iave

    def volts(self, current: float, celsius: float) -> float:
        if self.line:
            return self.line.knee + current * self.line.resistance
        inner = max(current, 0.0)
        if self.high_injection:
            # ngspice's form: current = inner / (1 + sqrt(inner / Ikf)).
            half = inner / math.sqrt(self.high_injection) / 2
            inner = (half + math.sqrt(half**2 + inner)) ** 2
        return self._junction_volts(inner, celsius) + current * self.resistance

    def leakage(self, celsius: float) -> float:
        """The current that flows backwards while it blocks."""
        return 0.0 if self.line else self._heated(self.saturation, self.ideality, celsius)[0]

    def _junction_volts(self, current: float, celsius: float) -> float:
        saturation, scale = self._heated(self.saturation, self.ideality, celsius)
        volts = scale * math.log1p(current / saturation)
        if not self.recombination:
            return volts
        leak, leak_scale = self._heated(self.recombination, self.recombination_ideality, celsius)
        low, high = 0.0, min(volts, 600 * leak_scale)
        for _ in range(40):
            volts = (low + high) / 2
            width = ((1 - volts / self.junction.potential) ** 2 + 0.005) ** 0.5
            found = leak * math.expm1(volts / leak_scale) * width**self.junction.grading
            found += saturation * math.expm1(volts / scale)
            low, high = (volts, high) if found < current else (low, volts)
        return volts

    def _heated(self, saturation: float, ideality: float, celsius: float) -> tuple[float, float]:
        """A saturation current at this temperature, and the volts for each factor of e."""
        ratio = (celsius + _ZERO_CELSIUS) / (self.measured_at + _ZERO_CELSIUS)
        scale = ideality * thermal_volts(celsius)
        gap = 1.11 if self.band_gap is None else self.band_gap
        growth = (ratio - 1) * gap / scale + self.exponent / ideality * math.log(ratio)
        return saturation * math.exp(max(-200.0, min(growth, 200.0))), scale


def thermal_volts(celsius: float) -> float:
    return _VOLTS_PER_KELVIN * (celsius + _ZERO_CELSIUS)


def best_line(volts: Callable[[float], float], peak: float) -> Line:
    """The line that loses what the curve does, in volt-seconds and in energy, while a current
    falls evenly from `peak` to nothing. That is the least-squares fit.
    """
    peak = max(peak, _LEAST_CURRENT)
    # Squaring the nodes crowds them where the curve is steep.
    samples = [(node**2, 2 * node * weight * volts(peak * node**2)) for node, weight in _GAUSS]
    mean = sum(part for _, part in samples)
    rise = max(0.0, 12 * sum((share - 0.5) * part for share, part in samples))
    return Line(max(0.0, mean - rise / 2), rise / peak)
