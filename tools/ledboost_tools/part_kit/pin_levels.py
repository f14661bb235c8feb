"""The voltages that a chip's logic pins take."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class PinLevels:
    """In volts."""

    low: float  # VIL, the highest sure low
    high: float  # VIH, the lowest sure high
    rating: float  # the absolute maximum
    least: float = -0.3  # and minimum, which is the same in all three datasheets
