"""`fourwire`, `i2cdisplaybus` and `paralleldisplaybus`. They take their pins, and send nothing."""

from collections.abc import Callable

from ...mcu.pin_conflicts import take
from ..fake import call
from ..runtime import Members, Runtime
from ..shared.adafruit import Pin
from ..shared.claims import Claimant, Claims, pads_of

_RESET_NS = 2_000_000


class Displays:
    """What the displays have claimed. It outlasts the program, until `release_displays()`."""

    def __init__(self, runtime: Runtime) -> None:
        self._claims = runtime.once(Claims)

    def keep(self, claimant: Claimant) -> None:
        self._claims.never_reset |= {pad.gpio for pad in pads_of(claimant)}

    def release(self) -> None:
        if self._claims.never_reset:
            self._claims.release(*self._claims.never_reset)
        self._claims.never_reset.clear()


class _Bus(Claimant):
    @call("display bus")
    def __init__(self, *args: object, **settings: object) -> None:
        pins = [each for each in (*args, *settings.values()) if isinstance(each, Pin)]
        self._claim(*dict.fromkeys(map(self._free_pad, pins)))
        for pad in self._pads:
            take(self._core.circuit, pad, self, "a pin of the display", 1)
        self._runtime.once(Displays).keep(self)

    @call("display bus")
    def reset(self) -> None:
        self._core.sleep(_RESET_NS)

    @call("display bus")
    def send(self, command: int, data: object, **_: object) -> None:
        pass


def classes(runtime: Runtime) -> dict[str, type]:
    homes = ("fourwire.FourWire", "i2cdisplaybus.I2CDisplayBus", "paralleldisplaybus.ParallelBus")
    return {name.partition(".")[2]: runtime.bind(_Bus, name) for name in homes}


def only(name: str) -> Callable[[Runtime], Members]:
    return lambda runtime: {name: runtime.once(classes)[name]}
