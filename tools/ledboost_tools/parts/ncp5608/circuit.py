"""An NCP5608 with the parts around it. The pins are the datasheet's."""

from host_sim.chips.ncp5608 import SINKS, Spec, operating_point
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.circuit import elements
from ...part_kit.circuit.board_capacitors import add_input_capacitor, add_output_capacitor
from ...part_kit.circuit.builder import Builder
from ...part_kit.circuit.logic import add_logic_line
from ...part_kit.circuit.model import GROUND, LOGIC_RAIL, Pin
from ...part_kit.limits.variation import supply_range, variant
from ...part_kit.sizing import parts_list
from ...part_kit.sizing.parts_list import Part
from .limits import working_volts
from .tolerances import OVP, TABLE_RATIO, TOP_LEVEL, drive, full_scale

FIRST_SINK = {"backlight": 1, "flash": 5}
_SINK_PINS = (7, 8, 9, 10, 11, 12, 14, 15)  # of LED1 to LED8
_FLYING_PINS = ((17, 16), (21, 20), (22, 23))  # P and N of C1 to C3
_TQFN24 = "Package_DFN_QFN:HVQFN-24-1EP_4x4mm_P0.5mm_EP2.5x2.5mm"  # case 511AA
_PULL_UP = 4.7e3  # assumed
_LOW_BUS = 1.8  # V; below it, CCMP needs a capacitor
_CERAMIC = "below 50 mohm"
_RATED = 16.0  # V; the pin description asks for it on both supply pins


def describe(circuit: Builder, spec: Spec) -> None:
    circuit.rail("VBAT")
    low, high = supply_range(spec)
    flat = variant(spec, {"vbat": low})
    battery = operating_point(flat, drive(spec, *TOP_LEVEL.values()), "none").supply_current
    load = drive(spec, *TOP_LEVEL.values()).total_demand(spec)

    circuit.supply("J1", "battery", (low, high), battery, "VBAT")
    _chip(circuit, spec)
    for reference, bank, net in (("R_BK", "backlight", "IREFBK"), ("R_FL", "flash", "IREFFL")):
        ohms = getattr(spec, f"r_{bank}")
        circuit.resistor(reference, f"{bank} resistor", ohms, net, amps=spec.model.v_ref / ohms)
    _capacitors(circuit, spec, battery, load)
    _leds(circuit, spec)
    if spec.current_scale is None:
        circuit.notes.append(
            "The datasheet leaves the scale of the LED currents in doubt. With {R_BK} and {R_FL} "
            "as drawn they may be a quarter of the nominal ones, so measure the first board."
        )
    circuit.layout_rules += [
        "Keep the pump's loops small: {C1-C3} go right at their pins, on the chip's side of the "
        "board. Their tracks are the nodes that switch, so keep them short.",
        "Put {C_PV} at pin 19 and {C_OUT} at pin 18, each with a short, wide way to PWRGND.",
        "AGND and PWRGND meet in a ground plane under the chip. The exposed pad is taken to be "
        "ground (assumed): join it to that plane with vias, since it carries the heat away.",
        "Return {R_BK}, {R_FL} and {C_AV} to AGND, away from the pump's currents.",
    ]


def sink_nets(spec: Spec) -> dict[int, str | None]:
    """By the number in a sink's name. The net under an LED is named for the first of its sinks."""
    nets: dict[int, str | None] = {}
    for bank, leds in spec.banks.items():
        for n in range(SINKS):
            spare = None if leds.spare_open else "VOUT"
            first = FIRST_SINK[bank] + n - n % leds.pins_each
            nets[FIRST_SINK[bank] + n] = f"LED{first}" if n < leds.pins_used else spare
    return nets


