"""An NCS29001 with the parts around it, each with its ratings. The pins are the datasheet's."""

import math

from host_sim.chips import plug_in
from host_sim.chips.ncs29001 import Spec, boosts
from host_sim.values import SolverMissing

from ...part_kit.circuit import elements
from ...part_kit.circuit.board_capacitors import add_input_capacitor, add_output_capacitor
from ...part_kit.circuit.builder import Builder
from ...part_kit.circuit.logic import add_logic_line
from ...part_kit.circuit.model import GROUND, Pin
from ...part_kit.limits.strings import with_one_open, worst_string
from ...part_kit.limits.variation import supply_range, variant
from ...part_kit.sizing.parts_list import POWER_MARGIN, Part, rating, ripple_current
from ...terminal.layout import show
from . import corners, equations, hazards, protection, stresses, trials, vin_supply
from .fbp_divider import fbp_divider
from .limits import V_INDUCTOR
from .tolerances import VREF

_SOIC_14 = "Package_SO:SOIC-14_3.9x8.7mm_P1.27mm"
_GATE = "on at 7.5 V of gate drive, rated for 15 V"
_BYPASS = 1e-6  # on VIN and on VREF, by the pin description
_HIGHEST_ON_RT = 1.15  # V
_FBN_OHMS, _FBN_ZENER = 1e3, 4.7  # of the board file's fbn_clamp
# Assumed: the least usual rectifier, and the short surge that one stands over its rated current.
_BYPASS_AMPS, _SURGE_OVER_RATING = 1.0, 30.0


def describe(circuit: Builder, spec: Spec) -> None:
    loaded = corners.corner(spec, (), corners.LOADED)
    if not boosts(loaded):
        loaded = variant(loaded, {"v_inductor": min(loaded.v_out / 2, V_INDUCTOR[1])})
        circuit.notes.append(
            "This supply cannot be boosted to the LEDs' voltage, so the ratings are those for "
            f"{show(loaded.v_inductor, 'V', 3)}. `ledboost check` says what to change."
        )
    run = _simulated(loaded)
    _chip(circuit, spec)
    _input(circuit, spec, loaded)
    _vin(circuit, spec)
    _converter(circuit, spec, loaded, run)
    _diodes(circuit, spec, loaded, run)
    _output(circuit, loaded)
    _string(circuit, loaded, run)
    _control(circuit, spec)
    circuit.notes += hazards.shock_note(spec)
    circuit.layout_rules += [
        "Keep one loop small, with wide tracks: {Q1}, {D1}, {C_OUT} and {R_CS}. Its current is "
        "switched in every cycle.",
        "Keep the switch node short: {L1}, the drain of {Q1} and {D1}. Keep the tracks of CS, "
        "FBN, OVP and COMP away from it.",
        "Return {R_CS}, {C_IN} and {C_OUT} to PGND, pin 12, and the small parts to GND, pin 3. "
        "The two grounds meet at one place, under the chip.",
        "Put {C_VIN} and {C_VREF} right at their pins. Take CS straight from the pad of {R_CS}, "
        "and FBN from that of {R_FBN}.",
        f"The switch node, the output and the LEDs' cathode reach "
        f"{show(_highest_voltage(loaded), 'V', 3)}. Space their tracks for that.",
    ]


def _simulated(loaded: Spec) -> trials.Run | None:
    """Without a run, the lossy parts get no power rating."""
    try:
        return trials.start(loaded)
    except SolverMissing:
        return None


def _highest_voltage(spec: Spec) -> float:
    return max(protection.open_circuit(spec), hazards.highest_ring(spec))


def _watts(run: trials.Run | None, *losses: str) -> float | None:
    return rating(sum(run.losses.get(n, 0.0) for n in losses), POWER_MARGIN) if run else None


def _has_divider(spec: Spec) -> bool:
    return spec.v_feedback == spec.v_fbp


def _winding_rms(loaded: Spec) -> float:
    point = equations.operating_point(loaded)
    return math.hypot(point.rms(point.duty), point.rms(point.diode_duty))


def _chip(circuit: Builder, spec: Spec) -> None:
    stby, pwm = (add_logic_line(circuit, spec, pin) for pin in ("stby", "pwm"))
    pins = (
        Pin(1, "VIN", "VL" if spec.vin_source == "supply" else "VIN", "power_in"),
        Pin(2, "VREF", "VREF", "power_out"),
        Pin(3, "GND", GROUND, "power_in"),
        Pin(4, "PWMin", pwm, "input"),
        Pin(5, "RT", "RT"),
        Pin(6, "FBP", "FBP" if _has_divider(spec) else GROUND, "input"),
        Pin(7, "STBY", stby, "input"),
        Pin(8, "OVP", "OVP", "input"),
        Pin(9, "COMP", "COMP"),
        Pin(10, "FBN", "FBN", "input"),
        Pin(11, "PWMout", "PWMOUT", "output"),
        Pin(12, "PGND", GROUND, "power_in"),
        Pin(13, "CS", "CS" if spec.r_sc else "SENSE", "input"),
        Pin(14, "GATE", "GATE", "output"),
    )
    part = Part("U1", spec.part, note="SOIC-14", footprint=_SOIC_14)
    circuit.device("chip", part, spec.part, pins)
    if spec.level_shifter:
        circuit.notes.append("No level shifter is drawn, since {U1} takes 2 V as a logic high.")


