"""The NCP5008/9's pins in a capture."""

from collections.abc import Collection

NAMES = {"cs": ("ncs", "csn", "csb", "ss"), "clock": ("clk", "sck", "sclk"), "local": ("nlocal",)}


def needed(found: Collection[str]) -> tuple[str, ...]:
    """Without a board file, the pins that a replay cannot do without."""
    return ("cs",) if "local" in found else ("cs", "clock")


def dimmed(held_low: Collection[str]) -> tuple[str, ...]:
    """The pins on which regular pulses are PWM."""
    return ("cs",) if "local" in held_low else ()
