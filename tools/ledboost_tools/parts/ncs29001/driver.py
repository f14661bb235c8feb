"""The real driver for an NCS29001, as a board file wires it to a Raspberry Pi."""

from host_sim.chips.ncs29001 import Spec, boosts
from ledboost.ncs29001 import NCS29001

from ...hardware.pi.header import Pins, gpio, pin
from ...hardware.pi.wired import Wired
from .precharge import precharge

_LONGEST_PRECHARGE = 0.03  # that the driver takes, in seconds


def open_light(spec: Spec, pin: Pins = pin) -> Wired:
    stby, pwm = gpio(spec, "stby"), gpio(spec, "pwm")
    dark = min(precharge(spec), _LONGEST_PRECHARGE) if boosts(spec) else 0
    light = NCS29001(pin(stby), pin(pwm), precharge=dark)
    return Wired(light, light, latches=False)
