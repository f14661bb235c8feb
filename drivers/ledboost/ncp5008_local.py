"""The NCP5008 and NCP5009 with LOCAL grounded: on while CS is low, dimmed by PWM on CS."""

from micropython import const

from ._gate import open_gate
from ._light import Light, check, retry
from ._pin import output
from ._pwm import can_stay_high, is_pwm, pwm_output
from ._rate import retune

if False:
    from typing import Any

_REFERENCE_MV = const(1240)  # Vref, in the Analog Section
_MIRROR = const(746)  # k, in Table 1
_HIGH = const(65535)
# Levels are 0.1 % apart, from 1 %: Blinka before 10.0 rounds anything less to dark.
_FIRST_PERMILLE = const(10)
_TOP_LEVEL = const(991)


def _duty(level: int) -> int:
    """The share of the time that CS is high, which is dark, in 16 bits."""
    permille = _FIRST_PERMILLE + level - 1 if level else 0
    return int(_HIGH - permille * _HIGH // 1000)


class NCP5008Local(Light):
    """`r_ref` is R1 in ohms. With `frequency=0` CS is a plain output and `max_level` is 1."""

    _offset = _FIRST_PERMILLE - 1
    _cs: "Any" = None

    def __init__(self, cs: "Any", *, frequency: int = 200, r_ref: float = 30_000) -> None:
        super().__init__(_TOP_LEVEL if frequency else 1)
        self._r_ref: float = check("r_ref", r_ref, 19_000, 500_000)
        if frequency != 0:
            check("frequency (1 % must last 250 ns)", frequency, 10, 30_000, int)
        try:
            if not frequency:
                set_cs = output(cs, True, self._undo)
                self._write = lambda level: set_cs(level == 0)
            elif is_pwm(cs):
                if not can_stay_high():
                    raise ValueError("an ESP32's PWMOut cannot switch this chip off: pass the pin")
                pwm, set_duty = pwm_output(cs, frequency, _HIGH, self._undo)
                retune(pwm, frequency)  # if it is fixed, any will do
                self._write = lambda level: set_duty(_duty(level))
            else:
                self._cs = open_gate(cs, frequency, self._undo)
                self._write = self._write_gate
            self.off()
        except BaseException:
            self._close()
            raise

    @property
    def peak_current_ma(self) -> float:
        """The inductor's peak while CS is low. The LEDs carry far less."""
        return _REFERENCE_MV * _MIRROR / self._r_ref if self.level else 0.0

    def off(self) -> None:
        was_lit = self.level
        super().off()
        if was_lit and self._cs:
            retry(lambda: self._cs.hold(True))  # on a Pi the pin dips now, and not later

    def _write_gate(self, level: int) -> None:
        if 0 < level < _TOP_LEVEL:
            self._cs.pulse(_duty(level))
        elif level:
            self._cs.hold(False)
        else:
            self._cs.pause()
