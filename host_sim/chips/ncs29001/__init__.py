"""Model of the NCS29001."""

from ...power.components import FUSE_BLOWS_AT
from ...power.stage import PowerStage
from ...wires.log import ChipLog
from ..family import Family
from . import datasheet
from .datasheet import PIN_RATING, VIN_RATING
from .drive import Drive
from .inductor_current import boosts, largest_inductance, triangle
from .logic import ChipLogic
from .spec import HIGHEST_OUTPUT, IN_THE_MOSFET, Spec

__all__ = [
    "Drive",
    "FAMILY",
    "FUSE_BLOWS_AT",
    "HIGHEST_OUTPUT",
    "IN_THE_MOSFET",
    "PIN_RATING",
    "Spec",
    "VIN_RATING",
    "boosts",
    "datasheet",
    "largest_inductance",
    "triangle",
]


def _stage(spec: Spec, log: ChipLog, every_cycle: bool) -> PowerStage[Spec, Drive]:
    from .power import Stage

    return Stage(spec, log, every_cycle)


FAMILY = Family(Spec, ChipLogic, _stage)
