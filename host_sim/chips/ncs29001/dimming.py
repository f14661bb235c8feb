"""Checks the pulses on PWMin, a pulse train or single edges, against the dimming window."""

from ... import rules
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.signals import Pwm, Signal
from ..edges import EdgeTrain
from ..logic import AnyLogic
from .datasheet import DIMMING_DUTY, DIMMING_HZ, SUMMARY_DIMMING_HZ

_LOWEST_HZ, _HIGHEST_HZ = DIMMING_HZ
_LEAST_DUTY, _MOST_DUTY = DIMMING_DUTY
_ROUNDING = 1e-9
_CLOCK_ERROR = 2e-4  # a divider that is asked for 300 Hz comes about this near
# The shorter phase may be out by one sample, and its limit by a twentieth of one.
_DUTY_DOUBT = 1.05


class DimmingWatch:
    def __init__(self, logic: AnyLogic) -> None:
        self.edges = EdgeTrain(logic, "PWMin")
        self._logic = logic
        self._bad_duties = 0

    def see(self, signal: Signal, running: bool) -> None:
        if running and isinstance(signal, int):
            if pwm := self.edges.edge(bool(signal)):
                # Edges fall on whole ns, and one odd pulse may be a pre-empted loop.
                self._judge(pwm, slack=1.0, bad_duties_allowed=1)
            elif not self.edges.pwm:
                self._bad_duties = 0
            return
        self.edges.reset()
        if running and isinstance(signal, Pwm):
            self._judge(signal, slack=signal.period * _ROUNDING, bad_duties_allowed=0)

    def _judge(self, pwm: Pwm, slack: float, bad_duties_allowed: int) -> None:
        logic, period = self._logic, pwm.period
        doubt = logic.resolution
        top = SUMMARY_DIMMING_HZ if logic.spec.allow_500hz else _HIGHEST_HZ

        excess = max(period - NS / _LOWEST_HZ, NS / top - period) - slack - _CLOCK_ERROR * period
        if excess > doubt:
            opt_in = " To rely on the summary's 500 Hz, set allow_500hz = true in the board file."
            logic.log.violation(
                rules.DIMMING_FREQUENCY,
                f"PWMin runs at {format_quantity(pwm.frequency, 'Hz', 5)}. "
                f"Dim at {_LOWEST_HZ} to {top} Hz."
                + (opt_in if top < pwm.frequency <= SUMMARY_DIMMING_HZ else ""),
            )
        elif doubt and excess > -doubt:
            logic.cannot_tell(f"the dimming frequency is within {_LOWEST_HZ} to {top} Hz")

        doubt *= _DUTY_DOUBT
        excess = max(_LEAST_DUTY - pwm.duty, pwm.duty - _MOST_DUTY) * period - slack
        self._bad_duties = self._bad_duties + 1 if excess > doubt else 0
        if self._bad_duties > bad_duties_allowed:
            logic.log.violation(
                rules.DIMMING_DUTY,
                f"PWMin has a duty of {100 * pwm.duty:.5g} %. Keep it from 3 to 95 %, or "
                "hold the pin low for dark.",
            )
        elif doubt and abs(excess) <= doubt:
            logic.cannot_tell("the dimming duty is within 3 to 95 %")
