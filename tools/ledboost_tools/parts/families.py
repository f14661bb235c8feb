"""The table of chip families."""

from typing import Any

from host_sim.chips import ChipSpec

from ..part_kit.family import Family
from .ncp5008.family import Ncp5008
from .ncp5608.family import Ncp5608
from .ncs29001.family import Ncs29001

_FAMILIES: dict[str, Family[Any]] = {
    "ncp5008": Ncp5008(),
    "ncp5608": Ncp5608(),
    "ncs29001": Ncs29001(),
}


def family_of(spec: ChipSpec | type[ChipSpec]) -> Family[Any]:
    return _FAMILIES[spec.FAMILY]
