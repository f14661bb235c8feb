"""An NCS29001 circuit under a fault, in the terms of the solver."""

from functools import lru_cache

from ...power.vdmos import Vdmos
from ...solver.parts import (
    LEAST_WINDING_OHMS,
    SHORT_OHMS,
    capacitance_steps,
    rectifier_of,
    string_of,
)
from ...solver.records import Clocked, Parts, Steps
from .inductor_current import Triangle, boosts, triangle
from .spec import FEEDBACK_LOST, Spec

_BODY_DIODE = 0.7  # V; assumed
# Bounds that keep the solver's ranges safe for any valid board file.
_LEAST_FARADS, _MOST_OHMS, _LONGEST_EDGE = 1e-10, 1e3, 1e-6


def parts_of(spec: Spec, fault: str) -> Parts:
    """What depends on the current is worked out at the current of regulation."""
    _, peak, valley = _usual_current(spec)
    r_return = 0.0 if fault == "cathode-short" else spec.r_fbn + spec.r_dimming
    return Parts(
        v_supply=spec.v_inductor,
        r_winding=max(spec.inductor.resistance, LEAST_WINDING_OHMS),
        inductance=spec.inductor.value,
        core=spec.inductor.core_joules(peak - valley, spec.frequency),
        r_switch=min(spec.transistor.resistance(spec.gate_driver.volts), _MOST_OHMS) + spec.r_cs,
        to_ground=_node_steps(spec.transistor, spec.c_switch),
        v_body=_BODY_DIODE,
        t_opening=min(_opening_time(spec, peak), _LONGEST_EDGE),
        t_closing=min(_closing_time(spec, valley or peak / 4), _LONGEST_EDGE),
        capacitance=max(spec.working_capacitance, _LEAST_FARADS),
        esr=spec.esr,
        g_shunt=1 / spec.r_discharge + (1 / SHORT_OHMS if fault == "output-short" else 0.0),
        **rectifier_of(spec.diode, peak, spec.ambient),
        **string_of(spec.leds, spec.leds.series, fault, spec.ambient, r_return),
    )


def law_of(spec: Spec, fault: str) -> Clocked:
    """The MOSFET opens late, which is the same as a comparator that waits for more on CS."""
    model, r_ramp = spec.model, spec.r_sc + spec.r_cs
    delay = spec.transistor.delay(spec.gate_driver, _usual_current(spec).peak, spec.r_cs)
    rate = spec.r_cs * spec.v_inductor / spec.inductor.value + r_ramp * model.ramp_slope
    late = min(rate * min(delay, _LONGEST_EDGE), model.v_offset / model.sense_gain)
    delay = late / rate if rate else 0.0
    return Clocked(
        period=1 / spec.frequency,
        max_duty=model.max_duty,
        min_on=model.min_on + delay,
        blanking=model.blanking + delay,
        r_cs=spec.r_cs,
        ramp_offset=r_ramp * model.ramp_offset,
        ramp_slope=r_ramp * model.ramp_slope,
        v_limit=model.v_limit + late,
        v_offset=max(0.0, model.v_offset - model.sense_gain * late),
        sense_gain=model.sense_gain,
        v_reference=spec.v_feedback,
        r_feedback=0.0 if fault in FEEDBACK_LOST else spec.r_fbn,
        gm=model.gm,
        i_max=model.i_ea,
        r_out=model.r_ea,
        r_comp=spec.r_comp,
        c_comp=spec.c_comp,
        c_pin=spec.c_bw,
        v_comp_max=model.v_comp_max,
    )


def _usual_current(spec: Spec) -> Triangle:
    limit = Triangle(spec.model.max_duty, spec.model.v_limit / spec.r_cs, 0.0)
    return min(triangle(spec), limit, key=lambda shape: shape.peak) if boosts(spec) else limit


@lru_cache(maxsize=64)
def _node_steps(transistor: Vdmos, c_switch: float) -> Steps:
    return capacitance_steps(lambda volts: transistor.drain_charge(volts) + c_switch * volts)


def _opening_time(spec: Spec, amps: float) -> float:
    """The solver loses half the voltage times what flows in this time, less the node's charge."""
    volts, transistor = spec.v_out, spec.transistor
    beside = spec.c_switch * volts + spec.diode.junction.charge(volts)
    energy = transistor.opening_energy(spec.gate_driver, amps, volts, spec.r_cs, beside / volts)
    return (2 * energy / volts + beside + transistor.drain_charge(volts)) / amps if energy else 0.0


def _closing_time(spec: Spec, amps: float) -> float:
    """The solver loses half the voltage times what flows in this time, if the diode conducts."""
    energy = spec.transistor.closing_energy(spec.gate_driver, amps, spec.v_out, spec.r_cs)
    return 2 * energy / (spec.v_out * amps)
