"""The resistors that hold the chip's pins while the MCU is in reset."""

from typing import Any

from host_sim.board import Target, advised_resistors

from ..part_kit.limits.variation import supply_range
from ..part_kit.sizing.choices import Draft


def fit_resistors(draft: Draft[Any], target: Target) -> None:
    for volts in supply_range(draft.spec):
        draft.spec = draft.spec.updated(advised_resistors(draft.at(volts), target))
