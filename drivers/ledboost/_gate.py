"""A pin that switches something on while it is low: pulsed by PWM, or held as a plain output.

A PWM at 100 % would not do for holding it high. An ESP32's soft reset and Blinka's exit drive a
PWM's pin low, and a sleep can freeze its last pulse.
"""

import sys

from micropython import const

from ._light import retry, unwind
from ._pin import is_machine_pin, output
from ._pwm import can_stay_high, pwm_output, stop

if False:
    from typing import Any

    from ._light import Undo

_HIGH = const(65535)
_CHANGING = const(0)  # or cut short by Ctrl-C
HELD = const(1)
PULSED = const(2)


class Gate:
    """Starts held high, on a bare pin.

    MicroPython keeps one PWM object, so that no change allocates. CircuitPython and Blinka must
    give the pin up between its two roles, and the chip's pull-up holds it meanwhile.
    """

    def __init__(self, pin: "Any", hertz: int, undo: "Undo") -> None:
        self._keeps_pwm = is_machine_pin(pin)
        self._pin = pin
        self._hertz = hertz
        self._role = _CHANGING
        self._pwm: "Any" = None
        self._set_duty: "Any" = None
        self._set_level = pin
        self._undo: "Undo" = []
        undo.append(lambda: unwind(self._undo))
        try:
            if can_stay_high():
                self.pulse(_HIGH)  # a pin or a frequency that will not do is refused now
        finally:
            retry(lambda: self.hold(True))

    def pulse(self, duty: int) -> None:
        if self._role == PULSED:
            self._set_duty(duty)
            return
        self._role = _CHANGING
        if not (self._pwm and self._keeps_pwm):
            unwind(self._undo)
            self._pwm, self._set_duty = pwm_output(self._pin, self._hertz, duty, self._undo)
        elif sys.platform == "esp32":
            self._pwm.init(freq=self._hertz, duty_u16=duty)
        else:
            # An RP2040's init() would not take the pin back. Its PWM() returns the same object.
            type(self._pwm)(self._pin, freq=self._hertz, duty_u16=duty)
        self._role = PULSED

    def hold(self, high: bool) -> None:
        if self._role == HELD:
            self._set_level(high)
            return
        was_pulsed = self._role == PULSED
        self._role = _CHANGING
        if self._keeps_pwm:
            if was_pulsed:
                self._set_duty(_HIGH)  # when it starts again, its first period has this duty
            stop(self._pwm, self._pin, high)
        else:
            unwind(self._undo)
            self._set_level = output(self._pin, high, self._undo)
        self._role = HELD

    def pause(self) -> None:
        """Go high, without passing through low."""
        self.hold(True)


def open_gate(pin: "Any", hertz: int, undo: "Undo") -> Gate:
    if sys.implementation.name == "cpython":
        from ._pi_gate import PiGate

        return PiGate(pin, hertz, undo)
    return Gate(pin, hertz, undo)
