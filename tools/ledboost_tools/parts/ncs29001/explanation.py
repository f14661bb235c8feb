"""An NCS29001 design's figures, equation by equation, and its notes."""

import math
from collections.abc import Iterator

from host_sim.chips.ncs29001 import Spec, largest_inductance
from host_sim.values import SolverMissing

from ...part_kit.limits import plugging
from ...part_kit.sizing.choices import Draft
from ...part_kit.sizing.explanation import Figure, Sheet
from . import corners, equations, hazards, loop, trials
from .assumptions import COMP, LOOP, LOSSES, RAMP
from .design import LIMIT_OVER_PEAK, Request
from .precharge import precharge
from .switch import most_gate_charge
from .trials import Run

_LED = ("leds.resistance",)
_PLANT = (*_LED, "esr")


def sheet(draft: Draft[Spec], request: Request) -> Sheet:
    low, spec = draft.at(request.supply[0]), draft.spec
    loaded = corners.corner(spec, (), corners.LOADED)
    meaning = (
        "with PWMin held high, which the datasheet's 3 to 95 % of dimming does not cover"
        if request.full_on
        else "as the mean at 95 % dimming duty, the datasheet's highest"
    )
    notes = [
        f"The wanted current flows {meaning}.",
        f"The converter's figures are at {low.v_inductor:g} V, where the peak is highest, and the "
        f"loop's at {spec.v_inductor:g} V. The equations leave out the losses; those are "
        "simulated with PWMin high, and core loss is in them once you give inductor.core_loss.",
        "R_CS and R_SC together set the current limit, on which the protection against a lost "
        "feedback rests. If you change either, run `ledboost check` again.",
    ]
    point = equations.operating_point(loaded)
    if point.current_limit > 1.15 * LIMIT_OVER_PEAK * point.peak:
        notes.append(
            "The current limit is above equation 4's. That lets the output reach the OVP trip "
            "when the feedback is lost; until it does, the LEDs take several times their current."
        )
    figures = [*_set_points(draft), *_converter(draft, request), *_loop(spec, low), *_safety(draft)]
    if run := _simulated(spec):
        figures += _losses(run)
    return Sheet(figures, notes)


def _set_points(draft: Draft[Spec]) -> Iterator[Figure]:
    spec = draft.spec
    yield Figure("r_t", "RT", spec.r_t, "ohm", "eq. 39")
    yield Figure("frequency", "switching frequency", spec.frequency, "Hz", "eq. 39")
    for end in ("top", "bottom"):
        if choice := draft.choices.get(f"fbp.{end}"):
            yield Figure(f"fbp.{end}", f"FBP divider, {end}", choice.parts[0], "ohm")
    source = "from VREF" if spec.v_fbp else "FBP grounded"
    yield Figure("v_feedback", "feedback voltage", spec.v_feedback, "V", source)
    yield Figure("r_fbn", "LED sense resistor", spec.r_fbn, "ohm")
    yield Figure("set_current", "current while PWMin is high", spec.set_current, "A", "V / R")
    yield Figure("v_out", "output voltage", spec.v_out, "V", "", _LED)
    yield Figure("ovp.top", "OVP divider, top", spec.ovp.top, "ohm")
    yield Figure("ovp.bottom", "OVP divider, bottom", spec.ovp.bottom, "ohm")
    yield Figure("v_ovp", "over-voltage above", spec.v_trip, "V", "1.2 V")
    yield Figure("v_scp", "short circuit below", spec.model.v_scp / spec.ovp.ratio, "V", "75 mV")


def _converter(draft: Draft[Spec], request: Request) -> Iterator[Figure]:
    spec = draft.at(request.supply[0])
    point = equations.operating_point(spec)
    largest = min(largest_inductance(draft.at(volts)) for volts in request.supply)
    limit = LIMIT_OVER_PEAK * point.peak
    yield Figure("l_max", "largest inductance", largest, "H", "eq. 1")
    yield Figure("inductor.value", "inductor", spec.inductor.value, "H")
    yield Figure("duty", "switching duty", point.duty, "", "eq. 2", percent=True)
    yield Figure("inductor_peak", "inductor peak", point.peak, "A", "eq. 3")
    yield Figure("i_limit", "wanted current limit", limit, "A", "eq. 4")
    yield Figure("r_cs_plain", "R_CS without a ramp", spec.model.v_limit / limit, "ohm", "eq. 5")
    yield Figure("ramp", "compensation ramp, V/s", equations.wanted_ramp(spec), "", "eq. 6", RAMP)
    yield Figure("r_sc", "slope resistor R_SC", spec.r_sc, "ohm", "eq. 7", RAMP)
    yield Figure("ramp_peak", "peak ramp current", point.ramp_peak, "A", "eq. 8", RAMP)
    yield Figure("r_cs", "sense resistor R_CS", spec.r_cs, "ohm", "eq. 9", RAMP)
    yield Figure("current_limit", "current limit", point.current_limit, "A", "eq. 9", RAMP)
    by_leds = () if request.ripple else _LED
    yield Figure("c_out", "output capacitor", spec.c_out, "F", "eq. 12", by_leds)
    yield Figure("charge_ripple", "ripple, p-p", point.charge_ripple, "V", "eq. 10, 11", by_leds)
    yield Figure("esr_ripple", "ripple from ESR, p-p", point.esr_ripple, "V", "eq. 13", ("esr",))
    yield Figure("v_control", "control voltage", point.v_control, "V", "eq. 14, 16", COMP)
    yield Figure("v_comp", "COMP voltage", point.v_comp, "V", "eq. 15", COMP)


