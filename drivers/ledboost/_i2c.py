"""Writes to one device on any platform's I2C bus."""

import time

from micropython import const

from ._light import retry
from ._signals import Ending

if False:
    from typing import Any, Callable

_ETIMEDOUT = const(110)
_LOCK_TRIES = const(100)
_HURRIED_TRIES = const(5)
LOCKED = "I2C bus stays locked (a try_lock() needs its unlock())"


def writable(i2c: "Any", address: int) -> "Any":
    """A bus with MicroPython's `writeto`, which reports a refused byte only by a short count."""
    return _LockingBus(i2c, address) if hasattr(i2c, "try_lock") else i2c


class _LockingBus:
    def __init__(self, i2c: "Any", address: int) -> None:
        from adafruit_bus_device.i2c_device import I2CDevice

        self._i2c = i2c
        self._really_try_lock = i2c.try_lock
        # A probe is an empty write, which some buses refuse with the chip present.
        self._device = I2CDevice(i2c, address, probe=False)

    def writeto(self, _: int, message: bytearray) -> None:
        # Not `with device`, which waits for ever on a held lock.
        if not self._write_if_free(self._i2c.try_lock, message):
            self._write_in_turn(message)

    def _write_if_free(self, try_lock: "Callable[[], bool]", message: bytearray) -> bool:
        # Blinka's lock is a flag set by Python code, so Ctrl-C can land after it is taken.
        locked = not getattr(self._i2c, "_locked", True)
        try:
            locked = try_lock()
            if not locked:
                return False
            self._device.write(message)
            self._i2c.unlock()  # here too, since Ctrl-C can land at the start of a `finally`
            locked = False
            return True
        finally:
            if locked:
                retry(self._i2c.unlock)

    def _write_in_turn(self, message: bytearray) -> None:
        i2c = self._i2c
        on_blinka = hasattr(i2c, "_locked")
        try:
            for tries in range(_LOCK_TRIES):
                if Ending.in_handler and tries >= _HURRIED_TRIES:
                    break  # it may be the interrupted code that has the lock
                if Ending.last_try and (tries == _LOCK_TRIES - 1 or not on_blinka):
                    i2c.unlock()  # whoever has it never will
                if on_blinka:
                    # Its lock has no queue, and a thread that is busy on the bus would take it
                    # back every time. So the others are refused until this write has had its turn.
                    i2c.try_lock = lambda: False
                time.sleep(0.002)
                if self._write_if_free(self._really_try_lock, message):
                    return
        finally:
            if on_blinka:
                i2c.__dict__.pop("try_lock", None)
        raise OSError(_ETIMEDOUT, LOCKED)
