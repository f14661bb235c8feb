"""The NCP5008 and NCP5009 in REMOTE mode: seven levels, counted in on CS and CLOCK."""

from micropython import const

from ._frame import Frames, wait_for_power_on
from ._light import Light, check
from ._pin import output

if False:
    from typing import Any

_REFERENCE_MV = const(1240)  # Vref, in the Analog Section
_MIRROR = const(746)  # k, in Table 1


class NCP5008(Light):
    """`r_ref` is R1 in ohms. `local` is the pin on LOCAL, if it has one; it is held high."""

    _offset = 0.7  # assumed: in the typical circuit, simulated, level 1 gives 22 % of level 7

    def __init__(
        self, cs: "Any", clock: "Any", *, r_ref: float = 30_000, local: "Any" = None
    ) -> None:
        super().__init__(7)
        self._r_ref: float = check("r_ref", r_ref, 19_000, 500_000)
        wait_for_power_on()
        try:
            if local is not None:
                output(local, True, self._undo)
            set_clock = output(clock, True, self._undo)  # first: CS must not frame a loose CLOCK
            self._write = Frames(output(cs, True, self._undo), set_clock).send
            self.off()
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak, before any PHOTO current. The LEDs carry far less."""
        return _REFERENCE_MV * _MIRROR * (self.level + 0.5) / self._r_ref if self.level else 0.0


class NCP5009(NCP5008):
    """An NCP5008 with a PHOTO input, which dims the LEDs without the program's help."""
