"""The NCS29001: a boost controller for long LED strings, dimmed by PWM."""

import sys
import time

from micropython import const

from ._clock import stopwatch
from ._light import Light, check, insist
from ._pin import output
from ._pwm import dimmer

if False:
    from typing import Any

# Levels are 0.1 % of duty apart. The level after 95 % is steady high.
_BELOW_FIRST_LEVEL = const(29)
_LAST_PULSED_LEVEL = const(921)
_FIRST_DUTY = const(1980)  # 3.02 %, and the last is 94.97 %: inside after any platform's rounding
_HIGH = const(65535)
_HOLD_US = const(52_000)  # 50 ms, and the ticks' own error
_SOFT_START_US = const(30_000)  # of PWMin being high


class NCS29001(Light):
    """`allow_500hz` widens the dimming window; `allow_full_on` adds steady high as top level."""

    def __init__(
        self,
        stby: "Any",
        pwm: "Any",
        *,
        frequency: float = 200,
        allow_500hz: bool = False,
        allow_full_on: bool = False,
    ) -> None:
        # CircuitPython's PWM on an ESP32 stops at 99.99 %, which is outside the window.
        full_on = bool(allow_full_on and sys.platform != "Espressif")
        super().__init__(_LAST_PULSED_LEVEL + full_on, stby, pwm)
        self._top_hz = 500 if allow_500hz else 300
        check("frequency", frequency, 100, self._top_hz)
        self._lap = stopwatch()
        self._awake = True  # as an earlier program may have left it
        self._wait_us = 0  # in standby, what is left of the hold; else of the soft start
        try:
            # PWMin goes low first, so that a glitch on STBY cannot light the LEDs.
            self._duty, self._freq = dimmer(pwm, int(frequency), 0, self._undo)
            self._duty(0)
            self._stby = output(stby, True, self._undo, sys.platform == "linux" and time.sleep)
            self.off()
            try:
                self._tune(frequency)
            except AttributeError:
                # The caller's PWMOut is fixed. It reports a rounded figure, hence the margin.
                self._hz: float = check("frequency", pwm.frequency, 101, self._top_hz - 1)
        except BaseException:
            self._close()
            raise

    @property
    def duty(self) -> float:
        """The share of the time that PWMin is high: 0, or 0.03 to 0.95."""
        level = self._level
        return (1000 if level > _LAST_PULSED_LEVEL else level and level + _BELOW_FIRST_LEVEL) / 1000

    @duty.setter
    def duty(self, value: float) -> None:
        if value == 0 or (value == 1 and self.max_level > _LAST_PULSED_LEVEL):
            self._set(int(value) * self.max_level)
        else:
            check("duty", value, 0.03, 0.95)
            self._set(round(value * 1000) - _BELOW_FIRST_LEVEL)

    @property
    def frequency(self) -> float:
        """Of the dimming, in hertz."""
        return self._hz

    @frequency.setter
    def frequency(self, value: float) -> None:
        check("frequency", value, 100, self._top_hz)
        try:
            self._tune(value)
        except BaseException:
            self._tune(self._hz)
            raise

    @property
    def ready(self) -> bool:
        """Whether the start-up time has passed: 100 ms at 30 % duty, a second at 3 %."""
        self._busy()
        return self._level > 0 and self._wait_us <= 0

    def off(self) -> None:
        """Stop the pulses and enter standby, which then lasts at least 50 ms."""
        insist(self._standby)

    def restart(self) -> None:
        """Clear a latched fault: go through standby and return to the present setting."""
        lit = self._level
        self.off()
        if lit:
            self.on()

    def _tune(self, frequency: float) -> None:
        # A platform's divider can be 0.8 % out, so the ends of the window are pulled in.
        hertz = min(max(round(frequency), 101), self._top_hz * 149 // 150)
        # A Pi's software PWM has whole microseconds, so 1 % of the period must be whole too.
        self._freq(10_000 / round(10_000 / hertz) if sys.platform == "linux" else hertz)
        self._hz = frequency
        self._write(self._level)  # some platforms change the duty along with the frequency

    def _busy(self) -> bool:
        """Count the wait down, and tell whether the hold would make lighting up block."""
        if self._wait_us > 0:
            us_per_ms = self._level and self._level + _BELOW_FIRST_LEVEL if self._awake else 1000
            self._wait_us -= min(self._lap(), 1000) * us_per_ms
        return self._wait_us > 0 and not self._awake

    def _write(self, level: int) -> None:
        while self._busy() and level:
            time.sleep(0.001)
        duty = level and _FIRST_DUTY + (level - 1) * 131 // 2
        self._duty(_HIGH if level > _LAST_PULSED_LEVEL else duty)
        if level and not self._level:
            self._standby(False)

    def _standby(self, stby: bool = True) -> None:
        if stby:
            self._set(0)
        if stby == self._awake:
            self._wait_us = _HOLD_US if stby else _SOFT_START_US
            self._awake = not stby
        self._stby(stby)
        self._lap()  # the wait starts at the edge
