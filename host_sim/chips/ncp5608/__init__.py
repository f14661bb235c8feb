"""Model of the NCP5608."""

from ...power.stage import PowerStage
from ...wires.log import ChipLog
from ..family import Family
from . import datasheet
from .datasheet import SINKS
from .drive import Drive
from .logic import ChipLogic
from .pump import RATIOS, Point, mode_changes, operating_point
from .spec import Bank, Spec

__all__ = [
    "Bank",
    "Drive",
    "FAMILY",
    "Point",
    "RATIOS",
    "SINKS",
    "Spec",
    "datasheet",
    "mode_changes",
    "operating_point",
]


def _stage(spec: Spec, log: ChipLog, every_cycle: bool) -> PowerStage[Spec, Drive]:
    from .power import Stage

    return Stage(spec, log, every_cycle)


FAMILY = Family(Spec, ChipLogic, _stage)
