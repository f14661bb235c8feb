"""The few lines of Python that make a chip's driver, and set the level of a step."""

from host_sim.board import Target

from ..part_kit.bringup.steps import DriverCall
from ..part_kit.bringup.trial import Condition
from ..part_kit.sizing.firmware import wiring
from .light import Light


def making(light: Light, call: DriverCall, target: Target) -> str:
    """It leaves the driver in `chip`, and the light dark."""
    imports, arguments = wiring({pin: int(light.spec.pins[pin]) for pin in call.pins}, target)
    options = (f"{name}={value!r}" for name, value in call.options.items())
    made = f"chip = {call.name}({', '.join([*arguments.values(), *options])})"
    return "\n".join([*imports, f"from ledboost.{call.module} import {call.name}", made])


def setting(call: DriverCall, condition: Condition) -> str:
    light = f"chip.{call.light}" if call.light else "chip"
    if condition.flash_level:
        return f"chip.{call.flash}.level = {condition.flash_level}"
    if condition.level:
        return f"{light}.level = {condition.level}"
    return f"chip.{call.flash}.off(); " * bool(call.flash) + f"{light}.off()"
