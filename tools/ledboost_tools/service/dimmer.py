"""One chip's driver, reduced to the few calls that the service makes."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any, Protocol

from host_sim.board import Board
from host_sim.chips import ChipSpec
from host_sim.values import InputError
from ledboost.effects import Animator

from ..hardware.pi.header import pin, remedies
from ..hardware.pi.wired import Shown, Wired
from ..parts import family_of

_CLOSE_TRIES = 3


class Dimmer(Protocol):
    """A call that reaches the chip raises OSError if the bus fails."""

    @property
    def latches(self) -> bool:
        """Whether the chip keeps a level of its own, which a brown-out would lose."""

    @property
    def shown(self) -> Shown: ...

    def fade_to(self, brightness: float, seconds: float) -> None: ...

    def update(self) -> bool:
        """Take the next step. True until the brightness has been reached."""

    def resend(self) -> None:
        """Send the present level again. It ends a fade."""


class DriverDimmer:
    """A `Dimmer` on the pins of this process: a Pi's, or a bench's."""

    def __init__(self, wired: Wired) -> None:
        self.latches = wired.latches
        self._wired = wired
        self._light = wired.light
        self._animator = Animator(wired.light)
        self._fading_out = False

    @property
    def shown(self) -> Shown:
        return self._wired.shown

    def fade_to(self, brightness: float, seconds: float) -> None:
        self._fading_out = bool(seconds and not brightness)
        if seconds or (brightness and not self._light.is_on):
            # From dark too: an NCS29001's driver would block for the rest of its standby.
            self._animator.fade_to(brightness, seconds)
        else:
            self._send(brightness)

    def update(self) -> bool:
        if self._animator.update():
            return True
        if self._fading_out:
            self._fading_out = False
            self._light.off()  # a brightness of 0 alone leaves an NCS29001 out of standby
        return False

    def resend(self) -> None:
        self._fading_out = False
        self._send(self._light.brightness)

    def _send(self, brightness: float) -> None:
        if brightness:
            self._light.brightness = brightness
        else:
            self._light.off()


@contextmanager
def driver_dimmers(board: Board) -> Iterator[dict[str, Dimmer]]:
    """A dimmer for each chip, by its name. They start dark and end dark."""
    shared = _shared_gpios(board)

    @cache
    def pin_for(number: int) -> Any:
        bare = pin(number)
        if number not in shared:
            return bare
        from digitalio import DigitalInOut

        output = DigitalInOut(bare)  # Linux gives a line out once, so the drivers share this one
        close.callback(output.deinit)
        return output

    with ExitStack() as close:
        dimmers: dict[str, Dimmer] = {}
        for name, spec in board.chips.items():
            with remedies(spec):
                wired = family_of(spec).driver.open_light(spec, pin_for)
            close.callback(_switch_off, name, spec, wired)
            dimmers[name] = DriverDimmer(wired)
        yield dimmers


def _shared_gpios(board: Board) -> set[int]:
    pins = [(pin, at) for spec in board.chips.values() for pin, at in spec.pins.items()]
    shared = {(pin, at) for (pin, at), n in Counter(pins).items() if n > 1 and isinstance(at, int)}
    for name, at in sorted(shared):
        if name not in ("clock", "local"):
            raise InputError(
                f"pins.{name}: several chips are on GPIO {at}, so they cannot be set one by one. "
                "They are one light: serve a board file that lists only one of them"
            )
    return {int(at) for _, at in shared}


def _switch_off(name: str, spec: ChipSpec, wired: Wired) -> None:
    for tries_left in reversed(range(_CLOSE_TRIES)):
        try:
            wired.driver.deinit()
            return
        except OSError as error:
            if not tries_left:
                raise InputError(
                    f"{name} may still be lit: the {spec.part} did not answer ({error})"
                ) from None
