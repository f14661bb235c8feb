"""The clamp across an NCP5008/9's output: a Zener diode, or a shunt regulator with its divider."""

from dataclasses import replace

from host_sim.power import Clamp

from ...part_kit.circuit import elements
from ...part_kit.circuit.builder import Builder
from ...part_kit.circuit.model import GROUND, Pin
from ...part_kit.sizing import resistors
from ...part_kit.sizing.parts_list import POWER_MARGIN, Part, rating
from ...terminal.layout import show
from .tolerances import CLAMP_TOLERANCE

_WATTS = (0.5, 1, 1.5, 3, 5)
_SOT_89 = "Package_TO_SOT_SMD:SOT-89-3"
_REFERENCE = 2.5  # V, of a 431-type
_BOTTOM, _RATIOS = (30e3, 80e3), (1e-3, 150.0)  # the divider takes about 50 uA
_DIVIDER_TOLERANCE = 0.001


def add_clamp(circuit: Builder, clamp: Clamp, watts: float) -> None:
    """`watts` is what it takes with a string open."""
    if clamp.value is None:
        circuit.notes.append(
            "There is no clamp, so {U1} is destroyed if it runs with the LEDs open or unplugged."
        )
        return
    power = rating(watts, POWER_MARGIN, _WATTS, clamp.p_max)
    if clamp.shunt:
        _shunt_regulator(circuit, clamp.value, power)
    else:
        note = f"{100 * CLAMP_TOLERANCE:g} %; across the output, to hold an open string"
        part = Part("D2", "Zener clamp", clamp.value, "V", power=power, note=note)
        circuit.element(elements.zener(part), "VOUT")


def _shunt_regulator(circuit: Builder, volts: float, power: float) -> None:
    note = (
        f"a 431-type of {_REFERENCE:g} V and 0.5 %, with a low reference current, such as AP431S; "
        "its divider sets this voltage, to hold an open string"
    )
    part = Part("D2", "shunt regulator", volts, "V", 1, rating(volts), None, power, note)
    pins = Pin(1, "REF", "CLAMP", "input"), Pin(2, "A", GROUND), Pin(3, "K", "VOUT")
    circuit.device(
        "chip", replace(part, footprint=_SOT_89), "431-type", pins, f"at {show(volts, 'V')}"
    )
    top, bottom = resistors.divider("E192", max(volts / _REFERENCE - 1, 0.01), _BOTTOM, _RATIOS)
    for reference, description, ohms, start, end in (
        ("R_CL1", "clamp, from the output", top, "VOUT", "CLAMP"),
        ("R_CL2", "clamp, to ground", bottom, "CLAMP", GROUND),
    ):
        amps = volts / (top + bottom)
        branch = elements.resistor(
            reference, description, ohms, amps, series="E192", tolerance=_DIVIDER_TOLERANCE
        )
        circuit.between(reference, start, end, branch)
