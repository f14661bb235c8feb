"""Remedies that serve more than one chip."""

import math
from functools import partial
from operator import attrgetter
from typing import Any

from host_sim import rules
from host_sim.chips import ChipSpec

from ..limits import common, strings
from ..limits.finding import Changes, Finding
from ..limits.variation import ambient_range, supply_range
from ..sizing import ratings
from .remedy import Remedy, at_least, scaled, setting

_SUPPLY_STRIDE = 0.1  # of the supply, for each try at a narrower range
_LEAST_VF_TOLERANCE = 0.005  # assumed: the closest bins that are sold


def supply_within(spec: ChipSpec, low: float, high: float) -> Changes:
    return _clipped(spec, (spec.SUPPLY, "supply_min", "supply_max"), low, high)


def ambient_within(spec: ChipSpec, low: float, high: float) -> Changes:
    return _clipped(spec, ("ambient", "ambient_min", "ambient_max"), low, high)


def damper(spec: ChipSpec) -> Changes:
    """Ten times what it has to damp, with about the impedance of the ring."""
    path = spec.boost_path()
    farads = spec.c_in.value + (path.c_out if path and path.bypass else 0.0)
    ohms = math.sqrt(spec.lead.inductance / farads)
    return {
        "damper.value": at_least("E3", 10 * farads),
        "damper.resistance": at_least("E6", 0.7 * ohms),
    }


def _clipped(spec: ChipSpec, keys: tuple[str, ...], low: float, high: float) -> Changes:
    values = {key: getattr(spec, key) for key in keys}
    return {key: min(high, max(low, value)) for key, value in values.items() if value is not None}


def _allowed(finding: Finding) -> tuple[float, float]:
    limit = finding.limit or 0.0
    return (limit, math.inf) if finding.bound == "min" else (-math.inf, limit)


def _better_rated(spec: Any, finding: Finding) -> Changes | None:
    key = finding.rating_key
    if key is None:
        return None
    stress = finding.extreme
    if key.startswith("leds.i_") and finding.kind != "advice":  # a stress of all strings together
        stress /= spec.leds.surviving(finding.fault or "none").parallel
    changes = {key: ratings.to_buy(key, stress)}
    if key == "leds.i_max" and spec.leds.ballast and not spec.leds.ballast_p_max:
        watts = spec.leds.ballast * stress**2
        changes["leds.ballast_p_max"] = ratings.to_buy("leds.ballast_p_max", watts)
    return {name: max(value, attrgetter(name)(spec) or 0.0) for name, value in changes.items()}


def _cooler_air(spec: Any, finding: Finding) -> Changes:
    over = finding.extreme - (finding.limit or 0.0)
    degrees = over * spec.model.theta_ja if finding.unit == "W" else over
    return ambient_within(spec, -math.inf, math.floor(ambient_range(spec)[1] - degrees - 0.5))


def _narrower_air(spec: ChipSpec, finding: Finding) -> Changes:
    low, high = ((end + spec.ambient) / 2 for end in ambient_range(spec))
    return ambient_within(spec, math.ceil(low), math.floor(high)) if high - low > 2 else {}


def _lower_supply(spec: ChipSpec, finding: Finding) -> Changes:
    return supply_within(spec, 0, float(f"{(1 - _SUPPLY_STRIDE) * supply_range(spec)[1]:.2g}"))


def _higher_supply(spec: ChipSpec, finding: Finding) -> Changes:
    lowest = float(f"{(1 + _SUPPLY_STRIDE) * supply_range(spec)[0]:.2g}")
    return supply_within(spec, lowest, math.inf)


def _ballast(spec: Any, finding: Finding) -> Changes | None:
    """The worst string's excess falls as the slope of a string with its ballast rises."""
    leds = spec.leds
    if leds.parallel == 1 or not finding.extreme:
        return None
    slope = leds.string_resistance * leds.parallel
    ideal = leds.ballast + slope * (1.05 * finding.extreme / strings.MOST_EXCESS - 1)
    return {"leds.ballast": at_least("E24", ideal)} if ideal > leds.ballast else None


def _matched_leds(spec: ChipSpec, finding: Finding) -> Changes | None:
    share = math.floor(200 * spec.tolerance.led_vf * strings.MOST_EXCESS / finding.extreme) / 200
    return {"tolerance.led_vf": share} if share >= _LEAST_VF_TOLERANCE else None


def _more_leds(sign: int, spec: Any, finding: Finding) -> Changes:
    count = math.ceil(abs(finding.extreme - (finding.limit or 0.0)) / spec.leds.vf)
    return {
        "leds.series": spec.leds.series + sign * (count if finding.unit == "V" and count else 1)
    }


def _another_string(spec: Any, finding: Finding) -> Changes:
    return {"leds.parallel": spec.leds.parallel + 1}


SUPPLY_IN_RANGE = Remedy(
    "a supply within the range", lambda spec, finding: supply_within(spec, *_allowed(finding))
)
AIR_IN_RANGE = Remedy(
    "air within the range", lambda spec, finding: ambient_within(spec, *_allowed(finding))
)
BETTER_RATED = Remedy("a part that is rated for it", _better_rated)
CLOSER_RESISTORS = Remedy(
    "closer resistors", setting(**{"tolerance.resistor": common.RESISTOR_TOLERANCE})
)
LEVEL_SHIFTER = Remedy("a level shifter", setting(level_shifter=True))
LARGER_CAPACITOR = Remedy("a larger output capacitor", scaled("c_out", 1, "E6"))
BALLAST = Remedy("more ballast in each string", _ballast)
MATCHED_LEDS = Remedy("LEDs that are matched more closely", _matched_leds)

ANOTHER_STRING = Remedy("another string to share the current", _another_string, tradeoff=True)
COOLER_AIR = Remedy("cooler air", _cooler_air, tradeoff=True)
NARROWER_AIR = Remedy("a narrower range of air temperature", _narrower_air, tradeoff=True)
LOWER_SUPPLY = Remedy("a lower supply", _lower_supply, tradeoff=True)
HIGHER_SUPPLY = Remedy("a higher supply", _higher_supply, tradeoff=True)
DAMPER = Remedy("an electrolytic capacitor at the input", lambda spec, finding: damper(spec))
MORE_LEDS = Remedy("more LEDs in series", partial(_more_leds, 1), tradeoff=True)
FEWER_LEDS = Remedy("fewer LEDs in series", partial(_more_leds, -1), tradeoff=True)

FOR_EVERY_CHIP: dict[str, tuple[Remedy, ...]] = {
    rules.AMBIENT: (AIR_IN_RANGE,),
    rules.INRUSH: (DAMPER,),
    rules.LOGIC_LEVEL: (LEVEL_SHIFTER,),
    rules.OUTPUT_CAPACITOR: (LARGER_CAPACITOR,),
    rules.RESISTOR_TOLERANCE: (CLOSER_RESISTORS,),
    rules.STRING_BALANCE: (BALLAST, MATCHED_LEDS),
    rules.SUPPLY: (SUPPLY_IN_RANGE,),
}