def _input(circuit: Builder, spec: Spec, loaded: Spec) -> None:
    high, rms = supply_range(spec)[1], _winding_rms(loaded)
    circuit.rail("VL")
    circuit.supply(
        "J1", "inductor supply's", supply_range(spec), rms, "SUPPLY" if spec.fuse else "VL"
    )
    if spec.fuse:
        ring = plug_in(variant(spec, {"v_inductor": high}))
        note = (
            f"in the inductor's supply; slow, of just this current, with a melting integral above "
            f"{rating(ring.i_squared_t, 5):.2g} A2s"
        )
        part = Part("F1", "fuse", voltage=rating(high), current=spec.fuse, note=note)
        circuit.element(elements.fuse(part, "slow"), "SUPPLY", "VL")
    else:
        circuit.notes.append("The board file has no fuse, so nothing stops a shorted output.")

    ripple = ripple_current(rms, loaded.set_current * loaded.v_out / loaded.v_inductor)
    add_input_capacitor(circuit, spec, "C_IN", "inductor supply", "VL", ripple=ripple)


def _vin(circuit: Builder, spec: Spec) -> None:
    amps, volts = vin_supply.current(spec), spec.vin
    if spec.vin_source == "supply":
        circuit.alias("VIN", "VL")
        volts = supply_range(spec)[1]
    elif spec.vin_source == "regulator":
        watts = rating(vin_supply.regulator_watts(spec), POWER_MARGIN)
        ratings = rating(hazards.highest_ring(spec)), rating(amps), watts
        note = (
            f"linear, with a dropout of at most {vin_supply.DROPOUT:g} V; the voltage is its "
            "input's; drawn with the pins of a 78xx, so compare yours"
        )
        part = Part("U3", "regulator for VIN", spec.vin, "V", 1, *ratings, note)
        pins = (
            Pin(1, "IN", "VL", "power_in"),
            Pin(2, "GND", GROUND),
            Pin(3, "OUT", "VIN", "power_out"),
        )
        legend = f"{show(spec.vin, 'V')} regulator", f"input to {show(part.voltage, 'V')}"
        circuit.device("regulator", part, legend[0], pins, legend[1], prefix="U")
    else:
        circuit.supply("J2", "VIN supply's", (spec.vin, spec.vin), amps, "VIN")
    circuit.rail("VIN")
    circuit.capacitor("C_VIN", "on VIN", _BYPASS, "VIN", volts=volts)


def _converter(circuit: Builder, spec: Spec, loaded: Spec, run: trials.Run | None) -> None:
    volts, amps = _highest_voltage(loaded), protection.highest_current(loaded)
    inductor, mosfet = spec.inductor, spec.mosfet

    saturation = rating(amps, 1.02, given=inductor.i_sat)
    ratings = rating(volts), saturation, _watts(run, "inductor", "core")
    note = f"saturation current; at most {show(inductor.resistance, 'ohm')}"
    part = Part("L1", "inductor", inductor.value, "H", 1, *ratings, note)
    circuit.element(elements.inductor(part), "VL", "SW")

    ohms = spec.r_switch if mosfet.resistance is None else mosfet.resistance
    figures = (
        f"at most {show(ohms, 'ohm')}, {show(mosfet.q_gate, 'coulomb')} of gate charge at 10 V, "
        f"and {show(mosfet.capacitance, 'F')} of Coss at {mosfet.capacitance_at:g} V"
    )
    watts = rating(stresses.switch_watts(loaded, run), POWER_MARGIN) if run else None
    part = Part(
        "Q1",
        "boost N-MOSFET",
        voltage=rating(volts, given=mosfet.rated_volts),
        current=rating(amps, given=mosfet.i_max),
        power=watts,
        note="the board file's model" if mosfet.spice else f"{figures}; {_GATE}",
    )
    circuit.mosfet(part, "Q1_G" if mosfet.r_gate else "GATE", "SW", "SENSE")
    if mosfet.r_gate:
        # It takes at most all that charging and emptying the gate costs.
        rms = math.sqrt(spec.frequency * mosfet.q_gate * spec.model.v_gate / mosfet.r_gate)
        circuit.resistor("R_G", "gate resistor", mosfet.r_gate, "GATE", "Q1_G", amps=rms)

    point = equations.operating_point(loaded)
    circuit.resistor("R_CS", "switch sense", spec.r_cs, "SENSE", amps=point.rms(point.duty))
    if spec.r_sc:
        ramp = spec.model.ramp_offset + spec.model.ramp_slope / spec.frequency
        circuit.resistor("R_SC", "slope, from CS to R_CS", spec.r_sc, "CS", "SENSE", amps=ramp)


