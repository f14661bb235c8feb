"""machine.DAC, as an ideal converter."""

from typing import ClassVar

from ....mcu.pad import dac_signal
from ...fake import Fake, call
from ...numbers import integer
from ...runtime import Members, Runtime
from .pin import gpio_of


class DAC(Fake):
    _taken: ClassVar[set[int]]  # the port never gives a channel back, short of a hard reset

    @call("DAC")
    def __init__(self, id: object, /) -> None:
        gpio = gpio_of(self._core, id)
        if gpio not in self._core.mcu.dac:
            raise ValueError("invalid Pin for DAC")
        if gpio in self._taken:
            raise OSError(-259, "ESP_ERR_INVALID_STATE")
        self._taken.add(gpio)
        self._pad = self._core.pad(gpio)
        self._pad.route(DAC, dac_signal(0))

    @call("DAC.write")
    def write(self, value: int, /) -> None:
        if not 0 <= integer(value) <= 255:
            raise ValueError("value out of range")
        self._pad.drive(DAC, dac_signal(value))


def members(runtime: Runtime) -> Members:
    taken: set[int] = set()
    runtime.at_hard_reset(taken.clear)
    return runtime.classes("machine", DAC, _taken=taken) if runtime.mcu.dac else {}
