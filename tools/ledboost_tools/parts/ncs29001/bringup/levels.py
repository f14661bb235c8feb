"""The NCS29001's driver, and the duty of each of its levels."""

from host_sim.chips.ncs29001 import Spec

from ....part_kit.bringup.steps import DriverCall
from ..precharge import driver_precharge

LAST_PULSED = 921
STEADY = LAST_PULSED + 1  # the top level of a driver with allow_full_on
_FIRST_PERMILLE = 30


def top_levels(spec: Spec) -> dict[str, int]:
    return {"level": STEADY}


def duty(spec: Spec, level: int) -> float:
    if level and (level == STEADY or spec.pins.get("pwm") == "high"):
        return 1.0
    return (_FIRST_PERMILLE + level - 1) / 1000 if level else 0.0


def driver(spec: Spec) -> DriverCall | None:
    """None where a pin is tied, since the driver needs both."""
    if not all(isinstance(spec.pins.get(pin), int) for pin in ("stby", "pwm")):
        return None
    return DriverCall(
        "ncs29001", "NCS29001", ("stby", "pwm"), {"precharge": driver_precharge(spec)}
    )
