"""What an NCP5008/9 and its parts must stand while it runs, with or without a fault."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from host_sim import rules
from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.steady import steady_losses

from ...part_kit.limits import common, strings
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.ratings import rated
from .tolerances import indestructible, readings

PEAK_LIMIT, LOAD_LIMIT = 0.4, 0.075  # A; Operating Conditions
JUNCTION = (125.0, 150.0)  # C; Maximum Ratings
V_OUT = 15.0
V_L2 = 16.0
LOW_LOAD = 0.02  # above it the datasheet asks for an inductor of less than LOW_WINDING
LOW_WINDING = 1.0
HEARING = 20e3
STRING = ("leds.at", "leds.resistance")
NODE = ("c_switch", "diode.capacitance", "leds.capacitance")
LOSSES = (*STRING, "diode.vf", "diode.resistance", *NODE)
_LED_REVERSE = 5.0  # assumed: the usual rating of a white LED


@dataclass(frozen=True)
class Point:
    """One circuit in its steady state."""

    spec: Spec
    drive: Drive
    state: dict[str, float]
    stresses: dict[str, float]  # by `Rating.stress`
    fault: str = "none"

    @property
    def crest(self) -> float:
        return self.stresses["v_out"]


def solve(spec: Spec, drive: Drive, fault: str = "none") -> Point:
    """In the dark, which is the NCP5009 at its brightest."""
    spec = spec.updated({"photo_current": 0}) if spec.photo_current else spec
    state = readings(spec, drive, fault)
    peak, mean, v_out = state["inductor_peak"], state["supply_current"], state["v_out"]
    zener, clamped = spec.clamp.line_at(spec.ambient), 0.0
    if zener and v_out > zener.knee:
        clamped = steady_losses(indestructible(spec), drive, fault).get("clamp", 0.0) / v_out
    stresses = {
        "v_out": v_out + state["v_out_ripple"] / 2,
        "inductor_peak": peak,
        "inductor_rms": math.hypot(mean, (peak - mean) / math.sqrt(3)),
        "led_current": state["led_current"],
        "diode_current": mean if fault == "output-short" else state["led_current"] + clamped,
        "clamp_power": clamped * v_out,
        "ballast_power": strings.ballast_watts(spec.leds, state["led_current"], fault),
    }
    return Point(spec, drive, state, stresses, fault)


def stress_limits(point: Point) -> Iterator[Finding]:
    """Those that `ledboost sim` watches."""
    spec, peak, load = point.spec, point.state["inductor_peak"], point.state["led_current"]
    if spec.semi_pulsed:
        strings_left = spec.leds.surviving(point.fault).parallel
        rectifier = spec.leds.volts(peak / strings_left, spec.ambient)
    else:
        rectifier = spec.diode.volts(peak, spec.ambient)
    output = Measure(rules.OUTPUT_VOLTAGE, "output voltage", point.crest, "V", STRING)
    yield output.at_most(V_OUT)
    on_l2 = Measure(rules.OUTPUT_VOLTAGE, "voltage on L2", point.crest + rectifier, "V", STRING)
    yield on_l2.at_most(V_L2, kind="rating")
    yield Measure(rules.PEAK_CURRENT, "inductor peak", peak, "A").at_most(PEAK_LIMIT)
    yield Measure(rules.LOAD_CURRENT, "load current", load, "A", LOSSES).at_most(LOAD_LIMIT)
    theta = spec.model.theta_ja
    watts = (point.state["die_temperature"] - spec.ambient) / theta
    yield from common.heat("", watts, spec.ambient, theta, JUNCTION)
    yield from rated(spec.ratings(point.fault), point.stresses)
    if spec.fuse and point.fault != "output-short":
        rms = Measure(rules.FUSE, "RMS current in the fuse", point.stresses["inductor_rms"], "A")
        yield rms.at_most(spec.fuse, "It may blow with nothing wrong.", "rating")


def working_limits(point: Point) -> Iterator[Finding]:
    """Those without which it gives the wrong light, or a noise."""
    spec, load, model = point.spec, point.state["led_current"], point.spec.model
    if load > LOW_LOAD:
        winding = Measure(
            rules.INDUCTOR_RESISTANCE, "inductor resistance", spec.inductor.resistance, "ohm"
        )
        yield winding.at_most(LOW_WINDING, "The datasheet asks for that above 20 mA of load.")
    ohms = model.r_sense + spec.inductor.resistance + model.r_switch
    needed = point.drive.thresholds(spec)[1] * ohms
    spare = Measure(rules.REGULATION, "battery above the peak's drop", spec.vbat - needed, "V")
    yield spare.at_least(0, "The current never reaches its peak, so the switch stays closed.")
    if hertz := point.state["switching_frequency"]:
        yield Measure(rules.AUDIBLE_SWITCHING, "switching frequency", hertz, "Hz").at_least(
            HEARING, "The inductor and the ceramic will whine.", "advice"
        )
    yield from clamp_room(point)
    if spec.semi_pulsed:
        reverse = Measure(
            rules.LED_REVERSE_VOLTAGE, "reverse voltage on the first LED", point.crest, "V"
        )
        yield reverse.at_most(
            _LED_REVERSE,
            "While the switch is closed, the first LED blocks the whole output, and most white "
            "LEDs are rated for 5 V.",
            "advice",
        )


def clamp_room(point: Point) -> Iterator[Finding]:
    if zener := point.spec.clamp.line_at(point.spec.ambient):
        room = Measure(rules.CLAMP_VOLTAGE, "clamp above the output", zener.knee - point.crest, "V")
        yield room.at_least(0, "The clamp takes current from the LEDs.", "advice")


def running(drive: Drive, spec: Spec) -> Iterator[Finding]:
    point = solve(spec, drive)
    yield from stress_limits(point)
    yield from working_limits(point)


def balance(drive: Drive, spec: Spec) -> Iterator[Finding]:
    if spec.leds.parallel > 1:
        load = solve(spec, drive).state["led_current"]
        yield from strings.balance(spec.leds, load, spec.tolerance.led_vf)
