"""A light that looks like a pin, for code that wants its backlight's pin or PWM."""

import sys

from ._light import check

if False:
    from typing import Any, Self

    from ._light import Light

_FULL = 65535
_FULL_10_BIT = 1023
_LEAST_LIT = 0.001  # a smaller `value` might be taken for a rounding error


class _Output:
    """High is `light.on()`, low is `light.off()`, and a duty is `light.value`."""

    def __init__(self, light: "Light") -> None:
        self.light = light
        self._hertz = 1000
        self._last = (0.0, 0)  # the light's value after the last duty, and that duty

    def deinit(self) -> None:
        """Switch off. The light itself stays the caller's."""
        self.light.off()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def _switch(self, high: object) -> None:
        if high:
            self.light.on()
        else:
            self.light.off()

    def _get_duty(self) -> int:
        value = self.light.value
        return self._last[1] if value and value == self._last[0] else round(value * _FULL)

    def _set_duty(self, duty: int) -> None:
        self.light.value = duty and max(duty / _FULL, _LEAST_LIT)
        self._last = (self.light.value, duty)


class _MachinePin(_Output):
    """`machine.Pin` and `machine.PWM`."""

    IN, OUT = 0, 1

    def init(self, *_: object, **settings: "Any") -> None:
        for name in ("freq", "value", "duty", "duty_u16", "duty_ns"):
            if settings.get(name) is not None:
                getattr(self, name)(settings[name])

    def value(self, high: object = None) -> "int | None":
        if high is None:
            return int(self.light.is_on)
        self._switch(high)
        return None

    __call__ = value

    def on(self) -> None:
        self.light.on()

    def off(self) -> None:
        self.light.off()

    def toggle(self) -> None:
        self.light.toggle()

    high, low = on, off

    def freq(self, hertz: "int | None" = None) -> "int | None":
        """It is only remembered: the driver keeps to what its chip needs."""
        if hertz is None:
            return self._hertz
        self._hertz = check("freq", hertz, 1, 100_000_000)
        return None

    def duty_u16(self, duty: "int | None" = None) -> "int | None":
        return self._duty_of(_FULL, duty)

    def duty(self, duty: "int | None" = None) -> "int | None":
        return self._duty_of(_FULL_10_BIT, duty)

    def duty_ns(self, duty: "int | None" = None) -> "int | None":
        return self._duty_of(round(1_000_000_000 / self._hertz), duty)

    def _duty_of(self, full: int, duty: "int | None") -> "int | None":
        if duty is None:
            return (self._get_duty() * full + _FULL // 2) // _FULL
        # A Pico takes too large a duty as full, and loops that count to 65536 rely on that.
        duty = min(int(check("duty", duty, 0, 1_000_000_000)), full)
        self._set_duty((duty * _FULL + full - 1) // full)
        return None


class _AdafruitPin(_Output):
    """`digitalio.DigitalInOut` and `pwmio.PWMOut`."""

    direction = drive_mode = None  # a library may set these, and they change nothing

    def switch_to_output(self, value: object = False, drive_mode: object = None) -> None:
        self._switch(value)

    @property
    def value(self) -> bool:
        return self.light.is_on

    @value.setter
    def value(self, high: object) -> None:
        self._switch(high)

    @property
    def duty_cycle(self) -> int:
        return self._get_duty()

    @duty_cycle.setter
    def duty_cycle(self, duty: int) -> None:
        self._set_duty(int(check("duty_cycle", duty, 0, _FULL)))

    @property
    def frequency(self) -> int:
        """It is only remembered: the driver keeps to what its chip needs."""
        return self._hertz

    @frequency.setter
    def frequency(self, hertz: int) -> None:
        self._hertz = check("frequency", hertz, 1, 100_000_000)


class LightPin:
    """Answers as `machine.Pin` and `machine.PWM` do under MicroPython, and as `DigitalInOut` and
    `PWMOut` do elsewhere. Making one does not change the light.
    """

    def __new__(cls, light: "Light") -> "Any":
        if not hasattr(light, "max_level"):
            raise TypeError("LightPin takes a light, such as an NCP5008 or an NCP5608's backlight")
        return (_MachinePin if sys.implementation.name == "micropython" else _AdafruitPin)(light)
