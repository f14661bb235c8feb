"""What the NCP5608's registers ask of its pump and current sinks."""

from dataclasses import dataclass

from .datasheet import BACKLIGHT_CODE, FLASH_CODE, LED4, SINKS
from .spec import Spec


@dataclass(frozen=True)
class Demand:
    """What one bank's sinks ask for. A pin that is switched out is not counted."""

    per_pin: float
    leds: tuple[float, ...]  # through each LED that has a pin switched in
    tied_pins: int  # they have no LED, and draw their current straight from VOUT
    open_pins: int

    @property
    def total(self) -> float:
        return sum(self.leds) + self.tied_pins * self.per_pin


@dataclass(frozen=True)
class Drive:
    """The two registers, as written."""

    backlight: int = 0
    flash: int = 0

    @property
    def on(self) -> bool:
        """The pump runs. That includes 0x80, which lights nothing."""
        return bool(self.backlight or self.flash)

    def demand(self, spec: Spec, bank: str) -> Demand:
        leds = spec.banks[bank]
        if bank == "backlight":
            per_pin = spec.backlight_full_scale * (self.backlight & BACKLIGHT_CODE) / BACKLIGHT_CODE
            pins = SINKS if self.backlight & LED4 else SINKS - 1
        else:
            per_pin, pins = spec.flash_full_scale * (self.flash & FLASH_CODE) / FLASH_CODE, SINKS
        used = min(pins, leds.pins_used)
        firsts = range(0, used, leds.pins_each)
        currents = tuple(per_pin * min(leds.pins_each, used - first) for first in firsts)
        # A three-LED backlight leaves LED4 unconnected, since the register can switch it out.
        left_open = leds.spare_open or (bank == "backlight" and leds.pins_used == SINKS - 1)
        spare = pins - used
        return Demand(per_pin, currents, 0 if left_open else spare, spare if left_open else 0)

    def total_demand(self, spec: Spec) -> float:
        return sum(self.demand(spec, bank).total for bank in spec.banks)
