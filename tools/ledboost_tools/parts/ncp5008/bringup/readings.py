"""What a meter would read on an NCP5008/9 board, sound or faulty."""

import math
from collections.abc import Sequence
from dataclasses import replace

from host_sim import rules
from host_sim.chips.ncp5008 import Drive, Spec, datasheet
from host_sim.steady import steady_state
from host_sim.values import Key
from host_sim.wires import LOGIC_VOLTS

from ....part_kit.bringup import saturation
from ....part_kit.bringup.steps import (
    DIODE_CHECK,
    LEAD_OHMS,
    NO_SHORT,
    OPEN_OHMS,
    OPEN_VOLTS,
    SHORT,
    SHORT_CHECKS,
    ohms,
)
from ....part_kit.bringup.trial import NOTHING, Band, Condition, Prediction, Trial, exactly
from ....part_kit.limits.variation import variant
from .levels import drive, top_levels

SUPPLY = datasheet.VBAT
COSTLY = False
EXTRA_READINGS: dict[str, Key] = {}
CHECKS = {
    **SHORT_CHECKS,
    "r_ref": ohms("resistor on Iref"),
    "inductor_resistance": ohms("inductor's resistance"),
    **DIODE_CHECK,
    "string_voltage": Key("string's voltage on a trickle", "V", 0, 30),
}
FEED_OHMS = 1e3  # through which the bench supply lights the string, with the chip unpowered
_FEED_ABOVE_STRING = 2.0
_MOST_STANDBY = 10e-6  # Power Supply Section, at 6 V
_HIGHEST_WRECK = 25.0  # V on the output of a chip that has broken down; assumed
_SOFT_KNEE = 0.7  # V; the most that a diode drops at a meter's microamperes
_BISECTIONS = 24


def predict(board: Spec, trial: Trial[Spec], conditions: Sequence[Condition]) -> list[Prediction]:
    """`board` is the circuit as the file has it, from which the driver takes its levels."""
    top = top_levels(board)["level"]
    return [
        _powered(trial, each, drive(board, each.level, top, trial.hidden.get("dac_error", 0.0)))
        if each.powered
        else _unpowered(trial, feed_volts(board))
        for each in conditions
    ]


def feed_volts(spec: Spec) -> float:
    string = (spec.leds.series - spec.semi_pulsed) * spec.leds.volts(1e-3, spec.ambient)
    return min(datasheet.OUTPUT_LIMIT, math.ceil(string + _FEED_ABOVE_STRING))


def _powered(trial: Trial[Spec], condition: Condition, asked: Drive) -> Prediction:
    spec, fault, supply = trial.spec, trial.fault, condition.supply
    spec = spec.updated({"vbat": supply})
    asked = {"not-running": Drive(), "stuck-on": Drive(local=True)}.get(fault, asked)
    if asked.on and "i_sat" in trial.hidden:
        spec, asked = _saturated(spec, asked, trial.hidden["i_sat"])
    state = steady_state(spec, asked, trial.solver_fault)
    amps, volts = state["supply_current"] or 0.0, state["v_out"] or 0.0
    dark = {"led_current": NOTHING}
    if fault == rules.OUTPUT_SHORT:
        # The supply's limit sets the current, and the diode's knee is soft.
        return dark | {"v_out": (0, _SOFT_KNEE), "supply_current": (1e-3, max(1.5 * amps, 1.0))}
    if volts >= spec.model.v_damage:
        return dark | {"v_out": (supply - _SOFT_KNEE, _HIGHEST_WRECK)}
    least, most = _through_pull_ups(spec, asked)
    found = exactly(state) | {"supply_current": (amps + least, amps + most + _MOST_STANDBY)}
    if not asked.on:
        found["v_out"] = _resting_output(spec, volts, condition.charged)
    # The solver has none of the next three circuits. They follow from the diode's place alone.
    if fault == rules.REVERSED_DIODE and not asked.on:
        return found | {"v_out": (0, supply)}  # a Schottky's leakage is enough for a meter
    if fault in (rules.REVERSED_DIODE, rules.OPEN_CIRCUIT):
        return dark | {"v_out": (-_SOFT_KNEE, _SOFT_KNEE), "supply_current": (0, 3 * amps + most)}
    if fault == rules.SHORTED_DIODE and asked.on:
        return dark | {"v_out": (supply / 2, 1.1 * supply), "supply_current": (amps / 3, 3 * amps)}
    return found


