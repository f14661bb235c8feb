"""The NCP5008 and NCP5009 with LOCAL grounded and R1 ending on a DAC: dimming without pulses."""

from micropython import const

from ._dac import dac_output
from ._light import Light, check
from ._pin import output

if False:
    from typing import Any

_REFERENCE_MV = const(1240)  # Vref, in the Analog Section
_MIRROR = const(746)  # k, in Table 1
_LEAST_IREF_MA = 0.0025


class NCP5008DAC(Light):
    """`r_ref` is R1 in ohms, and `v_dac` the DAC's full scale in volts."""

    def __init__(self, cs: "Any", dac: "Any", *, r_ref: float = 30_000, v_dac: float = 3.3) -> None:
        self._r_ref: float = check("r_ref", r_ref, 19_000, 490_000)
        self._step_mv: float = check("v_dac", v_dac, 1.24, 5.5) * 1000 / 255
        # Level 1 is the highest DAC voltage that still draws the chip's least Iref.
        super().__init__(1 + int((_REFERENCE_MV - r_ref * _LEAST_IREF_MA) / self._step_mv))
        self._offset = _REFERENCE_MV / self._step_mv - self.max_level  # as Iref goes
        try:
            # CS comes first: a new DAC is at 0 V, which is full brightness.
            self._set_cs = output(cs, True, self._undo)
            self._set_dac = dac_output(dac, self._undo)
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak, before any PHOTO current. The LEDs carry far less."""
        across_r1 = _REFERENCE_MV - (self.max_level - self.level) * self._step_mv
        return _MIRROR * across_r1 / self._r_ref if self.level else 0.0

    def _write(self, level: int) -> None:
        if level:
            self._set_dac(self.max_level - level)
        self._set_cs(level == 0)
