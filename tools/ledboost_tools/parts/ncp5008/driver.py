"""The real driver for an NCP5008 or NCP5009, as a board file wires it to a Raspberry Pi."""

from host_sim.chips.ncp5008 import Spec
from host_sim.values import InputError
from ledboost.ncp5008 import NCP5008
from ledboost.ncp5008_local import NCP5008Local

from ...hardware.pi.header import Pins, gpio, pin
from ...hardware.pi.wired import Wired


def open_light(spec: Spec, pin: Pins = pin) -> Wired:
    if "dac" in spec.pins:
        raise InputError("pins.dac: a Raspberry Pi has no DAC")
    cs, local = gpio(spec, "cs"), spec.pins.get("local")
    if local == "gnd":
        dimmed = NCP5008Local(pin(cs), r_ref=spec.r_ref)
        return Wired(dimmed, dimmed, latches=False)
    clock = gpio(spec, "clock")
    light = NCP5008(
        pin(cs), pin(clock), r_ref=spec.r_ref, local=pin(local) if isinstance(local, int) else None
    )
    return Wired(light, light, latches=True)
