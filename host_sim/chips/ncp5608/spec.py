"""An NCP5608 circuit. The default resistors give the datasheet's full-scale currents."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from ... import rules
from ...power.components import Capacitor
from ...power.led import Led
from ...power.ratings import Rating, Stress
from ...values.errors import BoardError
from ...values.quantities import format_quantity
from ...values.schema import Table, flag, quantity, table, whole
from ...wires.signals import LOGIC_VOLTS
from ..spec import ChipSpec, LogicInput, PinRole
from .datasheet import FIRST_BYTE, OPERATING_CURRENT_VBAT, OVP, SINKS, VBAT

_LED_KEYS = ("vf", "at", "resistance")


@dataclass(frozen=True, kw_only=True)
class Bank(Led):
    count: int = whole(SINKS, 0, SINKS, "LEDs fitted, from the bank's first pin")
    pins_each: int = whole(1, 1, SINKS, "pins that are joined under each LED")
    spare_open: bool = flag("pins without an LED are left open, not tied to VOUT")
    i_pulse: float | None = quantity(None, "A", 1e-4, 100, "rated pulse current of one LED")
    pulse_time: float = quantity(0.4, "s", 1e-6, 60, "longest time above i_max", assumed=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.pins_used > SINKS:
            raise BoardError(
                f"pins_each: {self.count} LEDs with {self.pins_each} pins each need "
                f"{self.pins_used}, and a bank has {SINKS}. Give count = {SINKS // self.pins_each}"
            )

    @property
    def pins_used(self) -> int:
        return self.count * self.pins_each

    @property
    def steady_rating(self) -> float | None:
        return self.i_max or self.model.i_max

    def ratings(self, bank: str, stress: Stress) -> list[Rating]:
        """An LED may pass `i_max` only in a pulse: up to `i_pulse`, for at most `pulse_time`."""
        ratings, remedy, grace = [], f"Use a lower level, or raise r_{bank}.", 0.0
        if self.count and self.i_pulse:
            about = (rules.LED_PULSE_CURRENT, f"{bank}_leds.i_pulse", f"pulse in a {bank} LED")
            ratings.append(Rating(*about, "A", self.i_pulse, stress, remedy))
            grace = self.pulse_time
            remedy += f" Or end the pulse within {format_quantity(grace, 's')}."
        if self.count and self.steady_rating:
            about = (rules.LED_CURRENT, f"{bank}_leds.i_max", f"steady current in a {bank} LED")
            ratings.append(Rating(*about, "A", self.steady_rating, stress, remedy, grace))
        return ratings


@dataclass(frozen=True, kw_only=True)
class Model(Table):
    """Inside the chip."""

    v_ref: float = quantity(0.6, "V", 0.4, 0.8, "voltage on the IREF pins")
    backlight_ratio: float = quantity(1200, "", 600, 2400, "full-scale LED current / Iref")
    flash_ratio: float = quantity(4000, "", 2000, 8000, "full-scale LED current / Iref")
    headroom: float = quantity(0.3, "V", 0.01, 1, "across a current sink")
    start_time: float = quantity(150e-6, "s", 1e-6, 10e-3, "pump start-up time")
    frequency: float = quantity(1.3e6, "Hz", 1e5, 1e7, "pump frequency")
    v_ovp: float = quantity(5.0, "V", 4, 6, "over-voltage stop")
    i_short: float = quantity(0.06, "A", 0.001, 1, "current into a shorted output")
    i_running: float = quantity(0.5e-3, "A", 0, 0.1, "supply current while running, up to 3.6 V")
    i_running_slope: float = quantity(0.5e-3, "A/V", 0, 0.1, "its rise above 3.6 V")
    i_standby: float = quantity(5e-6, "A", 0, 1e-3, "supply current when off")
    r_bypass: float = quantity(0.4, "ohm", 0, 50, "pump resistance at 1x", assumed=True)
    r_pump: float = quantity(1.5, "ohm", 0, 50, "pump resistance above 1x", assumed=True)
    v_reset: float = quantity(2.0, "V", 0.5, 2.7, "battery at which it resets", assumed=True)
    theta_ja: float = quantity(160, "C/W", 1, 1000, "junction to air")
    thermal_tau: float = quantity(5, "s", 1e-3, 1e3, "thermal time constant", assumed=True)
    t_shutdown: float = quantity(160, "C", 50, 250, "thermal shutdown")
    t_hysteresis: float = quantity(30, "K", 1, 100, "fall before it restarts")


@dataclass(frozen=True, kw_only=True)
class Spec(ChipSpec):
    FAMILY = "ncp5608"
    PARTS = ("NCP5608",)
    PINS = {
        "sda": PinRole("I2C data", required=True, kind="sda", shared=True),
        "scl": PinRole("I2C clock", required=True, kind="scl", shared=True),
    }
    FAULTS = ("open-led", "short-led", "output-short")
    SUPPLY = "vbat"
    LOWEST_SUPPLY = VBAT[0]
    ADDRESS: ClassVar[int] = FIRST_BYTE >> 1  # 7-bit

    part: str = "NCP5608"
    vbat: float = quantity(3.6, "V", 0, 20, "battery voltage")
    r_backlight: float = quantity(24e3, "ohm", 1e3, 10e6, "on the IREFBK pin")
    r_flash: float = quantity(24e3, "ohm", 1e3, 10e6, "on the IREFFL pin")
    current_scale: float | None = quantity(
        None, "", 0.1, 1.5, "measured LED current / that by the design procedure"
    )
    c_out: float = quantity(4.7e-6, "F", 10e-9, 1e-3, "output capacitor")
    capacitor: Capacitor = table(Capacitor())
    v_pullup: float | None = quantity(None, "V", 1.7, 6, "rail of the I2C pull-ups")
    flash_time: float | None = quantity(None, "s", 1e-3, 60, "longest flash that is fired")
    backlight_leds: Bank = table(Bank(vf=3.1, at=0.02, resistance=12), assumed=_LED_KEYS)
    flash_leds: Bank = table(Bank(vf=3.3, at=0.1, resistance=3), assumed=_LED_KEYS)
    model: Model = table(Model())

    @property
    def banks(self) -> dict[str, Bank]:
        return {"backlight": self.backlight_leds, "flash": self.flash_leds}

    @property
    def operating_current(self) -> float:
        """A line through the datasheet's figures at 3.6 and 4.2 V; level below them (assumed)."""
        above = max(0, self.vbat - OPERATING_CURRENT_VBAT)
        return self.model.i_running + self.model.i_running_slope * above

    def logic_inputs(self) -> dict[str, LogicInput]:
        return dict.fromkeys(("sda", "scl"), LogicInput(rail=self.v_pullup or LOGIC_VOLTS))

    def on_time(self, high: Mapping[str, float]) -> float:
        """Only its registers light the LEDs."""
        return 0.0

    def ratings(self, fault: str = "none") -> list[Rating]:
        ratings = []
        if volts := self.capacitor.v_max:
            about = (rules.CAPACITOR_VOLTAGE, "capacitor.v_max", "output capacitor's voltage")
            remedy = f"Fit a 6.3 V capacitor or better: an open LED gives up to {OVP[1]:g} V."
            ratings.append(Rating(*about, "V", volts, "v_out", remedy))
        ratings += self.backlight_leds.ratings("backlight", "backlight_led")
        return ratings + self.flash_leds.ratings("flash", "flash_led")

    def caveats(self) -> list[str]:
        if self.current_scale is not None:
            return []
        return [
            "The LEDs may take only a quarter of the current shown: the datasheet gives its scale "
            "once for each LED, which we follow, and once for four together. Measure one LED, "
            f"then set current_scale to 1 or {1 / SINKS:g} in the board file."
        ]

    def _unused(self) -> list[str]:
        unfitted = [
            f"{bank}_leds.{setting.name}"
            for bank, leds in self.banks.items()
            for setting in (() if leds.count else leds.settings())
        ]
        unrated = [
            f"{bank}_leds.pulse_time" for bank, leds in self.banks.items() if not leds.i_pulse
        ]
        return super()._unused() + unfitted + unrated

    @property
    def scale(self) -> float:
        """Until it is measured, the reading of the datasheet that cannot burn an LED."""
        return self.current_scale or 1.0

    @property
    def backlight_full_scale(self) -> float:
        """Per pin, at code 31."""
        return self.scale * self.model.backlight_ratio * self.model.v_ref / self.r_backlight

    @property
    def flash_full_scale(self) -> float:
        """Per pin, at code 127."""
        return self.scale * self.model.flash_ratio * self.model.v_ref / self.r_flash