def _resting_output(spec: Spec, volts: float, charged: bool) -> Band:
    lowest = 0.0 if spec.semi_pulsed else max(0.0, min(volts, spec.vbat - _SOFT_KNEE))
    return lowest, max(spec.vbat, spec.leds.series * spec.leds.vf * charged)


def _through_pull_ups(spec: Spec, asked: Drive) -> Band:
    """The least and the most from the supply into the MCU's pins, which `steady_state` lacks."""
    least = most = 0.0
    cs_low = asked.local * (asked.gate.duty if asked.gate else 1.0)
    for pin, low in (("cs", cs_low), ("local", float(asked.local)), ("clock", 0.0)):
        if pin in spec.pins and spec.pins[pin] != "high":
            own = 0.0 if pin == "clock" else 1 / datasheet.PULL_UP_OHMS[0]
            siemens = own + 1 / spec.pull_up.get(pin, math.inf)
            amps = siemens * (spec.vbat - (1 - low) * LOGIC_VOLTS)
            least, most = least + min(amps, 0.0), most + max(amps, 0.0)
    return least, most


def _saturated(spec: Spec, asked: Drive, i_sat: float) -> tuple[Spec, Drive]:
    """A linear circuit with the same cycle time and mean current. LOCAL mode takes any peak."""
    valley, peak = asked.thresholds(spec)
    if peak <= valley:
        return spec, asked
    flux, mean = saturation.swing(valley, peak, i_sat)
    top = 2 * mean - valley
    values = {
        "inductor.value": spec.inductor.value * flux / (top - valley),
        "r_ref": spec.model.v_ref * spec.model.k / top,
        "model.local_valley": valley / top,
        "photo_current": 0.0,
    }
    return variant(spec, values), replace(asked, level=0, local=True, dac_volts=0.0)


def _unpowered(trial: Trial[Spec], feed: float) -> Prediction:
    spec, fault = trial.spec, trial.fault
    winding, drop = spec.inductor.resistance, spec.diode.volts(1e-3)
    string = _fed_string(trial, feed)
    found: Prediction = {
        "supply_resistance": NO_SHORT,
        "output_resistance": NO_SHORT,
        "r_ref": (spec.r_ref, spec.r_ref if spec.r_ref < 10e6 else OPEN_OHMS),
        "inductor_resistance": (winding / 2, winding + LEAD_OHMS),
        "diode": (drop / 2, drop + 0.1),
        "string_voltage": (string, string),
    }
    anything, unfed = (0.0, OPEN_OHMS), (0.0, feed)
    return found | {
        "output-short": {
            "output_resistance": SHORT,
            "supply_resistance": anything,
            "string_voltage": (0.0, _SOFT_KNEE),
        },
        # With the output fed, these two let the current on into the chip.
        "reversed-diode": {"diode": (1.0, OPEN_VOLTS), "string_voltage": unfed},
        "shorted-diode": {"diode": (0.0, 0.03), "string_voltage": unfed},
        "open-circuit": {"diode": (drop / 2, OPEN_VOLTS), "inductor_resistance": anything},
        "supply-short": {"supply_resistance": SHORT},
    }.get(fault, {})


def _fed_string(trial: Trial[Spec], feed: float) -> float:
    spec, leds = trial.spec, trial.spec.leds
    series = leds.series - spec.semi_pulsed - (trial.fault == rules.SHORT_LED)
    strings = leds.parallel - (trial.fault == rules.ONE_STRING_OPEN)
    low, high = 0.0, feed
    for _ in range(_BISECTIONS):
        volts = (low + high) / 2
        amps = (feed - volts) / FEED_OHMS
        needs = math.inf
        if trial.fault != rules.OPEN_LED:
            needs = series * leds.volts(amps / strings, spec.ambient)
            needs += amps / strings * leds.ballast
        if clamp := spec.clamp.line:
            needs = min(needs, clamp.knee + amps * clamp.resistance)
        low, high = (volts, high) if needs > volts else (low, volts)
    return low
