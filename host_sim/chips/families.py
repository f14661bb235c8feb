"""The table of chip families, and finding one by its part number or its spec."""

import re
from typing import Any

from ..power.stage import PowerStage
from ..values.errors import BoardError
from ..values.schema import unknown
from ..wires.clock import Clock
from ..wires.log import ChipLog, Log
from . import ncp5008, ncp5608, ncs29001
from .family import Family
from .spec import ChipSpec

FAMILIES: tuple[Family[Any, Any], ...] = (ncp5008.FAMILY, ncp5608.FAMILY, ncs29001.FAMILY)


def parts() -> dict[str, type[ChipSpec]]:
    """Part number -> its spec."""
    return {part: family.spec for family in FAMILIES for part in family.spec.PARTS}


def find_part(name: object) -> str:
    """The part behind a name in any case, or behind an ordering code such as NCP5008DMR2G."""
    text = str(name).strip().upper()
    for part in parts():
        if re.fullmatch(rf"{part}([- ]?[A-Z]{{1,2}}(R2)?G?)?", text):
            return part
    raise BoardError(unknown("part", name, parts()))


def family_of(spec: ChipSpec) -> Family[Any, Any]:
    return next(family for family in FAMILIES if isinstance(spec, family.spec))


def make_stage(
    spec: ChipSpec, log: ChipLog | None = None, *, every_cycle: bool = False
) -> PowerStage[Any, Any]:
    """Without a `log` it belongs to no board, and its notes and violations go unheard."""
    return family_of(spec).stage(spec, log or ChipLog(Log(Clock()), spec.part), every_cycle)
