"""What no protection of the NCS29001 covers: plugging in, a shorted output, and stored charge."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from host_sim.chips.ncs29001 import FUSE_BLOWS_AT, Spec
from host_sim.values import format_quantity

from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.variation import supply_range

SAFE_VOLTS = 60.0  # DC; the usual limit for what may be touched
DISCHARGE_SECONDS = 2.0


@dataclass(frozen=True)
class Inrush:
    """The first half wave of inductor and output capacitor, when a stiff supply is plugged in."""

    volts: float
    amps: float
    i_squared_t: float


def inrush(spec: Spec) -> Inrush:
    step = max(0.0, spec.v_inductor - spec.diode.vf)
    henries, farads = spec.inductor.value, spec.c_out  # a ceramic starts with all of its value
    impedance = math.sqrt(henries / farads)
    ohms = max(spec.inductor.resistance + spec.diode.resistance + spec.esr, 1e-3)
    damping = ohms / (2 * impedance)
    if damping >= 1:
        return Inrush(step, step / ohms, farads * step**2 / (2 * ohms))
    decay = damping / math.sqrt(1 - damping**2)
    overshoot = math.exp(-math.pi * decay)
    return Inrush(
        step * (1 + overshoot),
        step / impedance * math.exp(-decay * math.acos(damping)),
        farads * step**2 * (1 - overshoot**2) / (2 * ohms),  # what is not stored is lost in them
    )


def highest_ring(spec: Spec) -> float:
    """For the ratings of parts not yet bought, which may damp it less than is assumed."""
    return 2 * supply_range(spec)[1]


def discharge_time(spec: Spec) -> float:
    """From the over-voltage trip to a safe voltage, with the string open and the supply off."""
    return spec.r_discharge * spec.c_out * math.log(max(spec.v_trip / SAFE_VOLTS, 1))


def findings(spec: Spec) -> Iterator[Finding]:
    ring = inrush(spec)
    yield Measure("inrush", "output when the supply is plugged in", ring.volts, "V").at_most(
        spec.v_trip,
        f"Inductor and capacitor ring, with {format_quantity(ring.amps, 'A', 2)} at the peak. "
        "If STBY falls before the output has sunk again, the chip latches off and empties it "
        "through the LEDs. Let the supply rise slowly, or fit a diode from it straight to the "
        "output.",
        "advice",
    )
    about = f"time for the output to fall to {SAFE_VOLTS:g} V"
    yield Measure("discharge", about, discharge_time(spec), "s").at_most(
        DISCHARGE_SECONDS,
        f"After a fault it can hold {format_quantity(spec.v_trip, 'V', 3)} with the power off, "
        "enough for a shock. Fit a bleeder, r_bleed, or a lower one.",
        "advice",
    )
    yield _short(spec)


def shock_note(spec: Spec) -> Iterator[str]:
    if spec.v_trip > SAFE_VOLTS:
        volts = format_quantity(spec.v_trip, "V", 3)
        seconds = format_quantity(discharge_time(spec), "s", 2)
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
            "fuse",
            "nothing stops the supply from feeding a shorted output through inductor and diode",
            "Fit a fuse, or limit the supply's current, and give its rating as fuse.",
            "advice",
            fault="output-short",
        )
    times = short_current(spec) / spec.fuse
    short = Measure("fuse", "current into a shorted output / fuse", times, "", fault="output-short")
    return short.at_least(FUSE_BLOWS_AT, "The fuse would not blow. Fit a smaller one.", "advice")
