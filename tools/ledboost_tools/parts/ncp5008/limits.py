"""The NCP5008/9's operating limits and maximum ratings."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from host_sim import rules
from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.values import SolverMissing
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.limits import common, plugging, strings
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.sweep import Sweep
from ...part_kit.limits.variation import supply_range
from .faults import fault_findings
from .running import NODE, STRING, balance, running, solve
from .tolerances import clamp_tolerance, indestructible, readings, settings

NEEDS_SOLVER = (
    "output voltage, inductor peak and resistance, load current, heat, the ratings and the faults"
)
VBAT = (2.7, 6.0)
VBAT_RATING = 7.0
IREF = (2.5e-6, 65e-6)
C_OUT = 2.2e-6
HIGH_OF_VBAT = 0.7
_LOCAL_HIGH_OF_VBAT = 0.6
_GLOW = 10e-6  # A; an LED's curve has no knee, and this much can be seen in the dark
_LEAST_SHARE = 0.05  # our own advice: a quarter of what an ideal converter gives


def findings(spec: Spec, sweep: Sweep[Spec]) -> Iterator[Finding]:
    yield from common.supply(spec, *VBAT, rating=VBAT_RATING)
    yield from plugging.input_ring(spec, VBAT_RATING)
    yield from common.ambient(spec, -25, 85)
    yield from _reference(spec)
    yield from _logic(spec, *supply_range(spec))
    yield from _mode(spec)
    yield common.resistor_tolerance(spec)
    yield from _capacitor(spec)
    yield from sweep.worst(_shut_down)
    sweep = replace(sweep, spec=indestructible(spec))
    drives = settings(spec)
    top = drives[0][1]
    found = list(sweep.settings([(name, partial(running, drive)) for name, drive in drives]))
    yield from found
    if not sweep.variations:
        return  # the rest can only warn
    yield from sweep.worst(partial(balance, top))
    if "dac" in spec.pins:
        quarter = replace(top, dac_volts=0.75 * spec.model.v_ref)
        yield from sweep.worst(partial(_dim_end, top, "a quarter of Iref", quarter))
    elif (dimmest := drives[-1][1]) != top:
        name = "LOCAL mode's peak" if dimmest.local else "level 1"
        yield from sweep.worst(partial(_dim_end, top, name, dimmest))
    yield from fault_findings(sweep, top, {each.rule for each in found if each.status != "ok"})


def notes(spec: Spec) -> Iterator[str]:
    dark = ", in the dark (no PHOTO current)" if spec.photo_current else ""
    yield f"The firmware decides the level. Taken here: {settings(spec)[0][0]}, for ever{dark}."
    if spec.clamp.value:
        yield f"The clamp is taken to be a {100 * clamp_tolerance(spec):g} % part."
    if spec.pins.get("local") != "gnd":
        yield "The chip is dark from power-up. A level that it has latched outlasts the program."
    yield (
        "`ledboost sim` checks CS and CLOCK timing and the power-on reset. Not checked: ESD, "
        "storage temperature, input current, CLOCK's edge times, and spikes from the layout."
    )


def cautions(spec: Spec) -> Iterator[str]:
    with suppress(SolverMissing):
        total = readings(spec, settings(spec)[0][1])["led_current"]
        yield from strings.open_string_note(spec.leds, total)


def dimmable_pins(spec: Spec) -> tuple[str, ...]:
    """Those that the firmware may drive with PWM."""
    return ("cs",) if spec.pins.get("local", "high") != "high" else ()


def _reference(spec: Spec) -> Iterator[Finding]:
    v_ref = spec.model.v_ref
    yield from common.reference_current("r_ref", v_ref / spec.r_ref, *IREF)
    if spec.part == "NCP5009":
        photo = Measure(rules.PHOTO_CURRENT, "PHOTO current", spec.photo_current, "A")
        yield photo.at_most(IREF[1])
        yield photo.at_most(
            v_ref / spec.r_ref,
            "It takes all of Iref, so the LEDs are dark in this light.",
            "advice",
        )


def _logic(spec: Spec, low: float, high: float) -> Iterator[Finding]:
    driven = {pin for pin in ("cs", "clock", "local") if isinstance(spec.pins.get(pin), int)}
    if not driven or spec.level_shifter:
        return
    share = _LOCAL_HIGH_OF_VBAT if driven == {"local"} else HIGH_OF_VBAT
    level = Measure(rules.LOGIC_LEVEL, "the MCU's logic high", LOGIC_VOLTS, "V")
    yield level.at_least(share * high, f"A high is {share:g} x Vbat.")
    harmless = "The pins stand 3 V above the battery, and an MCU on that battery sags with it."
    yield replace(level.at_most(low, harmless, "advice"), unavoidable=True)
    yield level.at_most(low + 3.0, kind="rating")


def _mode(spec: Spec) -> Iterator[Finding]:
    stuck = [pin.upper() for pin in ("cs", "clock") if not isinstance(spec.pins.get(pin), int)]
    if stuck and spec.pins.get("local", "high") == "high":
        yield Finding(
            rules.MODE,
            f"in REMOTE mode no level can be sent, with no GPIO on {' and '.join(stuck)}",
            "",
            "wiring",
        )


def _capacitor(spec: Spec) -> Iterator[Finding]:
    yield Measure(rules.OUTPUT_CAPACITOR, "output capacitor", spec.c_out, "F").at_least(
        C_OUT, "The datasheet asks for a ceramic with an ESR below 100 mohm.", "advice"
    )
    yield from common.biased_capacitor(spec.capacitor, spec.c_out, working_volts(spec), C_OUT)


def working_volts(spec: Spec) -> float:
    """On the output capacitor."""
    return (spec.leds.series - spec.semi_pulsed) * spec.leds.vf


def _shut_down(spec: Spec) -> Iterator[Finding]:
    threshold = spec.leds.series * spec.leds.volts(_GLOW, spec.ambient)
    threshold += 0.0 if spec.semi_pulsed else spec.diode.volts(_GLOW, spec.ambient)
    yield Measure(
        rules.STRING_VOLTAGE, "string threshold above Vbat", threshold - spec.vbat, "V", STRING
    ).at_least(
        0,
        "The battery lights the LEDs through the inductor, even in shutdown.",
    )


def _dim_end(top: Drive, name: str, dimmest: Drive, spec: Spec) -> Iterator[Finding]:
    if full := solve(spec, top).state["led_current"]:
        share = solve(spec, dimmest).state["led_current"] / full
        yield Measure(
            rules.DIM_LEVEL, f"share of full current at {name}", share, "%", NODE
        ).at_least(
            _LEAST_SHARE,
            "The switch node's capacitance takes most of each cycle's charge there.",
            "advice",
        )
