"""A PWM's frequency, and what the platform's rounding makes of it."""

import sys

if False:
    from typing import Any


def retune(pwm: "Any", hertz: float) -> bool:
    """Change the frequency. False if it is fixed, as a PCA9685 channel's is."""
    try:
        if hasattr(pwm, "freq"):
            pwm.freq(hertz)
        else:
            pwm.frequency = hertz
    except (AttributeError, NotImplementedError):
        return False
    return True


def tune(pwm: "Any", hertz: float, highest: int) -> float:
    """Run at `hertz` or as near as can be, up to `highest`, and return the rate on the pin.

    That is 0 if the frequency is fixed, as a PCA9685 channel's is.
    """
    hertz = round(hertz)
    on_pin: float = hertz  # most platforms come within 0.1 %
    if hasattr(pwm, "period"):
        from ._pi_pwm import software_rate

        on_pin = hertz = software_rate(hertz)
    elif "RP2" in sys.platform:
        # CircuitPython tunes only a coarse divider, and reports the result as a whole number.
        from microcontroller import cpu

        undivided = cpu.frequency / 65535 * 16
        on_pin = undivided / round(undivided / hertz)
        if not 100 <= on_pin <= highest:
            return tune(pwm, hertz + 1 if on_pin < 100 else hertz - 1, highest)
    return on_pin if retune(pwm, hertz) else 0
