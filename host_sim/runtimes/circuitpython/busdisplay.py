"""`busdisplay`. Nothing is drawn, and `backlight_pin` is driven as on the board."""

from typing import Any

from ..fake import Fake, call
from ..runtime import Members, Runtime
from ..shared.adafruit import Pin
from . import digitalio, pwmio
from .display_buses import Displays

_HAS_DELAY, _LONGEST_DELAY = 0x80, 255
_LEAST_DELAY_MS = 10
_FULL = 0xFFFF


class BusDisplay(Fake):
    root_group: object = None
    _backlight_: Any = None

    @call("BusDisplay")
    def __init__(
        self,
        display_bus: object,
        init_sequence: bytes,
        *,
        width: int,
        height: int,
        rotation: int = 0,
        backlight_pin: Pin | None = None,
        brightness_command: int | None = None,
        brightness: float = 1.0,
        auto_refresh: bool = True,
        backlight_on_high: bool = True,
        backlight_pwm_frequency: int = 50_000,
        **_: object,
    ) -> None:
        vars(self).update(bus=display_bus, auto_refresh=auto_refresh, width=width, height=height)
        self._rotation_, self._on_high_ = rotation, backlight_on_high
        self._dims_ = backlight_pin is not None or brightness_command is not None
        self._core.sleep(_milliseconds_of(bytes(init_sequence)) * 1_000_000)
        if backlight_pin is not None:
            self._backlight_ = self._take(backlight_pin, backlight_pwm_frequency)
            self._runtime.once(Displays).keep(self._backlight_)
        self._light(brightness)

    @property
    def brightness(self) -> float:
        return self._brightness_

    @brightness.setter
    @call("BusDisplay.brightness")
    def brightness(self, value: float) -> None:
        if not 0 <= value <= 1:
            raise ValueError("brightness must be 0-1")
        if not self._dims_:
            raise RuntimeError("Brightness not adjustable")
        self._light(value)

    @property
    def rotation(self) -> int:
        return self._rotation_

    @rotation.setter
    def rotation(self, degrees: int) -> None:
        if degrees % 90:
            raise ValueError("Display rotation must be in 90 degree increments")
        if (degrees - self._rotation_) % 180:
            vars(self).update(width=vars(self)["height"], height=vars(self)["width"])
        self._rotation_ = degrees

    @call("BusDisplay.refresh")
    def refresh(self, **_: object) -> bool:
        return True

    def show(self, group: object) -> None:
        self.root_group = group

    def _take(self, pin: Pin, hertz: int) -> Any:
        """Where no PWM is to be had, the pin is only switched."""
        pwm: Any = self._runtime.once(pwmio.members)["PWMOut"]
        try:
            return pwm(pin, frequency=hertz)
        except (RuntimeError, ValueError):
            switch: Any = self._runtime.once(digitalio.members)["DigitalInOut"]
            output = switch(pin)
            output.switch_to_output()
            return output

    def _light(self, brightness: float) -> None:
        self._brightness_ = float(brightness)
        share = brightness if self._on_high_ else 1 - brightness
        if hasattr(type(self._backlight_), "duty_cycle"):
            self._backlight_.duty_cycle = int(_FULL * share)
        elif self._backlight_ is not None:
            self._backlight_.value = share > 0.99


def _milliseconds_of(sequence: bytes) -> int:
    """Each command is its code, a count of data bytes with a flag for a delay, and those."""
    at = total = 0
    while at + 1 < len(sequence):
        delays = sequence[at + 1] & _HAS_DELAY
        at += 2 + (sequence[at + 1] & ~_HAS_DELAY) + bool(delays)
        ms = sequence[min(at, len(sequence)) - 1] if delays else _LEAST_DELAY_MS
        total += 500 if ms == _LONGEST_DELAY else ms
    return total


def members(runtime: Runtime) -> Members:
    return runtime.classes("busdisplay", BusDisplay)