def _diodes(circuit: Builder, spec: Spec, loaded: Spec, run: trials.Run | None) -> None:
    volts, diode = _highest_voltage(loaded), spec.diode
    ring = plug_in(variant(spec, {"v_inductor": supply_range(spec)[1]}))
    surge = "a surge of {} when the supply is plugged in".format
    part = Part(
        "D1",
        "rectifier",
        voltage=rating(volts, given=diode.v_max),
        current=rating(protection.highest_current(loaded), given=diode.i_max),
        power=_watts(run, "diode"),
        note=f"repetitive peak; recovery in {show(diode.t_rr, 's')}; "
        + surge(show(rating(ring.inductor_peak), "A")),
    )
    circuit.element(elements.diode(part), "SW", "VOUT")
    if spec.bypass_diode:
        note = f"of any speed; {surge(show(rating(ring.bypass_peak), 'A'))}"
        amps = max(_BYPASS_AMPS, rating(ring.bypass_peak) / _SURGE_OVER_RATING)
        part = Part("D2", "bypass diode", voltage=rating(volts), current=rating(amps, 1), note=note)
        circuit.element(elements.diode(part), "VL", "VOUT")


def _output(circuit: Builder, spec: Spec) -> None:
    point, volts = equations.operating_point(spec), _highest_voltage(spec)
    note = (
        f"all of it must keep {show(spec.working_capacitance, 'F', 2)} at "
        f"{show(spec.v_out, 'V', 3)} of bias"
    )
    add_output_capacitor(
        circuit,
        "C_OUT",
        "output",
        spec.c_out,
        spec.capacitor,
        volts=volts,
        ripple=ripple_current(point.rms(point.diode_duty), spec.set_current),
        note=note + f", with at most {show(spec.esr, 'ohm')}" * (spec.esr > 0),
        esr=spec.esr,
    )
    if ohms := spec.r_bleed:
        note = "across the output, against shock"
        circuit.resistor("R_BLEED", "bleeder", ohms, "VOUT", amps=volts / ohms, note=note)
    amps = volts / (spec.ovp.top + spec.ovp.bottom)
    circuit.resistor("R_OVP1", "OVP, from the output", spec.ovp.top, "VOUT", "OVP", amps=amps)
    circuit.resistor("R_OVP2", "OVP, to ground", spec.ovp.bottom, "OVP", amps=amps)


def _string(circuit: Builder, spec: Spec, run: trials.Run | None) -> None:
    leds = spec.leds
    # A board that gives no rating gets LEDs that outlive an open string beside theirs.
    worst = worst_string if leds.i_max else with_one_open
    amps = worst(leds, spec.set_current, spec.tolerance.led_vf)
    circuit.strings(leds, leds.series, amps, "R_BAL", "VOUT", "LED_K")
    # It carries what the output drives through the string, up to the trip.
    surge = max(spec.set_current, spec.current_at(spec.v_trip))
    part = Part(
        "Q2",
        "dimming N-MOSFET",
        voltage=rating(_highest_voltage(spec), given=spec.dimming_mosfet.rated_volts),
        current=rating(surge, given=spec.dimming_mosfet.i_max),
        power=_watts(run, "dimming_switch"),
        note=f"at most {show(spec.r_dimming, 'ohm')}; {_GATE}",
    )
    sensed = "LED_SENSE" if spec.fbn_clamp else "FBN"
    circuit.mosfet(part, "PWMOUT", "LED_K", sensed)
    circuit.resistor("R_FBN", "LED sense", spec.r_fbn, sensed, amps=spec.set_current)
    if spec.fbn_clamp:
        part = Part("D3", "Zener diode on FBN", _FBN_ZENER, "V", power=0.5)
        circuit.element(elements.zener(part), "FBN")
        amps = _FBN_ZENER / _FBN_OHMS  # a surge is too short to heat it
        circuit.resistor("R_FB", "in series with FBN", _FBN_OHMS, "FBN", sensed, amps=amps)


def _control(circuit: Builder, spec: Spec) -> None:
    circuit.capacitor("C_VREF", "on VREF", _BYPASS, "VREF", volts=VREF)
    if _has_divider(spec):
        top, bottom = fbp_divider(spec.v_fbp, circuit.series)
        amps = VREF / (top + bottom)
        if spec.v_fbp >= VREF:
            circuit.notes.append(f"No divider from VREF gives {spec.v_fbp:g} V on FBP.")
        circuit.resistor("R_FBP1", "FBP, from VREF", top, "VREF", "FBP", amps=amps)
        circuit.resistor("R_FBP2", "FBP, to ground", bottom, "FBP", amps=amps)
    circuit.resistor("R_T", "frequency", spec.r_t, "RT", amps=_HIGHEST_ON_RT / spec.r_t)
    store = "COMP_RC" if spec.r_comp else "COMP"
    if spec.r_comp:
        about = "in series with C_COMP"
        circuit.resistor("R_COMP", about, spec.r_comp, "COMP", store, amps=spec.model.i_ea)
    circuit.capacitor("C_COMP", "compensation", spec.c_comp, store, volts=VREF)
    if spec.c_bw:
        circuit.capacitor("C_BW", "COMP to ground", spec.c_bw, "COMP", volts=VREF)
