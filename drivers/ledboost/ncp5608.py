"""The NCP5608: a charge pump with a backlight bank and a flash bank, on I2C."""

from micropython import const

from ._light import Light, check, insist

if False:
    from typing import Any, Callable, Self

_ADDRESS = const(0x39)
_FIRST_BYTE = const(0x72)  # what the datasheet calls the address
_BACKLIGHT = const(0x01)
_FLASH = const(0x02)
_LED4 = const(0x80)
_TOTAL_NA = const(500_000_000)  # whole nanoamps, because floats would allocate
_EIO = const(5)
_ETIMEDOUT = const(110)
_LOCK_TRIES = const(100)


def _shared_writer(i2c: "Any") -> "Callable[[int, bytearray], None]":
    from time import sleep

    from adafruit_bus_device.i2c_device import I2CDevice

    # A probe is an empty write, which some buses refuse with the chip present.
    device = I2CDevice(i2c, _ADDRESS, probe=False)

    def write(_: int, message: bytearray) -> None:
        # Not `with device`, which waits for ever on a held lock.
        for _ in range(_LOCK_TRIES):
            # Blinka's lock is a flag set by Python code, so Ctrl-C can land after it is taken.
            locked = not getattr(i2c, "_locked", True)
            try:
                locked = i2c.try_lock()
                if locked:
                    device.write(message)
                    return
            finally:
                if locked:
                    insist(i2c.unlock)
            sleep(0.002)
        raise OSError(_ETIMEDOUT, "I2C bus stays locked")

    return write


class _Bank(Light):
    _other: "_Bank"

    def __init__(self, send: "Any", register: int, steps: int, full_ma: float, leds: int) -> None:
        super().__init__(steps)
        self._send = send
        self._message = bytearray((register, 0))
        self._full_ma = full_ma
        self._step_na = int(full_ma * 1_000_000 / steps)
        self._leds = self._wanted_leds = leds
        self._load_na = 0

    @property
    def current_ma(self) -> float:
        """Through each LED. Setting it rounds down to a level."""
        return self._full_ma * self._level / self.max_level

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        share = check("current_ma", value, 0, self._full_ma) / self._full_ma
        # The margin keeps a value that was read back from rounding down a whole level.
        self._set(int(share * self.max_level + 0.0001))

    def _write(self, level: int) -> None:
        leds = self._wanted_leds
        load = level * leds * self._step_na
        if level and load + self._other._load_na > _TOTAL_NA:
            raise ValueError("both banks must total 500 mA or less")
        message = self._message
        # Level 0 goes without the LED4 bit: 0x80 would light nothing and keep the pump running.
        message[1] = level | _LED4 if level and leds == 4 and message[0] == _BACKLIGHT else level
        # MicroPython reports a refused data byte only by a short count.
        if self._send(_ADDRESS, message) in (0, 1):
            raise OSError(_EIO)
        self._leds = leds
        self._load_na = load


class _Flash(_Bank):
    def fire(self, seconds: float, brightness: float = 1.0) -> None:
        """Light the flash, wait, and switch it off whatever happens: the chip has no timer."""
        from time import sleep

        check("seconds", seconds, 0, 60)
        refused = False
        try:
            try:
                self.brightness = brightness
            except (TypeError, ValueError):
                refused = True  # nothing was sent, and nothing is to change
                raise
            sleep(seconds)
            self.off()  # not in a `finally`, where Ctrl-C could land before it starts
        except BaseException:
            if self._level and not refused:
                self.off()
            raise

    def _recover(self, level: int) -> None:
        try:
            super()._recover(0)
        except OSError as error:
            raise OSError(error.args[0], "NCP5608 unreachable: the flash may still be on")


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
        send = _shared_writer(i2c) if hasattr(i2c, "try_lock") else i2c.writeto
        self.backlight = _Bank(send, _BACKLIGHT, 31, backlight_ma, leds)
        self.flash = _Flash(send, _FLASH, 127, flash_ma, 4)
        self.backlight._other = self.flash
        self.flash._other = self.backlight
        self.flash.off()
        self.backlight.off()

    @property
    def leds(self) -> int:
        """How many backlight LEDs are driven: 3 or 4."""
        return self.backlight._leds

    @leds.setter
    def leds(self, value: int) -> None:
        bank = self.backlight
        bank._wanted_leds = check("leds", value, 3, 4, int)
        try:
            bank._set(bank._level, bank._asked)
        finally:
            bank._wanted_leds = bank._leds

    def deinit(self) -> None:
        """Switch both banks off. The bus stays the caller's."""
        try:
            self.backlight.deinit()
        finally:
            self.flash.deinit()  # last, so that it is the flash's error that is seen

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()
