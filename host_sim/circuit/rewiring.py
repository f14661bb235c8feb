"""Finds the wiring under which the signals of a run would have worked a chip."""

import heapq
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from operator import itemgetter
from typing import TypeVar

from .. import rules
from ..chips.families import family_of
from ..chips.logic import AnyLogic, Capture, Socket
from ..chips.spec import ChipSpec
from ..wires.clock import Clock
from ..wires.log import ChipLog, Log
from ..wires.nets import Wiring
from ..wires.signals import Pwm
from .signatures import History, looks_meant

Source = TypeVar("Source", bound=Hashable)  # a GPIO, or a channel of a capture

KEPT_CHANGES = 400  # of each source; a chip that is to be lit is lit early
_MOST_SPARES = 8
_POWERED_NS = 1_000_000  # the chip is past its own power-on reset when the signals begin
# Fewer changes than these come of setting a pin up and letting it go.
_FRAME_CHANGES, _DIMMING_CHANGES = 4, 16


def find_wiring(
    spec: ChipSpec,
    histories: Mapping[Source, History],
    used: Sequence[Source],
    spares: Sequence[Source],
    end: int,
    *,
    unrelated: bool = False,
) -> dict[str, Source] | None:
    """The best way to give the chip's pins all of `used`, and `spares` for the rest, if any works.

    Steady levels prove nothing, since a program that holds a chip off would hold it on if its
    wires were crossed. Only pulses count as a sign of what was meant. If the spares may be
    `unrelated` to the chip, one counts only if its edges look like the chip's.
    """
    busiest = sorted(spares, key=lambda source: -_pulses(histories[source]))[:_MOST_SPARES]
    fits = []
    for variant in _variants(spec):
        pins = [pin for pin, where in variant.pins.items() if isinstance(where, int)]
        for sources in permutations([*used, *busiest], len(pins)):
            signals = {pin: histories[source] for pin, source in zip(pins, sources, strict=True)}
            wiring = dict(zip(pins, sources, strict=True))
            strays = [pin for pin in pins if unrelated and wiring[pin] not in used]
            if not (set(used) <= set(sources) and _is_pulsed(spec, signals)):
                continue
            if strays and not looks_meant(variant, signals, strays):
                continue
            logic, log = _play(variant, signals, end)
            off_pitch = strays and any(v.rule == rules.DIMMING_FREQUENCY for v in log.violations)
            if logic.took_effect and not off_pitch:
                fits.append((len(log.violations), wiring))
    return min(fits, key=itemgetter(0))[1] if fits else None


def _variants(spec: ChipSpec) -> Iterator[ChipSpec]:
    """The chip as it is; and, if a pin is tied, with that left open, for a program of that mode."""
    logic_pins = {pin: where for pin, where in spec.pins.items() if spec.PINS[pin].kind != "dac"}
    yield replace(spec, pins=logic_pins)
    tied = {pin for pin, where in logic_pins.items() if not isinstance(where, int)}
    if tied:
        others = [pin for pin, role in spec.PINS.items() if role.kind != "dac" and pin not in tied]
        yield replace(spec, pins={pin: gpio for gpio, pin in enumerate(others)})


def _pulses(history: History) -> int:
    return KEPT_CHANGES if any(isinstance(signal, Pwm) for _, signal in history) else len(history)


def _is_pulsed(spec: ChipSpec, signals: Mapping[str, History]) -> bool:
    counts = {pin: _pulses(history) for pin, history in signals.items()}
    dimming = [count for pin, count in counts.items() if spec.PINS[pin].kind == "pwm"]
    if dimming:
        return min(dimming) >= _DIMMING_CHANGES
    return max(counts.values(), default=0) >= _FRAME_CHANGES


def _play(spec: ChipSpec, signals: Mapping[str, History], end: int) -> tuple[AnyLogic, Log]:
    clock = Clock()
    log = Log(clock)
    wiring = Wiring(clock, log)
    nets = {pin: wiring.named(pin) for pin in spec.PINS}
    for pin, where in spec.pins.items():
        if isinstance(where, str):
            nets[pin].force(int(where == "high"))
    socket = Socket(clock, ChipLog(log, ""), nets, Capture(0, True, electrical=False))
    logic = family_of(spec).logic(spec, socket, lambda drive: None)
    logic.start()
    # Once one history is full, what the others go on to say is out of context.
    end = min([end, *(h[-1][0] for h in signals.values() if len(h) >= KEPT_CHANGES)])
    streams = ([(time, pin, signal) for time, signal in h] for pin, h in signals.items())
    for time, pin, signal in heapq.merge(*streams, key=itemgetter(0)):
        if time > end:
            break
        clock.advance_to(_POWERED_NS + time)
        nets[pin].force(signal)
    clock.advance_to(_POWERED_NS + end)
    return logic, log
