"""What makes the NCS29001's VIN, and what that has to deliver."""

from host_sim.chips.ncs29001 import Spec

from ...part_kit.limits.variation import supply_range
from .tolerances import OSCILLATOR

DROPOUT = 1.0  # V; assumed, for a linear regulator of a few tens of milliamperes


def current(spec: Spec) -> float:
    """The chip's own, and the gate's charge at the fastest clock."""
    gate = spec.gate_watts(spec.v_out) / spec.vin if spec.vin else 0.0
    return spec.model.i_running + gate * (1 + OSCILLATOR)


def regulator_watts(spec: Spec) -> float:
    """In a linear regulator from the inductor's highest supply."""
    return max(0.0, supply_range(spec)[1] - spec.vin) * current(spec)
