"""The real gpiozero runs on our `RPi.GPIO`, through its own pin factory for that."""

from importlib import import_module
from typing import Any

from ..runtime import Runtime

_REVISION = 0xC03111  # a Pi 4, the last that RPi.GPIO serves


def use_simulated_pins(runtime: Runtime) -> None:
    device: Any = import_module("gpiozero").Device
    if device.pin_factory is None:
        usual = import_module("gpiozero.pins.rpigpio").RPiGPIOFactory
        factory = type("SimulatedFactory", (usual,), {"_get_revision": lambda _: _REVISION})
        device.pin_factory = factory()
        # These classes are this boot's own. Once it is over, their objects have no pins to close.
        base = import_module("gpiozero.devices").GPIOBase
        runtime.on_abandon.append(lambda: setattr(base, "__del__", lambda _: None))
