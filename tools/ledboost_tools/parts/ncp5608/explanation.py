"""An NCP5608 design's figures and notes."""

import math
from collections.abc import Iterator

from host_sim.chips.ncp5608 import Spec

from ...part_kit.sizing.choices import Draft
from ...part_kit.sizing.explanation import Figure, Sheet
from .design import Request
from .heat import hottest, in_hottest_air, longest_flash
from .limits import PUMP, spare_pins, working_volts
from .tolerances import TOP_LEVEL, drive, fitted, full_scale


def sheet(draft: Draft[Spec], request: Request) -> Sheet:
    spec = draft.spec
    lit = "lights the backlight, not the flash" if request.leds else "fires the flash once"
    notes = [*_wiring(spec), *spare_pins(spec), f"The firmware {lit}."]
    biased = spec.capacitor.under_bias(spec.c_out, working_volts(spec))
    figures = [
        *_resistors(spec),
        Figure("c_out", "output capacitor", spec.c_out, "F", "4.7 uF under bias"),
        Figure("c_working", "  under bias", biased, "F", "", ("capacitor.loses", "capacitor.at")),
        *_heat(in_hottest_air(spec)),
    ]
    return Sheet(figures, notes)


def _wiring(spec: Spec) -> Iterator[str]:
    for (bank, leds), first in zip(spec.banks.items(), (1, 5), strict=True):
        firsts = range(first, first + leds.pins_used, leds.pins_each)
        groups = ("+".join(f"LED{pin + n}" for n in range(leds.pins_each)) for pin in firsts)
        if leds.count:
            yield f"The {bank} goes from VOUT to {', '.join(groups)}, with one LED on each."
        else:
            yield f"There is no {bank}: tie its four pins to VOUT, and never switch it on."


def _resistors(spec: Spec) -> Iterator[Figure]:
    for bank, level in TOP_LEVEL.items():
        source = f"0.6 V x {getattr(spec.model, f'{bank}_ratio'):g} / "
        yield Figure(
            f"r_{bank}", f"{bank} resistor", getattr(spec, f"r_{bank}"), "ohm", f"{source}I"
        )
        amps, pins = full_scale(spec, bank), spec.banks[bank].pins_each
        source = f"{pins} pins x " * (pins > 1) + f"{source}R"
        yield Figure(f"{bank}_full_scale", f"  each LED at level {level}", amps, "A", source)


def _heat(spec: Spec) -> Iterator[Figure]:
    watts = {"backlight": 0.0}
    assumed: tuple[str, ...] = PUMP
    for bank in fitted(spec):
        registers = drive(spec, 31, 127 if bank == "flash" else 0)
        watts[bank], vbat = hottest(spec, registers)
        assumed += (f"{bank}_leds.vf", f"{bank}_leds.resistance")
        about = f"worst dissipation, {f'{bank} alone' if bank == fitted(spec)[0] else 'both banks'}"
        source = f"simulated at {vbat:.3g} V, {spec.ambient:g} C"
        yield Figure(f"{bank}_dissipation", about, watts[bank], "W", source, assumed)
        die = spec.ambient + spec.model.theta_ja * watts[bank]
        yield Figure(f"{bank}_die_temperature", "  die, if kept on", die, "C", "160 C/W", assumed)
    if "flash" in watts and (seconds := longest_flash(spec, *watts.values())) < math.inf:
        assumed += ("model.thermal_tau",)
        yield Figure(
            "longest_flash", "  flash until the die is at 125 C", seconds, "s", "", assumed
        )
