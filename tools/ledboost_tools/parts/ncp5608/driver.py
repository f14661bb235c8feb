"""The real driver for an NCP5608, as a board file wires it to a Raspberry Pi."""

from host_sim.chips.ncp5608 import Spec
from ledboost.ncp5608 import NCP5608

from ...hardware.pi.header import Pins, gpio, i2c, pin
from ...hardware.pi.wired import Wired


def open_light(spec: Spec, pin: Pins = pin) -> Wired:
    """The backlight. The flash has no timer, so a command must not leave it lit."""
    chip = NCP5608(
        i2c(gpio(spec, "sda"), gpio(spec, "scl")),
        r_backlight=spec.r_backlight,
        r_flash=spec.r_flash,
        leds=max(3, spec.backlight_leds.pins_used),
    )
    return Wired(chip.backlight, chip, latches=True)
