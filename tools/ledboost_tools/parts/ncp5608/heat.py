"""The NCP5608's dissipation, which is greatest just below a change of pump mode."""

import math
from dataclasses import replace

from host_sim.chips.ncp5608 import Drive, Spec, mode_changes, operating_point

from ...part_kit.limits.variation import ambient_range, supply_variation
from .tolerances import TOP_LEVEL, drive

_REST = 9
_JUST_BELOW = 1 - 1e-6


def hottest(spec: Spec, registers: Drive, fault: str = "none") -> tuple[float, float]:
    """The most watts in the chip over the supply range, and the battery voltage that gives them."""
    # Within one mode the heat rises with the battery, so only the modes' upper ends matter.
    supply = supply_variation(spec)
    ends = (volts * _JUST_BELOW for volts in mode_changes(spec, registers, fault))
    inside = [volts for volts in ends if supply.low <= volts < supply.high]
    return max(
        (operating_point(spec.updated({"vbat": vbat}), registers, fault).heat, vbat)
        for vbat in (*inside, supply.high)
    )


def in_hottest_air(spec: Spec) -> Spec:
    return spec.updated({"ambient": ambient_range(spec)[1]})


def flash_seconds(spec: Spec) -> float:
    """For which a full flash may burn beside a full backlight, in the hottest air."""
    spec = in_hottest_air(spec)
    before, during = (drive(spec, TOP_LEVEL["backlight"], n) for n in (0, TOP_LEVEL["flash"]))
    return longest_flash(spec, hottest(spec, before)[0], hottest(spec, during)[0])


def flash_watts(spec: Spec, registers: Drive, fault: str = "none") -> float:
    """The steady power that warms the die as much as flashes of `flash_time` do.

    They are taken to follow one another as FlashPulse allows, with nine times as long in between.
    """
    watts = hottest(spec, registers, fault)[0]
    if not (spec.flash_time and registers.flash):
        return watts
    steady = hottest(spec, replace(registers, flash=0), fault)[0]
    once = spec.flash_time / spec.model.thermal_tau
    return steady + (watts - steady) * math.expm1(-once) / math.expm1(-once * (1 + _REST))


def longest_flash(spec: Spec, before: float, during: float) -> float:
    """Seconds until the die reaches 125 C, when a steady `before` watts step to `during`."""
    start, end = (spec.ambient + spec.model.theta_ja * watts for watts in (before, during))
    if start >= 125 or end <= 125:
        return 0.0 if start >= 125 else math.inf
    return spec.model.thermal_tau * math.log((end - start) / (end - 125))
