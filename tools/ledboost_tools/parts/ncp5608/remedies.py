"""The changes that may clear a finding about an NCP5608."""

from collections.abc import Iterable

from host_sim import rules
from host_sim.chips.ncp5608 import Spec
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.limits.finding import Changes, Finding
from ...part_kit.remedies import common
from ...part_kit.remedies.remedy import Remedy, at_most, scaled, setting
from .heat import flash_seconds
from .tolerances import fitted, full_scale

USUAL_FLASH = 0.5  # s, which is the longest that FlashPulse allows unless it is told otherwise
_SHORTEST_FLASH = 0.01
_STRIDE = 1.15  # of a resistor, for heat, which is far from in proportion to the current


def currents(spec: Spec) -> dict[str, float]:
    return {f"{bank} LED": full_scale(spec, bank) for bank in fitted(spec)}


def retuned(before: Spec, after: Spec) -> Changes:
    """The sinks hold their current whatever else changes."""
    return {}


def remedies(finding: Finding) -> Iterable[Remedy]:
    bank = "flash" if "flash" in finding.about else "backlight"
    if finding.name == rules.LOGIC_LEVEL:
        return (common.LEVEL_SHIFTER, Remedy("pull-ups to 3.3 V", setting(v_pullup=LOGIC_VOLTS)))
    if finding.name in common.FOR_EVERY_CHIP:
        return common.FOR_EVERY_CHIP[finding.name]
    if finding.name == rules.REFERENCE_CURRENT and finding.bound == "min":
        return (Remedy("more current", scaled(f"r_{bank}", -1, "E96"), tradeoff=True),)
    less = Remedy(f"less {bank} current", scaled(f"r_{bank}", 1, "E96"), tradeoff=True)
    if finding.name in (rules.DISSIPATION, rules.JUNCTION_TEMPERATURE):
        short = [_SHORT_FLASH] * bool(bank == "flash" or finding.fault)
        return (
            *short,
            common.COOLER_AIR,
            Remedy("less current", _dimmer, True),
            common.LOWER_SUPPLY,
        )
    if finding.name == rules.DROPOUT:
        return (common.HIGHER_SUPPLY, less)
    return (_SHORT_FLASH, less) if finding.about == "steady current in a flash LED" else (less,)


def _short_flash(spec: Spec, finding: Finding) -> Changes:
    rated = spec.flash_leds.pulse_time if spec.flash_leds.i_pulse else USUAL_FLASH
    seconds = min(flash_seconds(spec) / 2, rated, (spec.flash_time or 2 * USUAL_FLASH) / 2)
    if seconds < _SHORTEST_FLASH or not spec.flash_leds.count:
        return {}
    return {"flash_time": at_most("E3", seconds) if seconds < rated else rated}


def _dimmer(spec: Spec, finding: Finding) -> Changes:
    key = f"r_{'flash' if 'flash' in finding.about else fitted(spec)[0]}"
    return {key: at_most("E96", getattr(spec, key) * _STRIDE**2)}


_SHORT_FLASH = Remedy("a flash that the firmware keeps this short", _short_flash)
