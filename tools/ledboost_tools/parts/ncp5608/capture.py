"""The NCP5608's pins in a capture."""

from collections.abc import Collection

NAMES = {"scl": ("sck",)}


def needed(found: Collection[str]) -> tuple[str, ...]:
    return ("sda", "scl")


def dimmed(held_low: Collection[str]) -> tuple[str, ...]:
    return ()
