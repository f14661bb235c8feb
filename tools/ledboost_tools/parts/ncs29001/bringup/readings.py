"""What a meter would read on an NCS29001 board, sound or faulty."""

from collections.abc import Sequence

from host_sim import rules
from host_sim.chips.ncs29001 import Drive, Spec, datasheet
from host_sim.steady import steady_state
from host_sim.values import Key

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
from ....part_kit.bringup.trial import NOTHING, Condition, Prediction, Trial, exactly
from ....part_kit.netlist import DIMMING_HZ, pulses
from .levels import duty

SUPPLY = datasheet.V_INDUCTOR
COSTLY = True
EXTRA_READINGS = {"v_ovp": Key("voltage on the OVP pin", "V", -0.1, 100)}
CHECKS = {
    **SHORT_CHECKS,
    "switch_resistance": ohms("resistance across the MOSFET"),
    "cathode_resistance": ohms("resistance from the LEDs' cathode to ground"),
    "r_fbn": ohms("resistor on FBN"),
    **DIODE_CHECK,
}
_SHORT_PULSES = 0.15  # below this duty the edges of each pulse show in the mean currents
_SAME_SUPPLY = 0.04
_SOFT_KNEE = 1.0  # V; the most that a diode drops at a meter's microamperes
_LEAKS = 50e-6  # A in standby, through the MOSFET and the capacitors; assumed
_REGULATOR = 8e-3  # A, the most that one of the 78xx kind takes for itself; assumed
_ELECTROLYTIC = 0.01  # A for each coulomb that it holds, the usual bound on its leakage
_DARK = 1e-6  # A
_MOST_AMPS = 30.0  # of any bench supply


def predict(board: Spec, trial: Trial[Spec], conditions: Sequence[Condition]) -> list[Prediction]:
    states = _States(trial)
    return [
        _powered(trial, each, states, duty(board, each.level))
        if each.powered
        else _unpowered(trial)
        for each in conditions
    ]


class _States:
    """The steady states of one circuit. Each takes thousands of cycles, so near ones are scaled.

    A converter in regulation draws a steady power, and its mean currents go with the duty.
    """

    def __init__(self, trial: Trial[Spec]) -> None:
        self._spec, self._fault = trial.spec, trial.solver_fault
        if i_sat := trial.hidden.get("i_sat"):
            # What counts is the energy that it can store before the current limit acts.
            limit = self._spec.model.v_limit / self._spec.r_cs
            flux, mean = saturation.swing(0.0, limit, i_sat)
            henries = self._spec.inductor.value * 2 * flux * mean / limit**2
            self._spec = self._spec.updated({"inductor": {"value": henries}})
        self._solved: dict[tuple[float, float], dict[str, float | None]] = {}

    def exact(self, supply: float, share: float) -> dict[str, float | None]:
        if (supply, share) not in self._solved:
            dim = pulses(share, DIMMING_HZ) or 1
            drive = Drive(on=True, dim=dim) if share else Drive()
            spec = self._spec.updated({"v_inductor": supply})
            self._solved[supply, share] = steady_state(spec, drive, self._fault)
        return self._solved[supply, share]

    def scaled(self, supply: float, share: float) -> dict[str, float | None]:
        if not share or not supply or self._fault == rules.CATHODE_SHORT:
            return self.exact(supply, share)
        solved_share = share if share < _SHORT_PULSES else 1.0
        near = (
            volts
            for volts, other in self._solved
            if other == solved_share and abs(volts / supply - 1) < _SAME_SUPPLY
        )
        volts = next(near, supply)
        state = self.exact(volts, solved_share)
        if (leds := state["led_current"] or 0.0) < _DARK:
            return self.exact(supply, 0.0)
        times = share / solved_share
        drawn = (state["supply_current"] or 0.0) * volts / supply
        return state | {"led_current": leds * times, "supply_current": drawn * times}


def _powered(trial: Trial[Spec], condition: Condition, states: _States, share: float) -> Prediction:
    spec, fault, supply = trial.spec, trial.fault, condition.supply
    if fault in (rules.REVERSED_DIODE, rules.OPEN_CIRCUIT) and spec.bypass_diode:
        return {"v_out": (0, supply), "led_current": NOTHING}
    if fault in (rules.REVERSED_DIODE, rules.OPEN_CIRCUIT):
        # With nothing on the OVP pin the chip does not start.
        nothing = {"v_out": (0, _SOFT_KNEE), "supply_current": (0, _LEAKS), "v_ovp": NOTHING}
        return nothing | {"led_current": NOTHING}
    if fault in (rules.OUTPUT_SHORT, "switch-short"):
        # The supply's limit sets the current, unless the fuse has blown.
        drawn = (0.0 if spec.fuse else 1e-3, _MOST_AMPS)
        return {"v_out": (0, _SOFT_KNEE), "supply_current": drawn, "led_current": NOTHING}
    if fault == rules.SHORTED_DIODE and share:
        return {"v_out": (0, 1.1 * supply), "led_current": NOTHING}
    share = {"not-running": 0.0, "stuck-on": float(share > 0)}.get(fault, share)
    state = (states.exact if condition.detailed else states.scaled)(supply, share)
    found = exactly(state)
    amps, (low, high) = found["supply_current"][0], found["v_out"]
    if found["led_current"][0] < _DARK:
        found["supply_current"] = (0.9 * amps, amps + _LEAKS)
        low, high = max(0.0, min(low, supply - _SOFT_KNEE)), max(high, supply)
        if condition.charged and not condition.lit:
            high = max(high, spec.v_out)
    least, most = found["supply_current"]
    most += _REGULATOR * (spec.vin_source == "regulator")
    found["supply_current"] = (least, most + _ELECTROLYTIC * (spec.damper.value or 0) * supply)
    return found | {"v_out": (low, high), "v_ovp": (low * spec.ovp.ratio, high * spec.ovp.ratio)}


def _unpowered(trial: Trial[Spec]) -> Prediction:
    spec, drop = trial.spec, trial.spec.diode.volts(1e-3)
    found: Prediction = {
        "supply_resistance": NO_SHORT,
        "output_resistance": (min(NO_SHORT[0], spec.r_discharge / 2), OPEN_OHMS),
        "switch_resistance": NO_SHORT,
        "cathode_resistance": NO_SHORT,
        "r_fbn": (spec.r_fbn, spec.r_fbn + LEAD_OHMS / 2),
        "diode": (drop / 3, drop + 0.15),
    }
    anything = (0.0, OPEN_OHMS)
    # The inductor joins the supply to the switch, and the diode joins that to the output.
    shorted = {"supply_resistance": SHORT, "switch_resistance": SHORT}
    return found | {
        "output-short": dict.fromkeys(shorted, anything) | {"output_resistance": SHORT},
        "supply-short": shorted,
        "switch-short": shorted,
        "cathode-short": {"cathode_resistance": SHORT},
        "open-feedback": {"r_fbn": (spec.r_fbn, OPEN_OHMS)},
        "reversed-diode": {"diode": (drop / 3 if spec.bypass_diode else 1.2, OPEN_VOLTS)},
        "shorted-diode": {"diode": (0.0, 0.03)},
        "open-circuit": {"diode": (drop / 3, OPEN_VOLTS)},
    }.get(trial.fault, {})
