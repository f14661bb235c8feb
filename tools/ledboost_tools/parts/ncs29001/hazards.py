"""What no protection of the NCS29001 covers: plugging in, a shorted output, and stored charge."""

import math
from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.chips.ncs29001 import FUSE_BLOWS_AT, VIN_RATING, Spec
from host_sim.values import format_quantity

from ...part_kit.limits import plugging
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.ratings import rated
from ...part_kit.limits.variation import supply_range

SAFE_VOLTS = 60.0  # DC; the usual limit for what may be touched
DISCHARGE_SECONDS = 2.0


def highest_ring(spec: Spec) -> float:
    """For the ratings of parts not yet bought, which may damp it less than is assumed."""
    return 2 * supply_range(spec)[1]


def discharge_time(spec: Spec) -> float:
    """From the over-voltage trip to a safe voltage, with the string open and the supply off."""
    return spec.r_discharge * spec.c_out * math.log(max(spec.v_trip / SAFE_VOLTS, 1))


def findings(spec: Spec) -> Iterator[Finding]:
    about = f"time for the output to fall to {SAFE_VOLTS:g} V"
    yield Measure(rules.DISCHARGE, about, discharge_time(spec), "s").at_most(
        DISCHARGE_SECONDS,
        f"After a fault it can hold {format_quantity(spec.v_trip, 'V', 3)} with the power off, "
        "enough for a shock.",
        "advice",
    )
    yield _short(spec)


def plugging_in(spec: Spec) -> Iterator[Finding]:
    """With nominal parts, since the supply's wires are known far less well than they are."""
    yield from plugging.input_ring(spec, VIN_RATING if spec.vin_source == "supply" else None)
    ring, keys = plugging.at_highest_supply(spec), plugging.ASSUMED
    output = Measure(rules.INRUSH, "output when the supply is plugged in", ring.v_out, "V", keys)
    yield output.at_most(
        spec.v_trip,
        f"The output rings, with {format_quantity(ring.lead_peak, 'A', 2)} at the peak. If STBY "
        "falls before it has sunk again, the chip latches off and empties it through the LEDs.",
        "advice",
    )
    if spec.inductor.i_sat:
        surge = Measure(
            rules.INRUSH, "inductor's current at plugging in", ring.inductor_peak, "A", keys
        )
        effect = "The inductor saturates, and the whole surge then goes through the rectifier."
        yield surge.at_most(spec.inductor.i_sat, effect, "advice")
    for finding in rated([r for r in spec.ratings() if r.stress == "v_out"], {"v_out": ring.v_out}):
        yield replace(finding, about=f"{finding.about} at plugging in", kind="advice")


def shock_note(spec: Spec) -> Iterator[str]:
    if spec.v_trip > SAFE_VOLTS:
        volts = format_quantity(spec.v_trip, "V", 3)
        seconds = format_quantity(float(f"{discharge_time(spec):.2g}"), "s")
        yield (
            f"Risk of electric shock: the output reaches {volts} if a string opens, and then needs "
            f"{seconds} without a supply to fall to {SAFE_VOLTS:g} V. Enclose the circuit and the "
            "LEDs, and measure the output before you touch either."
        )


def short_current(spec: Spec) -> float:
    """What a stiff supply drives through the inductor and the diode into a shorted output."""
    ohms = max(spec.inductor.resistance + spec.diode.resistance, 1e-3)
    return max(0.0, spec.v_inductor - spec.diode.vf) / ohms


def _short(spec: Spec) -> Finding:
    if spec.fuse is None:
        return Finding(
            rules.FUSE,
            "nothing stops the supply from feeding a shorted output through inductor and diode",
            "",
            "advice",
            fault="output-short",
        )
    times = short_current(spec) / spec.fuse
    short = Measure(
        rules.FUSE, "current into a shorted output / fuse", times, "", fault="output-short"
    )
    return short.at_least(FUSE_BLOWS_AT, "The fuse would not blow.", "advice")
