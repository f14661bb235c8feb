"""analogio.AnalogIn and analogio.AnalogOut, as ideal converters."""

from ...mcu.pad import convert, dac_signal, stretch
from ...wires.signals import LOGIC_VOLTS
from ..fake import call
from ..numbers import within
from ..runtime import Members, Runtime
from ..shared.claims import Claimant, deinit


class AnalogIn(Claimant):
    deinit = deinit("AnalogIn")

    @call("AnalogIn")
    def __init__(self, pin: object) -> None:
        pad = self._free_pad(pin)
        if pad.gpio not in self._core.mcu.adc:
            raise ValueError("Invalid pin")
        self._claim(pad)
        pad.as_input()

    @property
    @call("AnalogIn.value")
    def value(self) -> int:
        return stretch(convert(self._pad.net.volts))

    @property
    def reference_voltage(self) -> float:
        self._check_live()
        return LOGIC_VOLTS


class AnalogOut(Claimant):
    deinit = deinit("AnalogOut")

    @call("AnalogOut")
    def __init__(self, pin: object) -> None:
        pad, mcu = self._free_pad(pin), self._core.mcu
        if not mcu.dac:
            raise NotImplementedError(f"the {mcu.name} has no DAC")
        if pad.gpio not in mcu.dac:
            raise ValueError("Invalid pin")
        pad.route(self, dac_signal(0))
        self._claim(pad)

    @property
    def value(self) -> int:
        raise AttributeError("unreadable attribute")

    @value.setter
    @call("AnalogOut.value")
    def value(self, value: int) -> None:
        self._pad.drive(self, dac_signal(within("value", value, 0, 65535) >> 8))


def members(runtime: Runtime) -> Members:
    return runtime.classes("analogio", AnalogIn, AnalogOut)
