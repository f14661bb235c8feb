"""A chip's readings in the periodic steady state, without a board or firmware around it."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .chips.families import make_stage
from .chips.spec import ChipSpec
from .power import readings
from .power.stage import PowerStage, Totals
from .wires.clock import to_ns

# Every stage skips what repeats, so a long time costs no more than a short one. This is longer
# than any thermal time constant, and so long that a part of a dimming period does not show.
_SETTLING_SECONDS = 1e5
_WINDOW_SECONDS = 1e5
# A fault strikes a running circuit. One that is there from the start can keep it from switching.
_BEFORE_A_FAULT = 0.1


def steady_state(spec: ChipSpec, drive: Any, fault: str = "none") -> dict[str, float | None]:
    """The readings once `drive`, the family's `Drive`, has been applied for a long time.

    The circuit starts up as it would on a board, so a protection that trips on the way, or once
    the die is warm, leaves it dark. The work is bounded: a circuit that is still not steady after
    some ten million cycles is read as it then is, and its `settling_time` is None.
    """
    stage, window = _settle(spec, drive, fault)
    found = readings.read(window, stage)
    if spec.battery.resistance:
        found["battery_voltage"] = stage.supply_volts
    if stage.time < to_ns(_SETTLING_SECONDS):
        found["settling_time"] = None
    return found


def steady_losses(spec: ChipSpec, drive: Any, fault: str = "none") -> dict[str, float]:
    """Watts by part in that same steady state."""
    stage, window = _settle(spec, drive, fault)
    return stage.losses(window)


def steady_states(
    specs: Iterable[ChipSpec], drive: Any, workers: int | None = None
) -> list[dict[str, float | None]]:
    """`steady_state` of each, in order, on `workers` threads; by default, one for each core."""
    pool = ThreadPoolExecutor(workers or os.cpu_count())
    try:
        return list(pool.map(lambda spec: steady_state(spec, drive), specs))
    finally:
        pool.shutdown(cancel_futures=True)


def _settle(spec: ChipSpec, drive: Any, fault: str = "none") -> tuple[PowerStage[Any, Any], Totals]:
    stage = make_stage(spec)
    stage.set_drive(drive)
    if fault != "none":
        stage.approach(to_ns(_BEFORE_A_FAULT))
        stage.set_fault(fault)
    stage.approach(to_ns(_SETTLING_SECONDS))
    return stage, stage.approach(stage.time + to_ns(_WINDOW_SECONDS))
