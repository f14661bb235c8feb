"""machine.TouchPad."""

from ....mcu.pin_conflicts import warn_if_taken
from ....mcu.touch import touch_reading
from ...fake import Fake, call
from ...numbers import integer
from ...runtime import Members, Runtime
from .pin import gpio_of


class TouchPad(Fake):
    @call("TouchPad")
    def __init__(self, pin: object, /) -> None:
        core = self._core
        self._pad = core.pad(gpio_of(core, pin))
        if self._pad.gpio not in core.mcu.touch:
            raise ValueError("invalid pin for touchpad")
        warn_if_taken(core.circuit, self._pad.gpio, "a touch pad")
        self._pad.as_input()

    @call("TouchPad.config")
    def config(self, value: int, /) -> None:
        integer(value)

    @call("TouchPad.read")
    def read(self) -> int:
        return touch_reading(self._pad, falls=self._core.mcu.touch_falls)


def members(runtime: Runtime) -> Members:
    return runtime.classes("machine", TouchPad) if runtime.mcu.touch else {}
