"""How far a good board's parts may lie from its file, beyond what `check` allows for.

A meter also sees the figures that no datasheet bounds. Every range here is assumed.
"""

from collections.abc import Iterator
from dataclasses import replace

from host_sim.chips import ChipSpec
from host_sim.power import Diode, Led

from ..limits.variation import Variation, between, either_side, forward_voltage
from .trial import BEND

_ANY_BIN = 0.12  # of the forward voltage, for an LED that the board file does not describe
_SLOPE, _ANY_SLOPE = (0.6, 1.5), (0.3, 2.5)  # times the slope resistance
_STEEPEST = 0.6  # of vf / at, so that the LED keeps a threshold
_MOST_BEND = 0.12  # V; an ideality factor of about 4.5
_WINDING, _ANY_WINDING = 0.25, (0.3, 3.0)
_DIODE_VOLTS, _ANY_DIODE_VOLTS = 0.1, (0.5, 1.7)


def of_leds(spec: ChipSpec, table: str, *, dimmed_by_current: bool = True) -> Iterator[Variation]:
    led: Led = getattr(spec, table)
    any_bin = led.vf * (1 - _ANY_BIN), led.vf * (1 + _ANY_BIN)
    yield replace(forward_voltage(spec, table), if_assumed=any_bin)
    if led.spice is not None or not dimmed_by_current:
        return
    most = max(led.resistance, _STEEPEST * led.vf / led.at)
    low, high, least, highest = (min(n * led.resistance, most) for n in (*_SLOPE, *_ANY_SLOPE))
    yield replace(between(spec, f"{table}.resistance", low, high), if_assumed=(least, highest))
    if led.vf_dim is None:
        # A real LED falls away below the straight line that the file gives.
        yield Variation(f"{table}.{BEND}", 0.0, 0.0, _MOST_BEND, "V")


def of_winding(spec: ChipSpec, ohms: float) -> Variation:
    least, most = (share * ohms for share in _ANY_WINDING)
    return replace(either_side(spec, "inductor.resistance", _WINDING), if_assumed=(least, most))


def of_diode(spec: ChipSpec, diode: Diode) -> Iterator[Variation]:
    if diode.spice is None:
        drop = between(spec, "diode.vf", diode.vf - _DIODE_VOLTS, diode.vf + _DIODE_VOLTS)
        least, most = (share * diode.vf for share in _ANY_DIODE_VOLTS)
        yield replace(drop, if_assumed=(least, most))
