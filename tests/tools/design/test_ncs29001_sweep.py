"""Seeded NCS29001 specs: each is refused, survives every fault at its corners, or warns."""

from random import Random

import pytest

from host_sim.chips import make_stage
from host_sim.chips.ncs29001 import Drive
from host_sim.wires import Clock, Log, Pwm, to_ns
from host_sim.wires.log import ChipLog
from ledboost_tools.part_kit.limits.variation import variant
from tests.support.ncs29001_parts import NSPW500BS
from tests.tools.design.survival import corners, designed

QUICK, ALL = 3, 120
HARD_TO_START = {"leds.vf": "high", "ovp.bottom": "high", "ovp.top": "low", "c_comp": "low"}
HARD_TO_TRIP = {"leds.vf": "low", "ovp.bottom": "low", "ovp.top": "high", "inductor.value": "low"}
HARD_TO_TRIP |= {"model.oscillator": "low", "r_cs": "high"}
# What may be reported while the protection acts. The LEDs take too much until the output trips.
ON_THE_WAY = {
    "open-led": {"over-voltage"},
    "short-led": set(),
    "cathode-short": {"over-voltage", "led-current"},
    "open-feedback": {"over-voltage", "led-current"},
    "output-short": {"short-circuit", "fuse", "inductor-saturation"},  # until the fuse opens
    "one-string-open": {"over-voltage"},  # always, if it was the only one
}
LATCHING = {"over-voltage", "short-circuit", "over-temperature"}


def request(rng):
    vf = round(rng.uniform(2.7, 3.5), 2)
    leds = round(rng.uniform(48, 240) / vf)
    low = round(min(78, leds * vf / rng.uniform(1.15, 5)), 1)
    spec = {
        "supply": (low, min(80, low * rng.choice([1, 1.1, 1.3]))),
        "leds": leds,
        "vf": vf,
        "current": round(0.01 * 120 ** rng.random(), 3),
        "parallel": rng.choice([1, 1, 1, 2, 4]),
        "frequency": rng.choice(["100k", "200k", "350k", "500k"]),
        "feedback": rng.choice([0, 0.5, 1, 1, 3]),
        "vin": rng.choice([8.5, 12, 12, 18]),
        "ambient": rng.choice([25, 25, 25, "0:50", "10:40", -40, 85, "-40:85"]),
        "series": rng.choice(["E12", "E24", "E96", "E96"]),
    }
    if rng.random() < 0.15:
        spec |= {"vf": None, "led_spice": NSPW500BS, "current": round(rng.uniform(0.008, 0.03), 3)}
    return spec


def run(circuit, fault):
    """Start, stay dark until the output has sunk, light again, and meet the fault."""
    log = Log(Clock())
    stage = make_stage(circuit, ChipLog(log, "u"))
    steps = ((Pwm(200, 0.95, 0), 0.1), (0, 20), (1, 0.05)) if fault == "none" else ((1, 0.06),)
    for dim, seconds in steps:
        stage.set_drive(Drive(on=True, dim=dim))
        stage.advance(stage.time + to_ns(seconds))
    stage.set_fault(fault)
    stage.advance(stage.time + to_ns(60 if fault == "none" else 0.2))
    end = stage.advance(stage.time + to_ns(0.01))
    return (
        {v.rule for v in log.violations},
        end.led_charge / end.seconds,
        end.energy_in / end.seconds,
    )


@pytest.mark.parametrize(
    "seed", [n if n < QUICK else pytest.param(n, marks=pytest.mark.slow) for n in range(ALL)]
)
def test_it_is_refused_or_survives_or_warns(seed, tmp_path):
    rng = Random(f"NCS29001 {seed}")
    made = designed("NCS29001", request(rng), tmp_path)
    if made is None:
        return
    result, board = made
    nominal = board.chips["panel"]
    for values in corners(nominal, rng, (HARD_TO_START, HARD_TO_TRIP)):
        circuit = variant(nominal, values)
        for fault in ("none", *ON_THE_WAY):
            # Whatever makes the chip trip takes the output as high as an open string does.
            like = "open-led" if "over-voltage" in ON_THE_WAY.get(fault, ()) else fault
            warned = {w.name for w in result.warnings if w.fault in (None, fault)}
            warned |= {w.name for w in result.warnings if w.fault == like} & {"output-voltage"}
            rules, amps, watts = run(circuit, fault)
            case = fault, values
            assert rules <= warned | ON_THE_WAY.get(fault, set()), case
            if fault in ("none", "short-led", "one-string-open") and not rules & LATCHING:
                regulated = amps == pytest.approx(circuit.set_current, rel=0.03)
                assert regulated or "regulation" in warned, case
            elif not warned & {"lost-feedback", "string-voltage"}:
                # The supply still feeds the bleeder, and a string whose cathode is on ground.
                assert amps < (circuit.set_current if fault == "cathode-short" else 1e-4), case
                idle = circuit.v_inductor * (amps + circuit.v_inductor / circuit.r_discharge)
                assert watts < idle + 0.01, case
