"""Frees an I2C bus that a reset has left in the middle of a transfer."""

import time

from ._pin import is_machine_pin

if False:
    from typing import Any

_MOST_CLOCKS = 9  # a byte and its acknowledge
_PAUSE = 0.002  # CircuitPython's sleep may be a millisecond short


def clear_bus(scl: "Any", sda: "Any") -> bool:
    """Call it with the two bare pins, before the bus is made. False if SDA still stays low."""
    clock = _OpenDrain(scl)
    try:
        data = _OpenDrain(sda)
        try:
            return _clear(clock, data)
        finally:
            data.close()
    finally:
        clock.close()


def _clear(clock: "_OpenDrain", data: "_OpenDrain") -> bool:
    # No clock may follow the one that frees SDA: the chip would take it as a bit of a new level.
    for _ in range(_MOST_CLOCKS):
        if data.is_high():
            break
        clock.pulse()
    data.pulse()  # a start and a stop, at which every target forgets its transfer
    return data.is_high()


class _OpenDrain:
    def __init__(self, pin: "Any") -> None:
        self._on_machine = is_machine_pin(pin)
        if self._on_machine:
            pin.init(pin.IN)
        else:
            from digitalio import DigitalInOut

            pin = DigitalInOut(pin)
        self._pin = pin

    def is_high(self) -> bool:
        time.sleep(_PAUSE)
        return bool(self._pin() if self._on_machine else self._pin.value)

    def pulse(self) -> None:
        pin = self._pin
        if self._on_machine:
            pin.init(pin.OUT, value=0)
            time.sleep(_PAUSE)
            pin.init(pin.IN)
        else:
            pin.switch_to_output(value=False)
            time.sleep(_PAUSE)
            pin.switch_to_input()

    def close(self) -> None:
        if not self._on_machine:
            self._pin.deinit()
