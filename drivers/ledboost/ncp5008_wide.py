"""The NCP5008 and NCP5009 over their whole range: PWM in LOCAL mode, then the REMOTE levels."""

from micropython import const

from ._frame import Frames, wait_for_power_on
from ._gate import open_gate
from ._light import Light, check
from ._pin import output
from ._pwm import is_pwm

if False:
    from typing import Any

_REFERENCE_MV = const(1240)  # Vref, in the Analog Section
_MIRROR = const(746)  # k, in Table 1
_HIGH = const(65535)
_LOCAL_LEVELS = const(100)  # each is 1 % of duty; the seven REMOTE levels follow
# The LED currents of LOCAL mode and of REMOTE level 1, as shares of level 7's (assumed: they are
# those of the typical circuit, simulated). They shape `brightness`, and never its order.
_LOCAL_PERCENT = const(11)
_REMOTE_PERCENT = const(22)
_REMOTE_STEP = const(13)


class NCP5008Wide(Light):
    """`cs` is a bare pin, because it carries both frames and PWM. `r_ref` is R1 in ohms."""

    def __init__(
        self, cs: "Any", clock: "Any", local: "Any", *, frequency: int = 200, r_ref: float = 30_000
    ) -> None:
        super().__init__(_LOCAL_LEVELS + 7)
        self._r_ref: float = check("r_ref", r_ref, 19_000, 500_000)
        check("frequency", frequency, 10, 30_000, int)
        if is_pwm(cs) or hasattr(cs, "switch_to_output"):
            raise TypeError("cs must be a bare pin")
        self._in_local = False
        wait_for_power_on()
        try:
            set_clock = output(clock, True, self._undo)  # first: CS must not frame a loose CLOCK
            self._cs = open_gate(cs, frequency, self._undo)
            self._set_local = output(local, True, self._undo)
            self._frames = Frames(self._cs.hold, set_clock)
            self.off()
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak while the chip runs. The LEDs carry far less."""
        multiple: float = 1 if self.level else 0
        if self.level > _LOCAL_LEVELS:
            multiple = self.level - _LOCAL_LEVELS + 0.5
        return float(_REFERENCE_MV * _MIRROR * multiple / self._r_ref)

    def _write(self, level: int) -> None:
        if 0 < level <= _LOCAL_LEVELS:
            self._write_local(level)
        else:
            self._write_remote(level and level - _LOCAL_LEVELS)

    def _write_remote(self, level: int) -> None:
        if self._in_local:
            self._cs.pause()  # in REMOTE mode each pulse would be a frame
        self._in_local = False
        self._set_local(True)
        self._frames.send(level)

    def _write_local(self, percent: int) -> None:
        if not self._in_local:
            # The chip may keep its REMOTE level, and would flash at it when LOCAL next rises.
            self._write_remote(0)
            self._in_local = True
        self._set_local(False)
        if percent == 100:
            self._cs.hold(False)
        else:
            self._cs.pulse(_HIGH - percent * _HIGH // 100)

    def _share_at(self, level: int) -> float:
        percent: float = _LOCAL_PERCENT * level / _LOCAL_LEVELS
        if level > _LOCAL_LEVELS:
            percent = _REMOTE_PERCENT + (level - _LOCAL_LEVELS - 1) * _REMOTE_STEP
        return percent / 100

    _value_at = _share_at

    def _level_near(self, share: float) -> int:
        percent = share * 100
        level: int = min(round(percent * _LOCAL_LEVELS / _LOCAL_PERCENT), _LOCAL_LEVELS)
        if percent > (_LOCAL_PERCENT + _REMOTE_PERCENT) // 2:
            level = _LOCAL_LEVELS + 1 + round((percent - _REMOTE_PERCENT) / _REMOTE_STEP)
        return level
