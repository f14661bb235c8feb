"""Measures a MOSFET's subcircuit, and gives the VDMOS `.model` that behaves most like it."""

import math
from itertools import permutations

from ...values.errors import InputError
from ..junction import ROOM, Junction
from ..vdmos import Vdmos
from .fitting import (
    BIASES,
    FREQUENCY,
    charges,
    farads,
    interpolate,
    junction_parameters,
    minimum,
    two_terms,
)
from .ngspice import Rows, simulate
from .subcircuit import Subcircuit

_DRIVE = 10.0  # V on the gate, at which datasheets give the resistance and the charge
_ON_DRAIN = 0.02  # V across the closed switch
_PLATEAU_AMPS = (0.2, 2.0)  # between which a backlight's switch opens and closes
_SOURCES = "vd d 0 dc 0 ac 0\nvg g 0 dc 0 ac 0"
_AC = f"ac lin 1 {FREQUENCY:g} {FREQUENCY:g}"


def measure(part: Subcircuit) -> tuple[str, list[str]]:
    """The card, and sentences about what it does not follow."""
    circuit, curves = _wired(part)
    return f"vdmos {_channel(curves)} {_charges(circuit)}", []


def _wired(part: Subcircuit) -> tuple[str, dict[str, Rows]]:
    """Most makers put the drain, the gate and the source in that order; each order is tried."""
    analyses = {
        name: ([f"alter vd dc={volts}", f"dc vg 0 {_DRIVE} 0.05"], "i(vd)")
        for name, volts in (("on", _ON_DRAIN), ("saturated", 5))
    }
    for order in permutations("dg0") if len(part.pins) > 2 else ():
        pins = dict(enumerate(order))
        pins |= {n: "0" for n, name in enumerate(part.pins) if n > 2 and "source" in name}
        circuit = "\n".join([part.definition(ROOM), part.instance(pins, ROOM), _SOURCES])
        curves = simulate(circuit, ROOM, analyses)
        on, saturated = curves["on"], curves["saturated"]
        whole = on and saturated and on[-1][0] > _DRIVE - 0.1
        if whole and abs(saturated[0][1]) < 1e-3 and -on[-1][1] > _ON_DRAIN / 100:
            return circuit, curves
    raise InputError(
        f"this subcircuit is no N-channel MOSFET: {_DRIVE:g} V on none of its first three pins "
        "turns it on"
    )


def _channel(curves: dict[str, Rows]) -> str:
    """The square law through two currents, and the resistance at full drive and at half of it."""
    gate, amps = [row[0] for row in curves["saturated"]], [-row[1] for row in curves["saturated"]]
    roots = [math.sqrt(max(each, 0.0)) for each in amps]
    wanted = [math.sqrt(each * min(1.0, max(amps) / 10)) for each in _PLATEAU_AMPS]
    low, high = (interpolate(root, roots, gate) for root in wanted)
    slope = (wanted[1] - wanted[0]) / max(high - low, 1e-3)
    kp, vto = min(max(2 * slope**2, 1e-3), 1e5), min(max(low - wanted[0] / slope, 0.0), 7.0)
    gate, amps = [row[0] for row in curves["on"]], [-row[1] for row in curves["on"]]
    overdrive = _DRIVE - vto
    full, half = (_ON_DRAIN / interpolate(vto + v, gate, amps) for v in (overdrive, overdrive / 2))
    channel = min(max(half - full, 0.001 * full), full)
    mtriode = min(max(1 / (kp * overdrive * channel), 1e-3), 1e3)
    rd = max(full - 1 / (kp * overdrive * mtriode), 0.0)
    return f"vto={vto:g} kp={kp:g} mtriode={mtriode:g} rd={rd:g}"


def _charges(circuit: str) -> str:
    def at(drain: float, gate: float, driven: str) -> tuple[list[str], str]:
        drives = (f"alter v{pin} acmag={int(pin == driven)}" for pin in "dg")
        return [f"alter vd dc={drain}", f"alter vg dc={gate}", *drives, _AC], "i(vd) i(vg)"

    gates = [_DRIVE * n / 10 for n in range(11)]
    analyses = {f"drain{n}": at(volts, 0, "d") for n, volts in enumerate(BIASES)}
    analyses |= {f"gate{n}": at(0, volts, "g") for n, volts in enumerate(gates)}
    results = simulate(circuit, ROOM, analyses)
    off = []
    for n in range(len(BIASES)):
        if not (rows := results[f"drain{n}"]) or abs(rows[0][1]) > 1e-3:  # it has broken down
            break
        off.append(rows[0])
    driven = [row for n in range(len(gates)) for row in results[f"gate{n}"]]
    if len(off) < 6 or len(driven) < len(gates):
        raise InputError("ngspice cannot measure this subcircuit's capacitances")
    gate = _miller([farads(row, 4) for row in off])
    body = junction_parameters([max(farads(row, 2) - farads(row, 4), 0.0) for row in off])
    total = charges(gates, [farads(row, 4) for row in driven])[-1]
    cgs = max(total + gate.miller_charge(-_DRIVE), 0.0) / _DRIVE
    admittance = complex(*driven[0][3:5])
    rg = min(abs((1 / admittance).real), 1e3) if admittance else 0.0
    return (
        f"cgdmin={gate.cgdmin:g} cgdmax={gate.cgdmax:g} a={gate.a:g} cgs={cgs:g} rg={rg:g} {body}"
    )


def _miller(capacitances: list[float]) -> Vdmos:
    """The gate-drain capacitance that takes the same charge at each drain voltage."""
    volts = BIASES[: len(capacitances)]
    points = [(v, q) for v, q in zip(volts, charges(volts, capacitances), strict=True) if v >= 2]
    no_body = Junction(0.0)

    def fit(a: float) -> tuple[float, float, float]:
        hump = Vdmos(cgdmax=1.0, a=a, body=no_body)
        return two_terms((v, hump.miller_charge(v), charge) for v, charge in points)

    a = minimum(lambda value: fit(value)[2], 0.02, 5)
    least, swing, _ = fit(a)
    return Vdmos(cgdmin=least, cgdmax=least + swing, a=a, body=no_body)
