"""Choosing the parts that only matter when something goes wrong, or is plugged in."""

from host_sim.chips.ncs29001 import HIGHEST_OUTPUT, Spec

from ...part_kit.limits import plugging
from ...part_kit.limits.variation import supply_range
from ...part_kit.remedies.common import damper
from ...part_kit.sizing import fuses
from ...part_kit.sizing.choices import Draft
from ...part_kit.sizing.parts_list import capacitor_volts, rating
from . import corners, equations, hazards, protection, vin_supply
from .protection import Window

_OVP_TOP = 1e6
_SATURATION_MARGIN = 1.05  # over the current limit, which is itself far above the peak
_CLEAR_OF_THE_TRIP = 0.9
_REGULATOR_WATTS = 0.6  # assumed: what a linear regulator sheds with no heat sink
_CLOSE_ENOUGH = 0.012  # for one resistor at the bottom, in place of two
_DISCHARGE_SECONDS = hazards.DISCHARGE_SECONDS / 2


def choose_divider(draft: Draft[Spec], window: Window) -> None:
    highest = HIGHEST_OUTPUT / (1 + 3 * draft.spec.tolerance.resistor)
    if window.least < highest < window.most:
        window = Window(window.least, highest)
    trip, v_ovp = window.best, draft.spec.model.v_ovp
    room = min(_CLOSE_ENOUGH, (trip / window.least - 1) / 2)
    draft.set({"ovp.top": _OVP_TOP})
    draft.resistor("ovp.bottom", _OVP_TOP * v_ovp / (trip - v_ovp), within=max(room, 1e-3))


def choose_bleeder(draft: Draft[Spec]) -> None:
    if ideal := bleeder_ohms(draft.spec):
        draft.resistor("r_bleed", ideal, high=ideal)


def bleeder_ohms(spec: Spec) -> float | None:
    """None where the divider alone is quick enough."""
    excess = hazards.discharge_time(spec) / _DISCHARGE_SECONDS - 1
    return min(spec.r_discharge / excess, _OVP_TOP) if excess > 0 else None


def fuse_amps(spec: Spec) -> float:
    point = equations.operating_point(corners.corner(spec, (), corners.LOADED))
    load = point.rms(point.duty + point.diode_duty)
    return fuses.choose_fuse(load, hazards.short_current(spec), slow=True).amps


def choose_input(draft: Draft[Spec]) -> None:
    """The parts that take the surge when the supply is plugged in."""
    saturation = rating(protection.highest_current(draft.spec), _SATURATION_MARGIN)
    draft.set({"inductor.i_sat": saturation})
    ring = plugging.at_highest_supply(draft.spec)
    if ring.saturates or ring.v_out > _CLEAR_OF_THE_TRIP * draft.spec.v_trip:
        draft.set({"bypass_diode": True})
    draft.set(dict(damper(draft.spec)))
    draft.set({"c_in.v_max": capacitor_volts(plugging.at_highest_supply(draft.spec).v_in)})


def choose_vin_source(draft: Draft[Spec]) -> None:
    spec = draft.spec
    low, high = supply_range(spec)
    source = "separate"
    if low == high == spec.vin:
        source = "supply"
    elif (
        low >= spec.vin + vin_supply.DROPOUT
        and vin_supply.regulator_watts(spec) <= _REGULATOR_WATTS
    ):
        source = "regulator"
    draft.set({"vin_source": source})
