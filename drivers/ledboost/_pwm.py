"""A PWM output on any platform's pin."""

import sys

if False:
    from typing import Any, Callable


def dimmer(
    pin: "Any", frequency: int, dark: int, undo: "list[Any]"
) -> "tuple[Callable[[int], Any], Callable[[float], Any]]":
    """Return the setters of the 16-bit duty and of the frequency.

    A bare pin starts at `frequency` and the duty `dark`. What must be undone is added to `undo`.
    """
    pwm = pin
    if callable(pin):
        from machine import PWM

        # deinit() leaves the pin at either level, so it is made a plain output before and after.
        undo.append(lambda: pin.init(pin.OUT, value=dark))
        # Given together, or an ESP32 starts at 5 kHz and 50 %.
        pwm = PWM(pin, freq=frequency, duty_u16=dark)
        # On an RP2040 it frees nothing, and would stop the slice's other pin.
        if sys.platform != "rp2":
            undo += (pwm.deinit, undo[-1])
    if hasattr(pwm, "duty_u16"):
        return pwm.duty_u16, pwm.freq
    if not hasattr(pin, "duty_cycle"):
        from pwmio import PWMOut

        pwm = PWMOut(pin, frequency=frequency, duty_cycle=dark, variable_frequency=True)
        undo.append(pwm.deinit)
    return (
        lambda value: setattr(pwm, "duty_cycle", value),
        lambda value: setattr(pwm, "frequency", value),
    )
