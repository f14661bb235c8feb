"""Whether the edges on a pin look like a light's, and not like a bus's, a buzzer's or a lamp's."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

from ..chips.spec import ChipSpec
from ..wires.signals import Pwm, Signal

History = Sequence[tuple[int, Signal]]  # the first signal, then its changes; times in ns

_SLOWEST_DIMMING_NS = 16_000_000  # servos and blinking lamps are slower
_FASTEST_LOOP_NS = 200_000  # edges that are not a PWM's and come faster than this are a bus's
_LEAST_PERIODS = 8
_JITTER = 0.25  # of a period
_SET_UP_EDGES = 2  # that a pin makes as it is claimed and let go
_TONE = 0.5  # the duty with which a buzzer is driven


def looks_meant(spec: ChipSpec, signals: Mapping[str, History], strays: Sequence[str]) -> bool:
    """`strays` are those of the chip's pins whose signals come from GPIOs that it is not on."""
    if any(len(signals[pin]) <= _SET_UP_EDGES and not _pwms(signals[pin]) for pin in strays):
        return False
    if "sda" in signals:
        return True  # the chip has heard its own address
    if "clock" in signals and spec.pins.get("local") != "gnd":
        return "cs" in signals and _are_frames(signals["cs"], signals["clock"])
    dimming = next((pin for pin in signals if spec.PINS[pin].kind == "pwm"), "cs")
    return dimming in signals and _is_dimming(signals[dimming], alone=len(signals) == 1)


def _are_frames(cs: History, clock: History) -> bool:
    """The clock pulses, and only while CS is low."""
    end = min(cs[-1][0], clock[-1][0])
    times = [time for time, _ in cs]
    levels = [cs[bisect_right(times, rise) - 1][1] for rise in _rises(clock) if rise <= end]
    return 0 in levels and len(levels) - levels.count(0) <= _SET_UP_EDGES


def _is_dimming(history: History, alone: bool) -> bool:
    if pwms := _pwms(history):
        tone = alone and all(abs(pwm.duty - _TONE) < 1e-3 for pwm in pwms)
        return pwms[-1].period <= _SLOWEST_DIMMING_NS and not tone
    periods = [later - rise for rise, later in pairwise(_rises(history))][_SET_UP_EDGES:]
    if len(periods) < _LEAST_PERIODS:
        return False
    usual = median(periods)
    even = sum(abs(period - usual) <= _JITTER * usual for period in periods)
    return _FASTEST_LOOP_NS <= usual <= _SLOWEST_DIMMING_NS and even >= 0.9 * len(periods)


def _pwms(history: History) -> list[Pwm]:
    return [signal for _, signal in history if isinstance(signal, Pwm)]


def _rises(history: History) -> list[int]:
    return [time for (_, was), (time, now) in pairwise(history) if (was, now) == (0, 1)]
