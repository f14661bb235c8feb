"""For how long PWMin may be high at the start of a soft start, with the LEDs sure to stay dark."""

import math

from host_sim.chips.ncs29001 import Spec, boosts

from ...part_kit.limits.sweep import Sweep
from .equations import operating_point
from .tolerances import variations

_DIMMEST = 0.03  # of the set current: what the lowest duty gives, so that less is no flash
_AMPLIFIER_TOLERANCE = 0.1  # assumed: the datasheet gives its 4 uA without limits
_LONGEST = 0.03  # that the driver takes, in seconds


def precharge(spec: Spec) -> float:
    """In seconds, rounded down to a tenth of a millisecond, at the worst corner."""
    worst = Sweep(spec, variations(spec)).corner(_dark_time)
    return math.floor(1e4 * _dark_time(worst)) / 1e4


def driver_precharge(spec: Spec) -> float:
    return min(precharge(spec), _LONGEST) if boosts(spec) else 0


def _dark_time(spec: Spec) -> float:
    """Charging the output keeps a first start dark for longer, but this cannot count on that:
    for seconds after a standby, the output still stands at the LEDs' knee.
    """
    model = spec.model
    amps = model.i_ea * (1 + _AMPLIFIER_TOLERANCE)
    # The output current goes with the square of the control voltage (eq. 20).
    v_comp = model.v_offset + math.sqrt(_DIMMEST) * _discontinuous_control(spec)
    return max(0.0, v_comp - amps * spec.r_comp) * spec.c_comp / amps


def _discontinuous_control(spec: Spec) -> float:
    point = operating_point(spec)
    return 0.0 if point.continuous else point.v_control