def _loop(spec: Spec, low: Spec) -> Iterator[Figure]:
    plant, margins = loop.plant(spec), loop.margins(spec)
    network = (*COMP, *_PLANT)
    yield Figure("c_comp", "COMP capacitor", spec.c_comp, "F", "eq. 18, 19", COMP)
    yield Figure("soft_start", "soft start", equations.soft_start_time(low), "s", "eq. 17", COMP)
    yield Figure("r_1", "converter's resistance R1", plant.r_1, "ohm", "eq. 22, 26")
    yield Figure("r_ac", "load's resistance R_AC", plant.r_ac, "ohm", "eq. 27", _LED)
    yield Figure("r_eq", "both in parallel", plant.r_eq, "ohm", "eq. 25", _LED)
    yield Figure("h_0", "gain H0", plant.gain, "", "eq. 20-24, 28-30", (*COMP, *_LED))
    yield Figure("f_p", "output pole", plant.pole, "Hz", "eq. 31", _PLANT)
    if plant.esr_zero < math.inf:
        yield Figure("f_esr", "ESR zero", plant.esr_zero, "Hz", "eq. 32", _PLANT)
    yield Figure("f_rhpz", "right-half-plane zero", plant.rhp_zero, "Hz", "eq. 33")
    yield Figure("r_comp", "COMP resistor", spec.r_comp, "ohm", "eq. 34, 35", network)
    yield Figure("c_bw", "COMP bypass capacitor", spec.c_bw, "F", "eq. 37", network)
    pole = loop.corner(spec.model.r_ea, spec.c_comp)
    yield Figure("f_p1", "dominant pole", pole, "Hz", "eq. 36", (*COMP, "model.r_ea"))
    yield Figure(
        "f_p2", "second pole", loop.corner(spec.r_comp, spec.c_bw), "Hz", "eq. 37", network
    )
    yield Figure("f_z", "COMP zero", loop.corner(spec.r_comp, spec.c_comp), "Hz", "eq. 38", network)
    if margins.crossover and margins.phase_margin is not None:
        yield Figure("crossover", "crossover", margins.crossover, "Hz", "loop gain", LOOP)
        degrees = margins.phase_margin
        yield Figure("phase_margin", "phase margin, degrees", degrees, "", "loop gain", LOOP)


def _safety(draft: Draft[Spec]) -> Iterator[Figure]:
    spec = draft.spec
    ring = plugging.at_highest_supply(spec)
    most = most_gate_charge(spec)
    yield Figure("most_gate_charge", "most gate charge for the die", most, "coulomb", "125 C")
    yield Figure("inrush_input", "input when plugged in", ring.v_in, "V", "simulated")
    yield Figure("inrush_volts", "output when plugged in", ring.v_out, "V", "simulated")
    yield Figure("inrush_current", "current when plugged in", ring.lead_peak, "A", "simulated")
    seconds = hazards.discharge_time(spec)
    yield Figure("discharge_time", "from the trip to 60 V", seconds, "s", "R and C")
    yield Figure("precharge", "precharge, sure to stay dark", precharge(spec), "s", "eq. 17", COMP)


def _losses(run: Run) -> Iterator[Figure]:
    readings = run.readings
    lost = readings["input_power"] - readings["led_power"]
    yield Figure("losses", "all losses", lost, "W", "simulated", LOSSES)
    share = readings["efficiency"]
    yield Figure("efficiency", "efficiency", share, "", "simulated", LOSSES, percent=True)


def _simulated(spec: Spec) -> Run | None:
    try:
        return trials.start(spec)
    except SolverMissing:
        return None
