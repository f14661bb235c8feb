"""Warnings about a run that did not test what it was meant to.

They are worked out when they are asked for, because a run that goes on may yet answer them.
"""

import json
from collections.abc import Iterable, Iterator, Mapping

from .. import rules
from ..board import Board, ChipEvent, InputEvent
from ..chips.chip import Chip
from ..values.quantities import format_quantity
from ..wires.clock import Clock, to_ns
from ..wires.log import Log, Violation
from ..wires.nets import Net, Wiring
from ..wires.signals import Signal
from .rewiring import KEPT_CHANGES, find_wiring

_MOST_LISTED = 8


class RunWarnings:
    """Follows the first edges of every GPIO, to say why a chip stayed dark."""

    def __init__(
        self, board: Board, chips: Mapping[str, Chip], wiring: Wiring, clock: Clock, log: Log
    ) -> None:
        self._board, self._chips, self._clock, self._log = board, chips, clock, log
        self._nets: dict[int, Net] = {}
        self._histories: dict[int, list[tuple[int, Signal]]] = {}
        wiring.for_each(self._follow)

    def so_far(self) -> list[Violation]:
        if not self._clock.now:
            return []
        unused = (self._unused(chip) for chip in self._chips.values())
        doubts = (
            Violation(0.0, chip, rules.DOUBTFUL_VALUE, doubt)
            for chip, sentences in self._board.doubts.items()
            for doubt in sentences
        )
        return [*doubts, *filter(None, unused), *self._late_events()]

    def _follow(self, net: Net) -> None:
        if not (number := net.name.removeprefix("GPIO")).isdigit():
            return
        self._nets[int(number)] = net
        history = self._histories[int(number)] = [(self._clock.now, net.signal)]

        def record(signal: Signal) -> None:
            history.append((self._clock.now, signal))
            if len(history) >= KEPT_CHANGES:
                net.unwatch(record)

        net.watch(record)

    def _unused(self, chip: Chip) -> Violation | None:
        pins = {pin: gpio for pin, gpio in chip.spec.pins.items() if isinstance(gpio, int)}
        driven = [gpio for gpio in pins.values() if self._nets[gpio].ever_driven]
        # Crossed wires can give a stray flash, but then they also break a rule.
        broken = chip.state != "on" and any(v.chip == chip.name for v in self._log.violations)
        if not pins or (driven and chip.logic.took_effect and not broken):
            return None
        strays = self._strays()
        now = self._clock.now
        fit = find_wiring(chip.spec, self._histories, driven, strays, now, unrelated=True)
        wired = ", ".join(f"{pin} on GPIO{gpio}" for pin, gpio in pins.items())
        reason = chip.logic.why_idle()
        if fit == pins:  # the wiring is right, so it is the supply or a rule that kept it dark
            fit = None
        if not driven:
            rule, cause = rules.NEVER_DRIVEN, f"The program never drove this chip's pins ({wired})."
            remedy = "Use these pins in the program, or give its own in the board file."
        elif fit or (reason and not chip.logic.took_effect):
            rule, remedy = rules.NO_EFFECT, reason or ""
            cause = f"The program drove this chip's pins ({wired}) to no effect."
        else:
            return None
        if strays:
            cause += f" It drove {_listed(strays)}, where the board file has nothing."
        if fit:
            remedy = _rewire(chip.spec.pins, fit, driven)
        return Violation(self._clock.seconds, chip.name, rule, f"{cause} {remedy}")

    def _strays(self) -> list[int]:
        board = self._board
        taken = {gpio for spec in board.chips.values() for gpio in spec.pins.values()}
        taken |= {source.pin for source in board.inputs.values()}
        taken |= {gpio for device in board.devices.values() for gpio in device.pins.values()}
        return sorted(n for n, net in self._nets.items() if net.ever_driven and n not in taken)

    def _late_events(self) -> Iterator[Violation]:
        # One at the very end has had no time to show.
        late = [event for event in self._board.events if to_ns(event.at) >= self._clock.now]
        if late:
            first, more = late[0], len(late) - 1
            others = f", nor {more:,} later event{'s' * (more > 1)}" if more else ""
            yield Violation(
                self._clock.seconds,
                _subject(first),
                rules.EVENT_NOT_REACHED,
                f"The run ended at {format_quantity(self._clock.seconds, 's')}, so it does not "
                f"show the event at {format_quantity(first.at, 's')}{_action(first)}{others}. Run "
                f"for more than {format_quantity(late[-1].at, 's')}: give --seconds, or set "
                "`seconds` in the board file.",
                len(late),
            )


def _rewire(pins: Mapping[str, int | str], fit: Mapping[str, int], driven: list[int]) -> str:
    # The ties stay, unless the program is one for the mode that they rule out.
    same_mode = all(isinstance(pins.get(pin), int) for pin in fit)
    table = {**pins, **fit} if same_mode else fit
    keys = ", ".join(f"{pin} = {json.dumps(where)}" for pin, where in table.items())
    if set(fit.values()) == set(driven):
        start = "Its pins look swapped: it"
    elif len(fit) == 1:
        start = f"If the PWM on {_listed(fit.values())} is meant for it, it"
    else:
        start = "It"
    return (
        f"{start} would work with pins = {{ {keys} }}. Make the program and the board file agree "
        "with the real wiring."
    )


def _subject(event: object) -> str:
    if isinstance(event, ChipEvent):
        return event.chip
    return event.input if isinstance(event, InputEvent) else "firmware"


def _action(event: object) -> str:
    return f" (the fault {event.fault})" if isinstance(event, ChipEvent) and event.fault else ""


def _listed(gpios: Iterable[int]) -> str:
    names = [f"GPIO{gpio}" for gpio in gpios]
    return ", ".join(names[:_MOST_LISTED]) + (" and more" if len(names) > _MOST_LISTED else "")
