"""Model of the NCP5008 and NCP5009."""

from ...power.stage import PowerStage
from ...wires.log import ChipLog
from ..family import Family
from . import datasheet
from .drive import Drive
from .logic import ChipLogic
from .spec import Spec

__all__ = ["Drive", "FAMILY", "Spec", "datasheet"]


def _stage(spec: Spec, log: ChipLog, every_cycle: bool) -> PowerStage[Spec, Drive]:
    from .power import Stage

    return Stage(spec, log, every_cycle)


FAMILY = Family(Spec, ChipLogic, _stage)
