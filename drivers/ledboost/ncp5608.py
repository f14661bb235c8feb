"""The NCP5608: a charge pump with a backlight bank and a flash bank, on I2C."""

import time

from micropython import const

from ._i2c import LOCKED, writable
from ._light import Light, check, check_sum
from ._signals import flash_guards

if False:
    from typing import Any, Self

_ADDRESS = const(0x39)
_FIRST_BYTE = const(0x72)  # what the datasheet calls the address
_BACKLIGHT = const(0x01)
_FLASH = const(0x02)
_LED4 = const(0x80)
_EIO = const(5)
_TOTAL_UA = const(500_000)  # whole microamps: a board's floats are coarse, and allocate


class _Bank(Light):
    _other: "_Bank"
    _others_state: "Any"

    def __init__(self, bus: "Any", register: int, steps: int, full_ma: float, leds: int) -> None:
        super().__init__(steps)
        self._writeto = bus.writeto
        self._message = bytearray((register, 0))
        self._full_ma = full_ma
        self._full_ua = round(full_ma * 1000)
        self._most_alone = _TOTAL_UA * steps // (4 * self._full_ua)
        self._leds = leds
        self._led4 = 0

    @property
    def current_ma(self) -> float:
        """Through each LED. Setting it rounds down to a level."""
        return self.level / self.max_level * self._full_ma

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        share = check_sum("current_ma", value, self.current_ma, self._full_ma) / self._full_ma
        # The margin keeps a value that was read back from rounding down a whole level.
        self.level = int(share * self.max_level + 0.001)

    def _write(self, level: int) -> None:
        if self._others_state.level or level > self._most_alone:
            other = self._other
            if level and self._load_ua(level) + other._load_ua(other.level) > _TOTAL_UA:
                raise ValueError("both banks must total 500 mA or less")
        message = self._message
        # Level 0 goes without the LED4 bit: 0x80 would light nothing and keep the pump running.
        message[1] = level and level | self._led4
        if self._writeto(_ADDRESS, message) in (0, 1):  # of the two bytes were acknowledged
            raise OSError(_EIO)

    def _load_ua(self, level: int) -> int:
        return self._leds * self._full_ua * level // self.max_level

    def _drive(self, leds: int) -> None:
        self._leds = leds
        self._led4 = _LED4 if leds == 4 else 0


class _Flash(_Bank):
    def fire(self, seconds: float, brightness: float = 1.0) -> None:
        """Light the flash, wait, and switch it off whatever happens: the chip has no timer."""
        check("seconds", seconds, 0, 60)
        refused = False
        guards, off = flash_guards(self), self.off
        guards.append(off)
        try:
            try:
                self.brightness = brightness
            except (TypeError, ValueError):
                refused = True  # nothing was sent, and nothing is to change
                raise
            time.sleep(seconds)
            self.off()  # not in the `finally`, where Ctrl-C could land before it starts
        except BaseException:
            if self.level and not refused:
                self.off()
            raise
        finally:
            guards.remove(off)

    def _recover(self, level: int, cause: BaseException) -> None:
        try:
            super()._recover(0, cause)
        except OSError as error:
            why = LOCKED if LOCKED in error.args else "NCP5608 unreachable"
            raise OSError(error.args[0], why + ": the flash may still be on")


class NCP5608:
    """`r_backlight` and `r_flash` are the resistors on IREFBK and IREFFL, in ohms.

    `backlight_ma` and `flash_ma` are measured full-scale currents per LED, in their place.
    """

    def __init__(
        self,
        i2c: "Any",
        *,
        r_backlight: float = 24_000,
        r_flash: float = 24_000,
        leds: int = 4,
        address: int = _ADDRESS,
        backlight_ma: "float | None" = None,
        flash_ma: "float | None" = None,
    ) -> None:
        if address not in (_ADDRESS, _FIRST_BYTE):
            raise ValueError("address must be 0x39 or 0x72")
        # 0.6 V across the resistor, times 1200 and 4000.
        if backlight_ma is None:
            backlight_ma = 720_000 / check("r_backlight", r_backlight, 6_000, 600_000)
        if flash_ma is None:
            flash_ma = 2_400_000 / check("r_flash", r_flash, 6_000, 600_000)
        check("backlight_ma", backlight_ma, 1, 500)
        check("flash_ma", flash_ma, 1, 500)
        check("leds", leds, 3, 4, int)
        bus = writable(i2c, _ADDRESS)
        self.backlight = _Bank(bus, _BACKLIGHT, 31, backlight_ma, leds)
        self.flash = _Flash(bus, _FLASH, 127, flash_ma, 4)
        for bank, other in (self.backlight, self.flash), (self.flash, self.backlight):
            bank._other, bank._others_state = other, other._state
        self.backlight._drive(leds)
        self.flash.off()
        self.backlight.off()
        flash_guards(self.flash)

    @property
    def leds(self) -> int:
        """How many backlight LEDs are driven: 3 or 4."""
        return self.backlight._leds

    @leds.setter
    def leds(self, value: int) -> None:
        bank = self.backlight
        before = bank._leds
        bank._drive(check("leds", value, 3, 4, int))
        try:
            bank._send(bank.level)
        except BaseException as error:
            bank._drive(before)
            if not isinstance(error, ValueError):
                bank._send(bank.level)
            raise

    def deinit(self) -> None:
        """Switch both banks off. The bus stays the caller's."""
        try:
            self.backlight.deinit()
        finally:
            self.flash.deinit()  # last, so that it is the flash's error that is seen

    close = deinit

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()
