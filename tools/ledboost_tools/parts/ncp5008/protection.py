"""Choosing the clamp and the fuse, and the ratings that carry the parts through the worst."""

from typing import Any

from host_sim import rules
from host_sim.chips.ncp5008 import Drive, Spec

from ...part_kit.limits.finding import Changes
from ...part_kit.limits.sweep import Sweep
from ...part_kit.limits.variation import ambient_range, supply_range, variant
from ...part_kit.sizing import fuses
from ...part_kit.sizing.choices import Draft
from ...part_kit.sizing.parts_list import POWER_MARGIN, rating
from .request import Request
from .running import V_L2, V_OUT, Point, solve, stress_limits
from .tolerances import clamp_tolerance, indestructible, readings, variations

_ZENER_VOLTS = (15, 14, 13, 12, 11, 10, 9.1, 8.2, 7.5, 6.8)
_ZENER_WATTS = (0.5, 1, 1.5, 3, 5)
_ZENER = {"clamp.shunt": False, "clamp.resistance": 10.0, "clamp.at": 5e-3}
# Assumed, for a 431-type in SOT-89: a quarter of an ohm at its own 2.5 V, times the divider.
_SHUNT = {"clamp.shunt": True, "clamp.resistance": 1.5, "clamp.at": 1e-3, "clamp.p_max": 0.8}
_ROOM = 0.01  # V, that a clamp keeps above the highest output


def protect(draft: Draft[Spec], request: Request) -> None:
    top = request.wiring.top
    if clamp := fitting_clamp(draft.spec, top):
        draft.set(
            {key: value for key, value in clamp.items() if (key, value) not in _ZENER.items()}
        )
        draft.set({"clamp.resistance": draft.spec.clamp.resistance}, assumed=True)
    peak = worst(draft.spec, top, "inductor_peak").stresses["inductor_peak"]
    draft.set({"inductor.i_sat": rating(peak)})
    if not request.semi_pulsed:
        draft.set({"diode.v_max": rating(V_L2), "diode.i_max": rating(peak)})
    draft.set(fitting_fuse(draft.spec, top))


def worst(spec: Spec, drive: Drive, stress: str, fault: str = "none") -> Point:
    """The corner at which a stress is highest."""
    sweep = Sweep(indestructible(spec), variations(spec))
    corner = sweep.corner(lambda each: -solve(each, drive, fault).stresses[stress])
    return solve(corner, drive, fault)


def fitting_fuse(spec: Spec, drive: Drive) -> dict[str, Any]:
    rms = worst(spec, drive, "inductor_rms").stresses["inductor_rms"]
    flat = variant(spec, {"vbat": supply_range(spec)[0]})
    return {
        "fuse": fuses.choose_fuse(rms, readings(flat, drive, "output-short")["supply_current"]).amps
    }


def fitting_clamp(spec: Spec, drive: Drive) -> Changes:
    """One that takes no current from the LEDs and, once it is hot, still holds an open string.

    A Zener diode comes first, the highest that serves. A shunt regulator fits a narrower gap.
    """
    bare: Any = {"clamp.value": None, "clamp.p_max": None}
    crest = worst(variant(spec, bare), drive, "v_out").crest + _ROOM
    for volts in _ZENER_VOLTS:
        zener = {"clamp.value": volts, **_ZENER}
        if _lowest_knee(variant(spec, zener)) < crest:
            break
        if volts < V_OUT and (rated := _zener_that_holds(variant(spec, zener), drive)):
            return zener | rated
    fitted = variant(spec, {"clamp.value": crest, **_SHUNT})
    volts = round(crest * crest / _lowest_knee(fitted) + 0.015, 2)
    volts = max(volts, round(min(1.05 * volts, (volts + V_OUT / 1.012) / 2), 2))
    shunt = {"clamp.value": volts, **_SHUNT}
    fitted = variant(spec, shunt)
    cool = _open(fitted, drive, "clamp_power").stresses["clamp_power"] <= _SHUNT["clamp.p_max"]
    return shunt if cool and _holds(fitted, drive) else {}


def _zener_that_holds(spec: Spec, drive: Drive) -> dict[str, float]:
    """A larger one stays cooler, and so its voltage rises less."""
    largest = variant(spec, {"clamp.p_max": _ZENER_WATTS[-1]})
    if not _holds(largest, drive):
        return {}
    least = POWER_MARGIN * _open(largest, drive, "clamp_power").stresses["clamp_power"]
    sizes = ({"clamp.p_max": watts} for watts in _ZENER_WATTS if watts >= least)
    return next((size for size in sizes if _holds(variant(spec, size), drive)), {})


def _lowest_knee(spec: Spec) -> float:
    assert spec.clamp.value
    low = variant(spec, {"clamp.value": spec.clamp.value * (1 - clamp_tolerance(spec))}).clamp
    return min(line.knee for air in ambient_range(spec) if (line := low.line_at(air)))


def _open(spec: Spec, drive: Drive, stress: str) -> Point:
    return worst(spec, drive, stress, "open-led")


def _holds(spec: Spec, drive: Drive) -> bool:
    found = stress_limits(_open(spec, drive, "v_out"))
    return all(each.holds for each in found if each.rule == rules.OUTPUT_VOLTAGE)
