"""The NCS29001: a boost controller for long LED strings, dimmed by PWM."""

import time

from micropython import const

from ._clock import stopwatch
from ._light import Light, check, retry
from ._pin import output
from ._pwm import can_stay_high, pwm_output
from ._rate import tune

if False:
    from typing import Any

# Levels are 0.1 % of duty apart, from 3 % to 95 %. The one after that is steady high.
_FIRST_PERMILLE = const(30)
_LAST_PULSED_LEVEL = const(921)
_HIGH = const(65535)
_LEAST_DUTY = const(1980)  # 3.02 % and 94.97 %: inside the window after any platform's rounding
_MOST_DUTY = const(62240)
_HOLD_MS = const(52)  # 50 ms, and the ticks' own error
_SOFT_START_US = const(30_000)  # of PWMin being high


def _permille(level: int) -> int:
    if level > _LAST_PULSED_LEVEL:
        return 1000
    return _FIRST_PERMILLE + level - 1 if level else 0


class _Timing:
    """What is left of the standby's hold and of the soft start. See `State` for why it is apart."""

    def __init__(self) -> None:
        self.lap = stopwatch()
        self.running = True  # as an earlier program may have left it
        self.hold_ms = self.start_us = 0

    def elapse(self, level: int) -> int:
        """Count the time that has passed at `level`, and return what is left of the hold."""
        ms = self.lap()
        if ms:
            ms = min(ms, 1000)
            self.hold_ms = max(0, self.hold_ms - ms)
            self.start_us = max(0, self.start_us - ms * _permille(level))
        return self.hold_ms


class NCS29001(Light):
    """`allow_500hz` widens the dimming window; `allow_full_on` adds steady high as top level.

    `precharge` is the seconds of on-time for which the circuit is sure to stay dark at its start.
    """

    def __init__(
        self,
        stby: "Any",
        pwm: "Any",
        *,
        frequency: float = 200,
        allow_500hz: bool = False,
        allow_full_on: bool = False,
        precharge: float = 0,
    ) -> None:
        full_on = allow_full_on and can_stay_high()
        super().__init__(_LAST_PULSED_LEVEL + 1 if full_on else _LAST_PULSED_LEVEL)
        self._top_hz = 500 if allow_500hz else 300
        check("frequency", frequency, 100, self._top_hz)
        self._precharge: float = check("precharge", precharge, 0, 0.03)
        self._timing = _Timing()
        try:
            # PWMin goes low first, so that a glitch on STBY cannot light the LEDs.
            self._pwm, self._set_duty = pwm_output(pwm, int(frequency), 0, self._undo)
            self._set_stby = output(stby, True, self._undo, _HOLD_MS / 1000)
            self.off()
            self._tune(frequency)
        except BaseException:
            self._close()
            raise

    @property
    def duty(self) -> float:
        """The share of the time that PWMin is high: 0, or 0.03 to 0.95."""
        return _permille(self.level) / 1000

    @duty.setter
    def duty(self, value: float) -> None:
        if isinstance(value, float):
            value = round(value, 4)  # a sum may miss an end of the range by a rounding error
        if value == 0 or (value == 1 and self.max_level > _LAST_PULSED_LEVEL):
            self.level = int(check("duty", value, 0, 1)) * self.max_level
        else:
            self.level = round(check("duty", value, 0.03, 0.95) * 1000) - _FIRST_PERMILLE + 1

    @property
    def frequency(self) -> float:
        """Of the dimming, in hertz, as it was set. `pin_frequency` is what the platform gives."""
        return self._hz

    @frequency.setter
    def frequency(self, value: float) -> None:
        check("frequency", value, 100, self._top_hz)
        try:
            self._tune(value)
        except BaseException:
            self._tune(self._hz)
            raise
        if self._hz != value:
            raise AttributeError("frequency is fixed")

    @property
    def ready(self) -> bool:
        """Whether the start-up time has passed: 100 ms at 30 % duty, a second at 3 %."""
        self._timing.elapse(self.level)
        return self.is_on and not self._timing.start_us

    def off(self) -> None:
        """Stop the pulses and enter standby, which then lasts at least 50 ms."""
        retry(self._stop)

    def restart(self) -> None:
        """Clear a latched fault: go through standby and return to the present setting."""
        level = self.level
        if self.effect:
            self._set(level, self._state.brightness)  # or it could write during the standby
        self._send(0)
        retry(self._standby)
        if level:
            self._send(level)

    def _show(self, brightness: float) -> bool:
        if brightness and self._timing.elapse(self.level):
            return False
        return super()._show(brightness)

    def _value_at(self, level: int) -> float:
        return _permille(level) / _permille(self.max_level)

    def _tune(self, frequency: float) -> None:
        on_pin = tune(self._pwm, frequency, self._top_hz)
        if not on_pin:
            # A fixed PWM reports a rounded figure, hence the margin.
            on_pin = frequency = check("frequency", self._pwm.frequency, 101, self._top_hz - 1)
        self._hz = frequency
        self.pin_frequency = on_pin
        # The precharge takes whole periods, because a PWM changes its duty only between them.
        cycles = self._precharge * on_pin
        periods = int(cycles / 0.95) + 1
        self._burst_s = 1000 * periods // on_pin / 1000  # some sleeps have only whole milliseconds
        self._burst = int(100 * cycles / periods) * _HIGH // 100  # some PWMs whole percent
        self._send(self.level)  # some platforms change the duty along with the frequency

    def _write(self, level: int) -> None:
        timing, before = self._timing, self._state.level
        if timing.start_us:
            timing.elapse(before)
        duty = level and _HIGH
        if 0 < level <= _LAST_PULSED_LEVEL:
            duty = (_FIRST_PERMILLE - 1 + level) * _HIGH // 1000
            duty = _LEAST_DUTY if duty < _LEAST_DUTY else _MOST_DUTY if duty > _MOST_DUTY else duty
        if level and not timing.running:
            self._start(duty)
        self._set_duty(duty)
        if level and not before:
            self._set_stby(False)

    def _stop(self) -> None:
        self.level = 0
        self._set_stby(True)  # again, even if it should be already
        self._standby()

    def _standby(self) -> None:
        timing = self._timing
        if timing.running:
            self._set_stby(True)
            timing.lap()  # the hold starts at the edge
            timing.hold_ms = _HOLD_MS
            timing.running = False

    def _start(self, duty: int) -> None:
        timing = self._timing
        while timing.elapse(0):
            time.sleep(0.001)
        timing.running = True
        timing.start_us = _SOFT_START_US
        if duty < self._burst:
            self._set_duty(self._burst)
            self._set_stby(False)
            time.sleep(self._burst_s)
