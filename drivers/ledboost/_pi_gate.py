"""A `Gate` under Blinka, whose pin goes low whenever it changes its role. Only CPython loads this.

So a pin that has been pulsed stays a PWM while it is dark, until the program ends.
"""

import atexit
import sys

from ._gate import HELD, PULSED, Gate

if False:
    from typing import Any

    from ._light import Undo

_TAKEN = (
    "GPIO%s belongs to the hardware PWM (dtoverlay=pwm), which Blinka leaves low, and so fully on, "
    "when the program ends. Give NCP5008Local a HardwarePWM from rpi-hardware-pwm, or use a pin "
    "that the overlay does not have"
)


class PiGate(Gate):
    def __init__(self, pin: "Any", hertz: int, undo: "Undo") -> None:
        _refuse_hardware_pwm(pin)
        super().__init__(pin, hertz, undo)
        undo.append(self._stop_pulsing)
        atexit.register(self._stop_pulsing)  # it runs before Blinka's, which is there already

    def pause(self) -> None:
        if self._role == PULSED:
            self._set_duty(65535)
        else:
            self.hold(True)

    def _stop_pulsing(self) -> None:
        if self._role != HELD:
            self.hold(True)


def _refuse_hardware_pwm(pin: "Any") -> None:
    """Once such a pin has been a plain output, the PWM does not get it back until the next boot."""
    __import__("pwmio")  # which loads Blinka's own package for a Pi
    find_route = getattr(sys.modules.get("adafruit_blinka_raspberry_pi_pwm"), "discover", None)
    if find_route and find_route(pin) is not None:
        raise ValueError(_TAKEN % (getattr(pin, "id", pin),))
