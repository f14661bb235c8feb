"""What the NCP5608's registers ask of its pump and current sinks."""

from dataclasses import dataclass

from .spec import Spec


@dataclass(frozen=True)
class Drive:
    """The two registers, as written."""

    backlight: int = 0
    flash: int = 0

    @property
    def on(self) -> bool:
        """The pump runs. That includes 0x80, which lights nothing."""
        return bool(self.backlight or self.flash)

    def backlight_demand(self, spec: Spec) -> tuple[int, float]:
        """How many LEDs are switched in, and the current asked of each."""
        count = min(spec.backlight_leds.count, 4 if self.backlight & 0x80 else 3)
        return count, spec.backlight_full_scale * (self.backlight & 0x1F) / 31

    def flash_demand(self, spec: Spec) -> tuple[int, float]:
        return spec.flash_leds.count, spec.flash_full_scale * (self.flash & 0x7F) / 127

    def total_demand(self, spec: Spec) -> float:
        return sum(n * each for n, each in (self.backlight_demand(spec), self.flash_demand(spec)))
