"""The NCP5008 and NCP5009 with LOCAL grounded: on while CS is low, dimmed by PWM on CS."""

import sys

from micropython import const

from ._light import Light, check, insist
from ._pin import output
from ._pwm import dimmer

if False:
    from typing import Any

_HIGH = const(65535)
# Levels are 0.1 % apart, from 1 %: Blinka before 10.0 rounds anything less to dark.
_BELOW_FIRST_LEVEL = const(9)


class NCP5008Local(Light):
    """`r_ref` is R1 in ohms. With `frequency=0` CS is a plain output and `max_level` is 1."""

    def __init__(self, cs: "Any", *, frequency: int = 200, r_ref: float = 30_000) -> None:
        super().__init__(1000 - _BELOW_FIRST_LEVEL if frequency else 1, cs)
        self._r_ref: float = check("r_ref", r_ref, 19_000, 500_000)
        if frequency != 0:
            check("frequency, unless 0,", frequency, 10, 10_000, int)
        self._pin = cs
        self._hertz = frequency
        self._duty: "Any" = None
        # CircuitPython's PWM on an ESP32 cannot stay high, and its gaps would light the LEDs.
        self._leaks = sys.platform == "Espressif"
        try:
            if not frequency:
                self._cs = output(cs, True, self._undo)
            elif not self._leaks:
                self._start_pwm(_HIGH)
            elif hasattr(cs, "duty_cycle"):
                raise ValueError("an ESP32's PWMOut cannot switch this chip off: pass the pin")
            self.off()
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak while CS is low. The LEDs carry far less."""
        return 1240 * 746 / self._r_ref if self._level else 0.0

    def _start_pwm(self, duty: int) -> None:
        set_duty, tune = dimmer(self._pin, self._hertz, duty, self._undo)
        set_duty(duty)
        try:
            tune(self._hertz)
        except AttributeError:
            pass  # the caller's PWMOut has a fixed frequency, and any will do
        self._duty = set_duty

    def _write(self, level: int) -> None:
        if not self._hertz:
            self._cs(not level)
            return
        duty = _HIGH - (level and (level + _BELOW_FIRST_LEVEL) * _HIGH // 1000)
        if not self._leaks or level and self._duty:
            self._duty(duty)
            return
        # The pin changes between PWM and a plain output; the chip's pull-up bridges the gap.
        self._duty = None
        while self._undo:
            insist(self._undo.pop())
        if level:
            self._start_pwm(duty)
        else:
            output(self._pin, True, self._undo)
