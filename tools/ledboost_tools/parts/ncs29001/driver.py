"""The real driver for an NCS29001, as a board file wires it to a Raspberry Pi."""

from host_sim.chips.ncs29001 import Spec
from ledboost.ncs29001 import NCS29001

from ...hardware.pi.header import Pins, gpio, pin
from ...hardware.pi.wired import Wired
from .precharge import driver_precharge


def open_light(spec: Spec, pin: Pins = pin) -> Wired:
    stby, pwm = gpio(spec, "stby"), gpio(spec, "pwm")
    light = NCS29001(pin(stby), pin(pwm), precharge=driver_precharge(spec))
    return Wired(light, light, latches=False)
