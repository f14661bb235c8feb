"""CircuitPython gives each pin to one object at a time, and resets it when that one lets go."""

from collections.abc import Callable

from ...mcu.core import Core
from ...mcu.edges import Edges
from ...mcu.pad import Pad
from ...mcu.pin_conflicts import warn_if_taken
from ..fake import call
from ..runtime import Runtime
from .adafruit import Managed, Pin, open_pad


class Claims(dict[int, "Claimant"]):
    """The object that has each GPIO."""

    def __init__(self, runtime: Runtime) -> None:
        self.never_reset: set[int] = set()  # a display's, which only a hard reset takes back
        runtime.at_hard_reset(self.never_reset.clear)
        runtime.on_reset.append(lambda _: self.release())

    def release(self, *gpios: int) -> None:
        """Deinitialise the objects that have these GPIOs, or all that end with the program."""
        for gpio in gpios or [gpio for gpio in self if gpio not in self.never_reset]:
            if gpio in self:
                self[gpio]._release()


class Claimant(Managed):
    _pads: tuple[Pad, ...] = ()

    @property
    def _claims(self) -> Claims:
        return self._runtime.once(Claims)

    def _free_pad(self, pin: object, name: str = "pin") -> Pad:
        if not isinstance(pin, Pin):
            raise TypeError(f"{name} must be of type Pin, not {type(pin).__name__}")
        pad = open_pad(pin)
        if pad.gpio in self._claims:
            raise ValueError(f"{repr(pin).rpartition('.')[2]} in use")
        return pad

    def _claim(self, *pads: Pad) -> None:
        self._pads = pads
        for pad in pads:
            self._claims[pad.gpio] = self
            pad.pull(None)

    def _check_live(self) -> None:
        if not self._pads:
            raise ValueError(
                "Object has been deinitialized and can no longer be used. Create a new object."
            )

    @property
    def _pad(self) -> Pad:
        if not self._pads:
            self._check_live()
        return self._pads[0]

    def _release(self) -> None:
        pads, self._pads = self._pads, ()
        for pad in pads:
            del self._claims[pad.gpio]
            reset_pin(self._core, pad)


def reset_pin(core: Core, pad: Pad) -> None:
    pad.reset(core.circuit.board.target.idle_pull(pad.gpio), core.mcu.pull_ohms[1])


def deinit(owner: str) -> Callable[..., None]:
    """The `deinit` method of the class that the platform calls `owner`."""

    @call(f"{owner}.deinit")
    def deinit(self: Claimant) -> None:
        self._release()

    return deinit


def pad_of(claimant: Claimant) -> Pad:
    return claimant._pad


def pads_of(claimant: Claimant) -> tuple[Pad, ...]:
    return claimant._pads


def one_at_a_time(make: Callable[[], Claimant]) -> Callable[[], Claimant]:
    """For `board.UART()` and its like, which give the same object until it is deinitialised."""
    made: list[Claimant] = []

    def get() -> Claimant:
        if not (made and made[0]._pads):
            made[:] = [make()]
        return made[0]

    return get


class OnPins(Claimant):
    """A peripheral that has its pins as inputs, and may listen to their edges."""

    _edges: tuple[Edges, ...] = ()

    def _open(self, use: str, *pins: object) -> None:
        self._claim(*map(self._free_pad, pins))
        for pad in self._pads:
            warn_if_taken(self._core.circuit, pad.gpio, use)
            pad.as_input()

    def _listen(self, pull: float | None, changed: Callable[[int], object]) -> None:
        for pad in self._pads:
            pad.pull(pull)
        self._edges = tuple(Edges(self._core.clock, pad.net, changed) for pad in self._pads)

    def _release(self) -> None:
        for edges in self._edges:
            edges.stop()
        super()._release()
