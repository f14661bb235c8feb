"""A Raspberry Pi's two kinds of PWM. Only CPython loads this."""

if False:
    from typing import Any


class HardwarePwm:
    """Makes a `HardwarePWM` of the package rpi-hardware-pwm answer as `machine.PWM` does."""

    def __init__(self, pwm: "Any", hertz: float, duty: int) -> None:
        self._pwm = pwm
        self._hertz = hertz
        pwm.change_frequency(hertz)
        pwm.start(100 * duty / 65535)

    def duty_u16(self, duty: int) -> None:
        self._pwm.change_duty_cycle(100 * duty / 65535)

    def freq(self, hertz: float) -> None:
        if hertz != self._hertz:  # a change takes the pin low for a moment
            self._pwm.change_frequency(hertz)
            self._hertz = hertz


def software_rate(hertz: float) -> float:
    """Blinka's own PWM counts whole microseconds, and must not round 3 % down or 95 % up."""
    us = round(1_000_000 / hertz)
    while 0 < us * 3 % 100 <= 50 or us * 95 % 100 >= 50:
        us += 1
    return 1_000_000 / us
