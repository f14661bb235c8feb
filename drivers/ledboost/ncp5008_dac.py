"""The NCP5008 and NCP5009 with LOCAL grounded and R1 ending on a DAC: dimming without pulses."""

from micropython import const

from ._light import Light, check
from ._pin import output

if False:
    from typing import Any, Callable

_REFERENCE_MV = const(1240)
_DAC_TOP = const(255)


def _dac_output(dac: "Any", undo: "list[Any]") -> "Callable[[int], Any]":
    """Return a setter of the DAC's top eight bits."""
    if callable(dac):
        from machine import DAC

        dac = DAC(dac)
    if hasattr(dac, "write"):
        return dac.write  # type: ignore[no-any-return]
    # An AnalogOut's value cannot be read, so it is known by its deinit().
    if not hasattr(dac, "deinit"):
        from analogio import AnalogOut

        dac = AnalogOut(dac)
        undo.append(dac.deinit)
    return lambda code: setattr(dac, "value", code * 257)


class NCP5008DAC(Light):
    """`r_ref` is R1 in ohms, and `v_dac` the DAC's full scale in volts."""

    def __init__(self, cs: "Any", dac: "Any", *, r_ref: float = 30_000, v_dac: float = 3.3) -> None:
        self._r_ref: float = check("r_ref", r_ref, 19_000, 490_000)
        self._step_mv: float = check("v_dac", v_dac, 1.24, 5.5) * 1000 / _DAC_TOP
        # Level 1 is the highest DAC voltage that still draws the chip's least Iref, 2.5 uA.
        super().__init__(1 + int((_REFERENCE_MV - r_ref / 400) / self._step_mv), cs, dac)
        try:
            # CS comes first: a new DAC is at 0 V, which is full brightness.
            self._cs = output(cs, True, self._undo)
            self._dac = _dac_output(dac, self._undo)
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak, before any PHOTO current. The LEDs carry far less."""
        across_r1 = _REFERENCE_MV - (self.max_level - self._level) * self._step_mv
        return 746 * across_r1 / self._r_ref if self._level else 0.0

    def _write(self, level: int) -> None:
        if level:
            self._dac(self.max_level - level)
        self._cs(not level)
