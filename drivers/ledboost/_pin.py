"""A digital output on any platform's pin."""

import sys
import time

from ._light import retry

if False:
    from typing import Any, Callable

    from ._light import Undo


def is_machine_pin(pin: "Any") -> bool:
    """Whether `pin` is MicroPython's. A GPIO number or a `Signal` is refused."""
    if isinstance(pin, int) or (callable(pin) and not hasattr(pin, "init")):
        raise TypeError("need a Pin, not %s: pass Pin(2) or board.GP2" % type(pin).__name__)
    return callable(pin)


def output(pin: "Any", value: bool, undo: "Undo", delay: float = 0) -> "Callable[[bool], Any]":
    """Drive `pin` to `value` and return its setter.

    Blinka drives a new output low for a moment. That glitch comes after `delay` seconds.
    """
    if is_machine_pin(pin):
        # A machine.Pin has no owner, and may be shared, so it stays driven at its idle level.
        pin.init(pin.OUT, value=value)
        return pin  # type: ignore[no-any-return]
    if not hasattr(pin, "switch_to_output"):
        from digitalio import DigitalInOut

        pin = DigitalInOut(pin)
        undo.append(pin.deinit)

    def switch() -> None:
        if delay and sys.implementation.name == "cpython":
            time.sleep(delay)
        pin.switch_to_output(value=value)

    retry(switch)  # or Ctrl-C could leave it in the glitch

    def write(value: bool) -> None:
        pin.value = value

    return write
