"""How far a battery sags under a converter.

The input capacitor carries the switching ripple, so the battery sees the converter's mean current.
That settles within microseconds, and so is worked out in advance for each setting.
"""

from collections.abc import Callable
from functools import lru_cache

from ..power.components import Battery
from .native import make_converter
from .records import WORK_PER_CALL, Clocked, Gate, Hysteretic, Parts, Span

_SETTLING_SECONDS, _WINDOW_SECONDS = 10.0, 1.0
_TOLERANCE = 2e-5  # of the battery's voltage
_MOST_TRIES = 24


@lru_cache(maxsize=1024)
def terminal_volts(
    battery: Battery, parts: Parts, law: Hysteretic | Clocked, gate: Gate, own_current: float
) -> float:
    """`parts` has the voltage with no load, and `own_current` is the chip's."""

    def excess(volts: float) -> float:
        amps = _steady_current(parts._replace(v_supply=volts), law, gate) + own_current
        return parts.v_supply - battery.resistance * (amps + battery.load) - volts

    return _highest_root(excess, parts.v_supply)


def _steady_current(parts: Parts, law: Hysteretic | Clocked, gate: Gate) -> float:
    converter = make_converter(parts, law, may_skip=True)
    converter.set_gate(gate)
    converter.rest()
    converter.run(_SETTLING_SECONDS, WORK_PER_CALL // 2)
    span = Span._make(converter.run(_WINDOW_SECONDS, WORK_PER_CALL // 20)[2])
    return max(0.0, span.supply_charge / span.seconds) if span.seconds else 0.0


def _highest_root(excess: Callable[[float], float], top: float) -> float:
    """Follows the voltage down as the battery would. Once it overshoots, it closes in on the root.

    A converter that holds its power has a second root lower down, at which it has collapsed.
    """
    high, at_high = top, excess(top)
    low, at_low = 0.0, None
    volts, error = high, at_high
    for _ in range(_MOST_TRIES):
        if abs(error) <= _TOLERANCE * top or high - low <= _TOLERANCE * top:
            break
        if at_low is None:
            volts = max(high + at_high, high / 2)
        else:
            share = at_low / (at_low - at_high)
            volts = low + (high - low) * min(max(share, 0.05), 0.95)
        error = excess(volts)
        if error > 0:
            low, at_low = volts, error
        else:
            high, at_high = volts, error
    return volts
