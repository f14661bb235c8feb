"""An NCP5008/9 with the parts around it, in any mode. The pins are the datasheet's."""

from dataclasses import replace

from host_sim.chips.ncp5008 import Spec

from ...part_kit.circuit import elements
from ...part_kit.circuit.board_capacitors import add_input_capacitor, add_output_capacitor
from ...part_kit.circuit.builder import Builder
from ...part_kit.circuit.elements import Element
from ...part_kit.circuit.logic import add_logic_line
from ...part_kit.circuit.model import GROUND, Pin, gpio_net
from ...part_kit.limits.strings import with_one_open, worst_string
from ...part_kit.limits.variation import supply_range
from ...part_kit.sizing import fuses, parts_list
from ...part_kit.sizing.parts_list import POWER_MARGIN, Part, rating, ripple_current
from ...terminal.layout import show
from .clamp_circuit import add_clamp
from .limits import working_volts
from .running import V_L2
from .stresses import Stresses, stresses

_MICRO10 = "Package_SO:MSOP-10_3x3mm_P0.5mm"
_SIGNAL_DIODE = 20e-12  # F; none with less capacitance is rated for half an ampere


def describe(circuit: Builder, spec: Spec) -> None:
    stress = stresses(spec)
    _chip(circuit, spec)
    _input(circuit, spec, stress)
    _converter(circuit, spec, stress)
    _output(circuit, spec, stress)
    rectifier = "{LED1}" if spec.semi_pulsed else "{D1}"
    circuit.layout_rules += [
        f"Keep one loop small: pin 8, {rectifier}, {{C2}}, and ground back to pin 7. Its current "
        "is switched in every cycle.",
        f"Keep the switch node short and narrow: pin 8, {{L1}} and {rectifier}, with no copper "
        "poured under it. Its capacitance takes current from the LEDs.",
        "Put {C1} across pins 10 and 7. The grounds of {C1} and {C2} meet at pin 7.",
        "Keep {R1} close to pin 1, and its tracks away from the switch node and the loop.",
    ]


def _chip(circuit: Builder, spec: Spec) -> None:
    circuit.rail("VBAT")
    high = supply_range(spec)[1]
    cs, clock, local = (
        add_logic_line(circuit, spec, pin, "VBAT", high) for pin in ("cs", "clock", "local")
    )
    sensor = spec.part == "NCP5009" and (spec.photo_current or "photo_current" in circuit.changing)
    pins = (
        Pin(1, "IREF", "IREF"),
        Pin(2, "PHOTO" if spec.part == "NCP5009" else "NC", "PHOTO" if sensor else None),
        Pin(3, "CS", cs, "input", active_low=True),
        Pin(4, "VBIAS", "VBAT", "power_in"),
        Pin(5, "CLOCK", clock, "input"),
        Pin(6, "LOCAL", local, "input", active_low=True),
        Pin(7, "GND", GROUND, "power_in"),
        Pin(8, "L2", "SW"),
        Pin(9, "L1", "COIL"),
        Pin(10, "VBAT", "VBAT", "power_in"),
    )
    part = Part("U1", spec.part, note="Micro10; VBIAS to Vbat", footprint=_MICRO10)
    circuit.device("chip", part, spec.part, pins)

    ends = "IREF", GROUND
    if isinstance(dac := spec.pins.get("dac"), int):
        circuit.alias("dac", gpio_net(dac))
        ends = gpio_net(dac), "IREF"
    amps = spec.model.v_ref / spec.r_ref
    circuit.resistor("R1", "reference resistor", spec.r_ref, *ends, amps=amps)
    if sensor:
        note = "its current comes off the reference's, and may be at most 65 uA"
        part = Part("Q1", "phototransistor", voltage=rating(spec.model.v_ref), note=note)
        circuit.element(Element("phototransistor", part, "NPN"), "PHOTO")
    elif spec.part == "NCP5009":
        circuit.notes.append("Unused, PHOTO stays open: never ground it.")


def _input(circuit: Builder, spec: Spec, stress: Stresses) -> None:
    high = supply_range(spec)[1]
    circuit.supply("J1", "battery", supply_range(spec), stress.rms, "SUPPLY")
    amps = spec.fuse or fuses.choose_fuse(stress.rms, stress.shorted).amps
    opens = amps * fuses.OPENS_AT <= stress.shorted
    weak = f"a short draws only {show(stress.shorted, 'A', 2)}, and may not open it"
    note = elements.joined("fast; in the battery's lead", "" if opens else weak)
    part = Part("F1", "fuse", amps, "A", voltage=rating(high), note=note)
    circuit.element(elements.fuse(part, "fast"), "SUPPLY", "VBAT")
    ripple = ripple_current(stress.rms, stress.battery)
    add_input_capacitor(circuit, spec, "C1", "input capacitor", "VBAT", ripple=ripple)


def _converter(circuit: Builder, spec: Spec, stress: Stresses) -> None:
    amps = rating(stress.peak, given=spec.inductor.i_sat)
    ratings = rating(V_L2), amps, rating(stress.inductor_watts, POWER_MARGIN)
    note = f"saturation current; about {show(spec.inductor.resistance, 'ohm')}"
    part = Part("L1", "inductor", spec.inductor.value, "H", 1, *ratings, note)
    circuit.element(elements.inductor(part), "COIL", "SW")
    if spec.semi_pulsed:
        part = parts_list.led("LED1", "first LED", spec.leds, _string_current(spec, stress))
        pulses = show(rating(stress.peak / spec.leds.parallel), "A")
        note = f"{part.note}; pulses of {pulses}, and this voltage in reverse"
        first = elements.led(replace(part, voltage=rating(stress.crest), note=note), spec.leds)
        circuit.between("LED1", "SW", "VOUT", *[[first]] * spec.leds.parallel)
        return
    farads = spec.diode.junction.capacitance
    like = "BAT54" if 0 < farads <= _SIGNAL_DIODE else "MBR0520"
    kind = "the board file's model" if spec.diode.spice else f"such as {like}"
    part = Part(
        "D1",
        "Schottky diode",
        voltage=rating(V_L2, given=spec.diode.v_max),
        current=rating(stress.peak, given=spec.diode.i_max),
        power=rating(stress.diode_watts, POWER_MARGIN),
        note=f"{kind}, with {show(farads, 'F')} at 0 V",
    )
    circuit.element(elements.diode(part, schottky=True), "SW", "VOUT")


def _output(circuit: Builder, spec: Spec, stress: Stresses) -> None:
    add_output_capacitor(
        circuit,
        "C2",
        "output capacitor",
        spec.c_out,
        spec.capacitor,
        volts=V_L2,
        ripple=ripple_current(stress.diode_rms, stress.load),
        note=f"below 100 mohm; at least 2.2 uF at {working_volts(spec):.3g} V",
    )
    add_clamp(circuit, spec.clamp, stress.clamp_watts)
    series, amps = spec.leds.series - spec.semi_pulsed, _string_current(spec, stress)
    circuit.strings(spec.leds, series, amps, "R_B", "VOUT", GROUND)


def _string_current(spec: Spec, stress: Stresses) -> float:
    """A board that gives no rating gets LEDs that outlive an open string beside theirs."""
    worst = worst_string if spec.leds.i_max else with_one_open
    return worst(spec.leds, stress.load, spec.tolerance.led_vf)
