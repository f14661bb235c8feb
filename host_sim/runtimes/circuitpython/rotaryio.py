"""`rotaryio`."""

from ...mcu.pad import UP
from ..fake import call
from ..numbers import integer
from ..runtime import Members, Runtime
from ..shared.claims import OnPins, deinit

_QUADRATURE = (0b00, 0b10, 0b11, 0b01)  # the levels of A and B, clockwise


class IncrementalEncoder(OnPins):
    deinit = deinit("IncrementalEncoder")
    divisor = 4

    @call("IncrementalEncoder")
    def __init__(self, pin_a: object, pin_b: object, divisor: int = 4) -> None:
        apart = abs(self._free_pad(pin_a).gpio - self._free_pad(pin_b).gpio)
        if self._core.mcu.port == "rp2" and apart != 1:
            raise RuntimeError("Pins must be sequential GPIO pins")
        self._open("an input of a rotary encoder", pin_a, pin_b)
        self._listen(UP, self._turned)
        self.divisor, self._position, self._steps, self._was = divisor, 0, 0, self._phase()

    @property
    @call("IncrementalEncoder.position")
    def position(self) -> int:
        self._check_live()
        return self._position

    @position.setter
    def position(self, position: int) -> None:
        self._position = integer(position)

    def _phase(self) -> int:
        a, b = self._edges
        return _QUADRATURE.index(a.level << 1 | b.level)

    def _turned(self, _: int) -> None:
        self._steps += {1: 1, 3: -1}.get((self._phase() - self._was) % 4, 0)
        self._was = self._phase()
        if abs(self._steps) >= self.divisor:
            self._position += 1 if self._steps > 0 else -1
            self._steps = 0


def members(runtime: Runtime) -> Members:
    return runtime.classes("rotaryio", IncrementalEncoder)
