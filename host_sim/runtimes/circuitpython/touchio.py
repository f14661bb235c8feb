"""`touchio`."""

from ...mcu.touch import touch_reading
from ..fake import call
from ..runtime import Members, Runtime
from ..shared.adafruit import Pull
from ..shared.claims import OnPins, deinit


class TouchIn(OnPins):
    deinit = deinit("TouchIn")
    threshold = 0

    @call("TouchIn")
    def __init__(self, pin: object, pull: Pull | None = None) -> None:
        mcu = self._core.mcu
        if mcu.port == "esp32" and self._free_pad(pin).gpio not in mcu.touch:
            raise ValueError("Invalid pin")
        self._open("a touch pad", pin)
        self.threshold = touch_reading(self._pad, falls=False) + 100

    @property
    @call("TouchIn.raw_value")
    def raw_value(self) -> int:
        return touch_reading(self._pad, falls=False)

    @property
    def value(self) -> bool:
        return self.raw_value > self.threshold


def members(runtime: Runtime) -> Members:
    return runtime.classes("touchio", TouchIn)
