"""`onewireio`."""

from ..fake import call
from ..runtime import Members, Runtime
from ..shared.claims import OnPins, deinit


class OneWire(OnPins):
    """A bus with nothing on it."""

    deinit = deinit("OneWire")

    @call("OneWire")
    def __init__(self, pin: object) -> None:
        self._open("a 1-Wire bus", pin)

    @call("OneWire.reset")
    def reset(self) -> bool:
        return self._slot(960)

    @call("OneWire.read_bit")
    def read_bit(self) -> bool:
        return self._slot(70)

    @call("OneWire.write_bit")
    def write_bit(self, value: bool) -> None:
        self._slot(70)

    def _slot(self, us: int) -> bool:
        self._check_live()
        self._core.clock.advance(us * 1000)
        return True


def members(runtime: Runtime) -> Members:
    return runtime.classes("onewireio", OneWire)
