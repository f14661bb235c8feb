"""`rp2pio`."""

from typing import Any

from ..fake import call
from ..runtime import Members, Runtime
from ..shared.claims import Claimant, deinit
from ..shared.pio import refuse_lights


class StateMachine(Claimant):
    deinit = deinit("StateMachine")
    in_waiting = pending = pending_write = pending_read = pc = offset = 0
    writing = reading = rxstall = False
    txstall = True

    @call("StateMachine")
    def __init__(self, program: object, frequency: int, **settings: Any) -> None:
        self.frequency = frequency
        gpios: set[int] = set()
        for kind in ("out", "set", "sideset"):
            if (pin := settings.get(f"first_{kind}_pin")) is not None:
                first = self._free_pad(pin).gpio
                gpios |= {*range(first, first + settings.get(f"{kind}_pin_count", 1))}
        refuse_lights(self._core, gpios)
        self._claim(*map(self._core.pad, gpios))

    @call("StateMachine")
    def _nothing(self, *_: object, **__: object) -> None:
        pass

    restart = run = stop = write = readinto = write_readinto = clear_rxfifo = _nothing
    background_write = background_read = stop_background_write = clear_txstall = _nothing


def members(runtime: Runtime) -> Members:
    return {**runtime.classes("rp2pio", StateMachine), "pins_are_sequential": lambda pins: True}
