"""Choosing the parts that only matter when something goes wrong: divider, bleeder and fuse."""

from host_sim.chips.ncs29001 import HIGHEST_OUTPUT, Spec

from ...part_kit.sizing import fuses
from ...part_kit.sizing.choices import Draft
from . import corners, equations, hazards
from .protection import Window

_OVP_TOP = 1e6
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
    """None is fitted where the divider alone is quick enough."""
    spec = draft.spec
    seconds = hazards.discharge_time(spec)
    if seconds > _DISCHARGE_SECONDS:
        ideal = spec.r_discharge / (seconds / _DISCHARGE_SECONDS - 1)
        ideal = min(ideal, _OVP_TOP)
        draft.resistor("r_bleed", ideal, high=ideal)


def choose_fuse(draft: Draft[Spec]) -> None:
    point = equations.operating_point(corners.corner(draft.spec, (), corners.LOADED))
    load = point.rms(point.duty + point.diode_duty)
    shorted = hazards.short_current(draft.spec)
    draft.set({"fuse": fuses.choose_fuse(load, shorted, slow=True).amps})
