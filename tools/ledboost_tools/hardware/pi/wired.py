"""What each family's `driver.open_light(spec)` gives back."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Shown(NamedTuple):
    """What a driver last sent to its chip."""

    brightness: float
    level: int
    max_level: int


@dataclass(frozen=True)
class Wired:
    light: Any
    driver: Any  # what has `deinit()`
    latches: bool  # the chip keeps its setting with no program running

    @property
    def shown(self) -> Shown:
        return Shown(self.light.brightness, self.light.level, self.light.max_level)
