"""What a family of chips gives the simulator."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from ..power.stage import DriveT, PowerStage
from ..wires.log import ChipLog
from .logic import Logic, SpecT


@dataclass(frozen=True)
class Family(Generic[SpecT, DriveT]):
    """Its table in a board file, the logic behind its pins, and the power stage that this drives.

    `stage` takes the spec, the log and `every_cycle`. It imports the stage when it is called, so
    that a program which only reads a board file does not load the solver.
    """

    spec: type[SpecT]
    logic: type[Logic[SpecT, DriveT]]
    stage: Callable[[SpecT, ChipLog, bool], PowerStage[SpecT, DriveT]]
