"""Notices `light.brigthness = 0`, which Python accepts and which sends nothing."""

import sys
from collections.abc import Callable
from difflib import get_close_matches
from types import ModuleType

DRIVER_MODULES = ("ledboost._light", "ledboost.ncp5608")
_SETTINGS = (
    "backlight brightness current_ma dim duty duty_cycle duty_u16 enable enabled flash freq "
    "frequency intensity level off on percent power pwm state value"
).split()
_LIKENESS = 0.75


def watch_settings(module: ModuleType, warn: Callable[[str], object]) -> Callable[[], None]:
    """Watches the drivers that `module` defines, until the function that is returned is called."""

    def store(driver: object, name: str, value: object) -> None:
        if name[0] != "_" and isinstance(value, int | float):
            inside = sys._getframe(1).f_locals.get("self") is driver
            if not inside and (message := _complaint(driver, name, value)):
                warn(message)
        object.__setattr__(driver, name, value)

    drivers = [
        each
        for each in vars(module).values()
        if isinstance(each, type) and each.__module__ == module.__name__ and "deinit" in vars(each)
    ]
    for driver in drivers:
        driver.__setattr__ = store  # type: ignore[assignment, method-assign]

    def stop() -> None:
        for driver in drivers:
            del driver.__setattr__

    return stop


def _complaint(driver: object, name: str, value: float) -> str | None:
    kind = type(driver)
    if isinstance(getattr(kind, name, None), property):
        return None
    if not get_close_matches(name.lower(), _SETTINGS, 1, _LIKENESS):
        return None
    settings = [each for each in dir(kind) if getattr(getattr(kind, each), "fset", None)]
    if callable(getattr(kind, name, None)):
        remedy = f"Call {name}() instead."
    elif "brightness" not in settings:
        remedy = "Set `backlight.brightness` or `flash.brightness` of it."
    else:
        remedy = f"Did you mean `{(*get_close_matches(name, settings, 1), 'value')[0]}`?"
    return (
        f"The program set `{name} = {value}` on {kind.__name__.lstrip('_')}, which has no such "
        f"setting, so nothing was sent to the chip. {remedy}"
    )
