"""Flicker, and its class by the recommended practices of IEEE 1789-2015."""

from dataclasses import dataclass

DARK_AMPS = 1e-5
LOWEST_HZ = 3.0  # slower than this, a light blinks
HIGHEST_HZ = 3000.0  # faster than this, no depth has an observable effect
# Each class, and the most percent for each hertz that it allows below each frequency.
_CLASSES = (
    ("no observable effect", ((90.0, 0.01), (HIGHEST_HZ, 0.0333))),
    ("low risk", ((90.0, 0.025), (1250.0, 0.08))),
)


@dataclass(frozen=True)
class Flicker:
    """The default is a steady or a dark light. Light is taken to follow the LEDs' current."""

    percent: float = 0.0
    frequency: float = 0.0

    @classmethod
    def between(cls, least: float, most: float, frequency: float) -> "Flicker":
        """Of a current that swings between two values."""
        least = max(0.0, least)
        if most < DARK_AMPS or most <= least:
            return cls()
        return cls(100 * ((most - least) / (most + least)), frequency)

    @property
    def risk(self) -> str:
        """The standard names two classes. What meets neither is commonly called high risk."""
        for name, bands in _CLASSES:
            slope = next((slope for top, slope in bands if self.frequency < top), None)
            if slope is None or self.percent <= slope * self.frequency:
                return name
        return "high risk"
