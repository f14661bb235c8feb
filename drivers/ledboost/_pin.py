"""A digital output on any platform's pin."""

from ._light import insist

if False:
    from typing import Any


def output(pin: "Any", value: bool, undo: "list[Any]", sleep: "Any" = None) -> "Any":
    """Drive `pin` to `value` and return its setter. What must be undone is added to `undo`.

    Blinka drives a pin low before it takes `value`; given `sleep`, that glitch waits 50 ms.
    """
    if callable(pin):
        # A machine.Pin has no owner, and may be shared, so it stays driven at its idle level.
        pin.init(pin.OUT, value=value)
        return pin
    if not hasattr(pin, "switch_to_output"):
        from digitalio import DigitalInOut

        pin = DigitalInOut(pin)
        undo.append(pin.deinit)

    def switch() -> None:
        if sleep:
            sleep(0.052)
        pin.switch_to_output(value=value)

    insist(switch)  # or Ctrl-C could leave it in the glitch
    return lambda value: setattr(pin, "value", value)
