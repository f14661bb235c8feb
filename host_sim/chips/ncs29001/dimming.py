"""Holds the pulses on PWMin, a pulse train or single edges, against the dimming window."""

from typing import Any

from ...clock import NS
from ...quantity import format_quantity
from ...signals import Pwm, Signal
from ..logic import Logic

_LOWEST_HZ, _HIGHEST_HZ, _SUMMARY_HZ = 100, 300, 500
_LEAST_DUTY, _MOST_DUTY = 0.03, 0.95
_ROUNDING = 1e-9
# Slower than this, edges are the light being switched rather than dimmed.
_LONGEST_PERIOD_NS = 50_000_000
# A train has this many periods alike. A single odd one is its start, its end or a change.
_ALIKE = 3
_JITTER = 0.1


class DimmingWatch:
    def __init__(self, logic: Logic[Any, Any]) -> None:
        self._logic = logic
        self._rise: int | None = None
        self._fall = 0
        self._period = 0
        self._alike = 0
        self._bad_duty = 0

    @property
    def period(self) -> float | None:
        """Of the single edges, while they make a train."""
        recent = self._rise is not None and self._logic.clock.now - self._rise < 2 * self._period
        return self._period if recent and self._alike >= _ALIKE else None

    def see(self, signal: Signal, running: bool) -> None:
        now = self._logic.clock.now
        if not running or not isinstance(signal, int):
            self._rise, self._alike = None, 0
            if running and isinstance(signal, Pwm):
                self._judge(signal.period, signal.period * signal.duty, steady=True)
        elif not signal:
            self._fall = now
        else:
            if self._rise is not None and self._fall >= self._rise and now > self._rise:
                period = now - self._rise
                alike = abs(period - self._period) <= _JITTER * period + self._doubt
                self._alike = self._alike + 1 if alike and period < _LONGEST_PERIOD_NS else 1
                self._period = period
                if self._alike >= _ALIKE:
                    self._judge(period, self._fall - self._rise, steady=False)
            self._rise = now

    @property
    def _doubt(self) -> float:
        return self._logic.capture.resolution if self._logic.capture else 0.0

    def _judge(self, period: float, high: float, steady: bool) -> None:
        logic = self._logic
        doubt = 0.0 if steady else self._doubt
        slack = period * _ROUNDING if steady else 0.0 if doubt else 1.0  # edges fall on whole ns
        top = _SUMMARY_HZ if logic.spec.allow_500hz else _HIGHEST_HZ

        excess = max(period - NS / _LOWEST_HZ, NS / top - period) - slack
        if excess > doubt:
            hertz = NS / period
            opt_in = " To rely on the summary's 500 Hz, set allow_500hz = true in the board file."
            logic.log.violation(
                "dimming-frequency",
                f"PWMin runs at {format_quantity(hertz, 'Hz', 5)}. Dim at {_LOWEST_HZ} to {top} Hz."
                + (opt_in if top < hertz <= _SUMMARY_HZ else ""),
            )
        elif excess > -doubt:
            logic.cannot_tell(f"the dimming frequency is within {_LOWEST_HZ} to {top} Hz")

        excess = max(_LEAST_DUTY * period - high, high - _MOST_DUTY * period) - slack
        self._bad_duty = self._bad_duty + 1 if excess > 2 * doubt else 0
        if self._bad_duty >= (1 if steady else 2):
            logic.log.violation(
                "dimming-duty",
                f"PWMin has a duty of {100 * high / period:.5g} %. Keep it from 3 to 95 %, or "
                "hold the pin low for dark.",
            )
        elif not self._bad_duty and excess > -2 * doubt:
            logic.cannot_tell("the dimming duty is within 3 to 95 %")
