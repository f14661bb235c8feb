"""The NCS29001's pins in a capture."""

from collections.abc import Collection

NAMES = {"stby": ("standby",), "pwm": ("pwmin", "dim")}


def needed(found: Collection[str]) -> tuple[str, ...]:
    return ("stby", "pwm")


def dimmed(held_low: Collection[str]) -> tuple[str, ...]:
    return ("pwm",)
