"""The current that a chip's pull-ups take from the LEDs' supply, through the MCU's pins."""

from functools import partial

from ..power.stage import Totals
from ..wires.clock import NS
from ..wires.signals import LOGIC_VOLTS, Pwm, Signal
from .logic import AnyLogic

_SHORTEST_NS = 100_000


class PullUpMeter:
    """Counts the charge edge by edge, and hands it on as the power stage catches up."""

    def __init__(self, logic: AnyLogic) -> None:
        self._logic = logic
        self._signals = {pin: logic.pins[pin].signal for pin in logic.spec.PULLED_TO_SUPPLY}
        self._counted_to = logic.clock.now
        self._charge = 0.0  # counted, and not yet handed on
        for pin in self._signals:
            logic.pins[pin].watch(partial(self._on_edge, pin))

    def add_to(self, totals: Totals, start: int, end: int) -> None:
        """For the span from `start` to `end`, which follows the one before."""
        if not self._signals:
            return
        self._count(end)
        charge = self._charge * (end - start) / (self._counted_to - start)
        self._charge -= charge
        if charge:
            totals.supply_charge += charge
            totals.lost["pull_ups"] = charge * self._logic.spec.supply
            totals.energy_in += totals.lost["pull_ups"]

    def _on_edge(self, pin: str, signal: Signal) -> None:
        # The edges of one frame come too fast to matter, and must cost next to nothing.
        if self._logic.clock.now - self._counted_to > _SHORTEST_NS:
            self._count(self._logic.clock.now)
        self._signals[pin] = signal

    def _count(self, until: int) -> None:
        if until > self._counted_to:
            amps = sum(self._current(pin, signal) for pin, signal in self._signals.items())
            self._charge += amps * (until - self._counted_to) / NS
            self._counted_to = until

    def _current(self, pin: str, signal: Signal) -> float:
        spec, net = self._logic.spec, self._logic.pins[pin]
        if signal is None or spec.pins.get(pin) == "high":
            return 0.0
        if not net.driven and signal == net.signal:
            return float(spec.pull_up_current(pin, net.volts or 0.0))
        high = signal.duty if isinstance(signal, Pwm) else float(signal != 0)
        volts = spec.supply if spec.level_shifter else LOGIC_VOLTS
        return float(
            high * spec.pull_up_current(pin, volts) + (1 - high) * spec.pull_up_current(pin, 0)
        )
