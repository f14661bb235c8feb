"""What the NCP5008/9's logic asks of its converter."""

from dataclasses import dataclass

from ...wires.signals import Pwm
from .datasheet import VALLEY
from .spec import Spec


@dataclass(frozen=True)
class Drive:
    """The default is shutdown."""

    level: int = 0  # 1 to 7 in REMOTE mode
    local: bool = False  # on, in LOCAL mode
    gate: Pwm | None = None  # the converter runs only while this is high
    dac_volts: float = 0.0

    @property
    def on(self) -> bool:
        return self.local or self.level > 0

    def thresholds(self, spec: Spec) -> tuple[float, float]:
        """The inductor currents at which the switch is told to close and to open."""
        unit = spec.reference_current(self.dac_volts) * spec.model.k
        if self.local:
            return unit * spec.model.local_valley, unit
        return (unit * VALLEY, unit * (self.level + VALLEY)) if self.level else (0.0, 0.0)
