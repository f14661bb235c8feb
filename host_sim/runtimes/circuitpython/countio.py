"""`countio`."""

from enum import Enum

from ..fake import call
from ..numbers import integer
from ..runtime import Members, Runtime
from ..shared.adafruit import PULL_VOLTS, Pull
from ..shared.claims import OnPins, deinit


class Edge(Enum):
    """The levels after the edges that count."""

    RISE = (1,)
    FALL = (0,)
    RISE_AND_FALL = (0, 1)


class Counter(OnPins):
    deinit = deinit("Counter")

    @call("Counter")
    def __init__(self, pin: object, *, edge: Edge = Edge.FALL, pull: Pull | None = None) -> None:
        if self._core.mcu.port == "rp2":
            if self._free_pad(pin).gpio % 2 == 0:
                raise RuntimeError("Pin must be on PWM Channel B")
            if edge is Edge.RISE_AND_FALL:
                raise NotImplementedError("RISE_AND_FALL not available on this chip")
        self._open("the input of a counter", pin)
        self._count, self._counted = 0, edge.value
        self._listen(PULL_VOLTS[pull], self._changed)

    @property
    @call("Counter.count")
    def count(self) -> int:
        self._check_live()
        return self._count

    @count.setter
    def count(self, count: int) -> None:
        self._count = integer(count)

    def reset(self) -> None:
        self._count = 0

    def _changed(self, level: int) -> None:
        self._count += level in self._counted


def members(runtime: Runtime) -> Members:
    return {**runtime.classes("countio", Counter), "Edge": Edge}