def _chip(circuit: Builder, spec: Spec) -> None:
    rail, volts = _bus_rail(circuit, spec)
    sda, scl = (
        add_logic_line(circuit, spec, pin, rail, volts, bus_ohms=_PULL_UP) for pin in ("sda", "scl")
    )
    low_bus = (spec.v_pullup or LOGIC_VOLTS) < _LOW_BUS
    pins = [
        Pin(1, "AGND", GROUND, "power_in"),
        Pin(2, "IREFFL", "IREFFL"),
        Pin(3, "IREFBK", "IREFBK"),
        Pin(4, "SDA", sda, "bidirectional"),
        Pin(5, "SCL", scl, "input"),
        Pin(6, "CCMP", "CCMP" if low_bus else None),
        Pin(13, "PWRGND", GROUND, "power_in"),
        Pin(18, "VOUT", "VOUT", "power_out"),
        Pin(19, "PVBAT", "VBAT", "power_in"),
        Pin(24, "AVBAT", "VBAT", "power_in"),
        Pin(25, "PAD", GROUND),
    ]
    pins += [Pin(_SINK_PINS[n - 1], f"LED{n}", net) for n, net in sink_nets(spec).items()]
    for n, numbers in enumerate(_FLYING_PINS, 1):
        pins += [
            Pin(pin, f"C{n}{end}", f"C{n}{end}") for pin, end in zip(numbers, "PN", strict=True)
        ]
    part = Part("U1", spec.part, note="TQFN24", footprint=_TQFN24)
    circuit.device("chip", part, spec.part, sorted(pins, key=lambda pin: pin.number))
    if low_bus:
        circuit.capacitor("C_CCMP", "on CCMP", 10e-9, "CCMP", volts=supply_range(spec)[1])


def _bus_rail(circuit: Builder, spec: Spec) -> tuple[str, float]:
    """Where the pull-ups at the chip end, and its highest voltage."""
    battery = "VBAT", supply_range(spec)[1]
    if spec.v_pullup is None:
        return battery if spec.level_shifter else (LOGIC_RAIL, LOGIC_VOLTS)
    if spec.v_pullup == LOGIC_VOLTS:
        return LOGIC_RAIL, LOGIC_VOLTS
    if supply_range(spec) == (spec.v_pullup, spec.v_pullup):
        return battery
    circuit.rail("VBUS")
    amps = sum(spec.v_pullup / spec.pull_up.get(pin, _PULL_UP) for pin in ("sda", "scl"))
    circuit.supply("J2", "I2C rail's", (spec.v_pullup, spec.v_pullup), amps, "VBUS")
    return "VBUS", spec.v_pullup


def _capacitors(circuit: Builder, spec: Spec, battery: float, load: float) -> None:
    # A flying capacitor carries twice the load for half of each cycle, each way.
    note = f"{_CERAMIC}; value from the recommended parts"
    for n in range(1, len(_FLYING_PINS) + 1):
        circuit.capacitor(
            "C1-C3",
            "flying capacitor",
            1e-6,
            f"C{n}P",
            f"C{n}N",
            volts=supply_range(spec)[1],
            ripple=2 * load,
            note=note,
            designator=f"C{n}",
        )
    note = f"{_CERAMIC}; at least 4.7 uF at {working_volts(spec):.2g} V"
    add_output_capacitor(
        circuit,
        "C_OUT",
        "on VOUT",
        spec.c_out,
        spec.capacitor,
        volts=OVP[1],
        ripple=load,
        note=note,
    )
    add_input_capacitor(
        circuit, spec, "C_PV", "on PVBAT", "VBAT", ripple=battery, note=_CERAMIC, least_volts=_RATED
    )
    volts = _RATED / parts_list.MARGIN
    circuit.capacitor("C_AV", "on AVBAT", 1e-6, "VBAT", volts=volts, note=_CERAMIC)


def _leds(circuit: Builder, spec: Spec) -> None:
    for reference, bank in (("LED_BK", "backlight"), ("LED_FL", "flash")):
        leds, first = spec.banks[bank], FIRST_SINK[bank]
        by_table = TABLE_RATIO * TOP_LEVEL[bank] / getattr(spec.model, f"{bank}_ratio")
        amps = full_scale(spec, bank) * max(1.0, by_table)
        led = elements.led(parts_list.led(reference, f"{bank} LED", leds, amps), leds)
        for sink in range(first, first + leds.pins_used, leds.pins_each):
            circuit.between(f"LED{sink}", "VOUT", f"LED{sink}", [led])
