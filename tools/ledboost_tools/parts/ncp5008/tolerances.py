"""What moves an NCP5008/9's LED current, and the settings that its wiring allows."""

from dataclasses import replace

from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.steady import steady_state

from ...part_kit.limits.spread import Output
from ...part_kit.limits.variation import Variation, between, either_side, forward_voltage

LEVELS = range(1, 8)
CLAMP_TOLERANCE = 0.02  # a wider Zener finds no room between four LEDs and the chip's limit
SHUNT_TOLERANCE = 0.007  # a 0.5 % reference, and two resistors of 0.1 %
# The peak is given as +-5 % with a 1 % resistor. Vref takes 3.2 % of that, and this is the rest.
_MIRROR = 0.007
_DAC_STEP = 0.02
_UNBREAKABLE = 1000.0  # V
# No datasheet bounds the switch node's capacitance, so these are assumed. A diode that the board
# file does not name may be anything from a signal Schottky to one of 1 A.
_CAPACITANCE_TOLERANCE = 0.3
_ANY_LAYOUT, _ANY_DIODE, _ANY_LED = (15e-12, 60e-12), (10e-12, 250e-12), (20e-12, 100e-12)


def variations(spec: Spec) -> list[Variation]:
    rectifier = ("leds", _ANY_LED) if spec.semi_pulsed else ("diode", _ANY_DIODE)
    capacitances = (("c_switch", _ANY_LAYOUT), (f"{rectifier[0]}.capacitance", rectifier[1]))
    return [
        between(spec, "model.v_ref", 1.20, 1.28),
        either_side(spec, "model.k", _MIRROR),
        between(spec, "model.r_sense", 1.8, 5.0),  # neither resistance has a stated minimum
        between(spec, "model.r_switch", 2.2, 3.0),
        either_side(spec, "r_ref", spec.tolerance.resistor),
        either_side(spec, "inductor.value", spec.tolerance.inductor),
        either_side(spec, "c_out", spec.tolerance.capacitor),
        forward_voltage(spec, "leds"),
        *(
            replace(either_side(spec, key, _CAPACITANCE_TOLERANCE), if_assumed=unnamed)
            for key, unnamed in capacitances
        ),
        *([either_side(spec, "clamp.value", clamp_tolerance(spec))] if spec.clamp.value else []),
    ]


def clamp_tolerance(spec: Spec) -> float:
    return SHUNT_TOLERANCE if spec.clamp.shunt else CLAMP_TOLERANCE


def settings(spec: Spec) -> list[tuple[str, Drive]]:
    """From the brightest down."""
    local = spec.pins.get("local", "high")
    drives = [
        (f"level {level}", Drive(level=level)) for level in reversed(LEVELS) if local != "gnd"
    ]
    if local != "high":
        drives.append(("CS held low in LOCAL mode", Drive(local=True)))
    if "dac" not in spec.pins:
        return drives
    name, top = drives[0]
    steps = (step * _DAC_STEP for step in range(int(spec.model.v_ref / _DAC_STEP)))
    return [
        (f"{name} with the DAC at {volts:.2f} V", replace(top, dac_volts=volts)) for volts in steps
    ]


def readings(spec: Spec, drive: Drive, fault: str = "none") -> dict[str, float]:
    """The steady state that it would have, even where that would destroy the chip."""
    state = steady_state(indestructible(spec), drive, fault)
    return {name: value or 0.0 for name, value in state.items()}


def indestructible(spec: Spec) -> Spec:
    if spec.model.v_damage == _UNBREAKABLE:
        return spec
    return spec.updated({"model": {"v_damage": _UNBREAKABLE}})


def outputs(spec: Spec) -> list[Output[Spec]]:
    name, drive = settings(spec)[0]
    return [
        Output(
            "LED",
            name,
            spec.leds.parallel,
            variations(spec),
            lambda each: readings(each, drive)["led_current"],
        )
    ]
