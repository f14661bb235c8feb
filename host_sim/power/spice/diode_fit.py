"""Measures a diode's or an LED's subcircuit, and gives the `.model` that behaves most like it."""

import math
from itertools import permutations

from ...values.errors import InputError
from ..junction import ROOM, thermal_volts
from .fitting import BIASES, FREQUENCY, farads, interpolate, junction_parameters, minimum, two_terms
from .ngspice import simulate
from .subcircuit import Subcircuit

_HOT = 100.0  # C
_EXPONENT = 3  # Xti; only the band gap is fitted to the temperature
_MOST_ERROR = 0.05
_TEST_AMPS = 0.02


def measure(part: Subcircuit) -> tuple[str, list[str]]:
    """The card, and sentences about what it does not follow."""
    pins = _anode_and_cathode(part)
    curve = _working_range(_forward(part, pins, ROOM))

    def fit(saturation: float) -> tuple[float, float, float]:
        return two_terms((math.log1p(amps / saturation), amps, volts) for amps, volts in curve)

    saturation = minimum(lambda value: fit(value)[2], 1e-60, 1e-2, 120)
    scale, ohms, _ = fit(saturation)
    if scale <= 0:
        raise InputError("this subcircuit conducts like a resistor, and not like a diode")
    error = max(abs((scale * math.log1p(a / saturation) + ohms * a) / v - 1) for a, v in curve)
    hot = _forward(part, pins, _HOT)
    at_hot = interpolate(_TEST_AMPS, [amps for amps, _ in hot], [volts for _, volts in hot])
    gap = _band_gap(saturation, scale, at_hot - ohms * _TEST_AMPS)
    ideality = scale / thermal_volts(ROOM)
    card = f"d is={saturation:g} n={ideality:g} rs={ohms:g} eg={gap:g} tnom={ROOM}"
    doubt = (
        f"The model that was fitted to this subcircuit is up to {error:.0%} off its forward "
        f"voltage between {curve[0][0]:g} and {curve[-1][0]:g} A. If that matters, give the part "
        "by its datasheet's figures at your own current."
    )
    return f"{card} {_capacitance(part, pins)}", [doubt] * (error > _MOST_ERROR)


def _anode_and_cathode(part: Subcircuit) -> dict[int, str]:
    """Makers put the pins in any order, so each is tried. Of a pair of diodes, one is taken."""
    for anode, cathode in permutations(range(min(len(part.pins), 3)), 2):
        pins = {anode: "a", cathode: "0"}
        circuit = _circuit(part, pins, ROOM, "v1 in 0 0\nr1 in a 100k")
        rows = simulate(circuit, ROOM, {"both": (["dc v1 -300 300 10"], "v(a)")})["both"]
        if len(rows) > 60 and 0.02 < rows[-1][1] < min(-rows[0][1] / 1.2, 250):
            return pins
    raise InputError("this subcircuit is no diode: no two of its pins conduct in one direction")


def _forward(part: Subcircuit, pins: dict[int, str], celsius: float) -> list[tuple[float, float]]:
    """Amperes and volts, from 1 mA to 2 A."""
    circuit = _circuit(part, pins, celsius, "v1 x 0 0\nb1 0 a i=exp(v(x))")
    sweep = f"dc v1 {math.log(1e-3)} {math.log(2)} 0.2"
    rows = simulate(circuit, celsius, {"forward": ([sweep], "v(a)")})["forward"]
    return [(math.exp(row[0]), row[1]) for row in rows]


def _working_range(curve: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """A small part is left behind where its resistance has taken over."""
    most = max(1.5 * curve[0][1], curve[0][1] + 0.7)
    return curve[: max(sum(volts <= most for _, volts in curve), 16)]


def _band_gap(saturation: float, scale: float, junction_volts: float) -> float:
    """SPICE's law for Is, solved for the gap that gives this voltage when hot."""
    ratio = thermal_volts(_HOT) / thermal_volts(ROOM)
    ideality, hot_scale = scale / thermal_volts(ROOM), scale * ratio
    hot = _TEST_AMPS / math.expm1(min(max(junction_volts / hot_scale, 1e-6), 600))
    growth = math.log(hot / saturation) - _EXPONENT / ideality * math.log(ratio)
    return min(max(growth * hot_scale / (ratio - 1), 0.0), 100.0)


def _capacitance(part: Subcircuit, pins: dict[int, str]) -> str:
    once = f"ac lin 1 {FREQUENCY:g} {FREQUENCY:g}"
    analyses = {f"at{n}": ([f"alter v1 dc={-v}", once], "i(v1)") for n, v in enumerate(BIASES)}
    results = simulate(_circuit(part, pins, ROOM, "v1 a 0 dc 0 ac 1"), ROOM, analyses)
    measured: list[float] = []
    for rows in results.values():
        if not rows or (len(measured) > 3 and abs(rows[0][1]) > 1e-3):  # it has broken down
            break
        measured.append(farads(rows[0], 2))
    return junction_parameters(measured)


def _circuit(part: Subcircuit, pins: dict[int, str], celsius: float, sources: str) -> str:
    return "\n".join([part.definition(celsius), part.instance(pins, celsius), sources])
