"""A PWM output on any platform's pin."""

import sys

from ._pin import is_machine_pin

if False:
    from typing import Any, Callable

    from ._light import Undo


def is_pwm(pin: "Any") -> bool:
    """Whether the caller has made the PWM, rather than passed a bare pin."""
    return (
        hasattr(pin, "duty_u16") or hasattr(pin, "duty_cycle") or hasattr(pin, "change_duty_cycle")
    )


def can_stay_high() -> bool:
    """CircuitPython's PWM on an ESP32 stops at 99.99 %."""
    return sys.platform != "Espressif"


def pwm_output(
    pin: "Any", hertz: int, duty: int, undo: "Undo"
) -> "tuple[Any, Callable[[int], Any]]":
    """Start at a 16-bit `duty`. Returns the platform's PWM object and a setter of the duty.

    `pin` is a bare pin, which gets `hertz`, or the caller's own PWM, which stays the caller's.
    """
    pwm: "Any"
    if hasattr(pin, "change_duty_cycle"):
        from ._pi_pwm import HardwarePwm

        pwm = HardwarePwm(pin, hertz, duty)
    elif is_pwm(pin):
        pwm = pin
    elif is_machine_pin(pin):
        from machine import PWM

        pwm = None
        undo.append(lambda: stop(pwm, pin, duty > 0))  # first, in case Ctrl-C lands in PWM()
        pwm = PWM(pin, freq=hertz, duty_u16=duty)  # together, or an ESP32 starts at 5 kHz and 50 %
    else:
        from pwmio import PWMOut

        pwm = PWMOut(pin, frequency=hertz, duty_cycle=duty, variable_frequency=True)
        undo.append(pwm.deinit)
    set_duty = getattr(pwm, "duty_u16", lambda duty: setattr(pwm, "duty_cycle", duty))
    set_duty(duty)
    return pwm, set_duty


def stop(pwm: "Any", pin: "Any", high: bool) -> None:
    """Make the pin of a machine.PWM a plain output. `deinit()` alone leaves it at either level."""
    pin.init(pin.OUT, value=high)
    # On an RP2040 it frees nothing, and would stop the slice's other pin.
    if pwm and sys.platform != "rp2":
        pwm.deinit()
        pin.init(pin.OUT, value=high)
