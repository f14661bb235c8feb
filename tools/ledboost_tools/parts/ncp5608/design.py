"""Choosing the NCP5608's two resistors, by the datasheet's design procedure."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from host_sim import rules
from host_sim.chips.ncp5608 import SINKS, Spec, operating_point
from host_sim.values import InputError, quantity, text, whole
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.sizing import request as requests
from ...part_kit.sizing.choices import Blocked, Draft, obstacles
from ...part_kit.sizing.firmware import Program
from .limits import C_OUT, HIGH_OF_VCC, IREF, PER_PIN, VBAT, working_volts
from .tolerances import OVP, TOP_LEVEL, drive, fitted

SUPPLY = VBAT
PINS = ("sda", "scl")
_FLASH_SECONDS = 0.05
_OF_THE_FLASH = ("flash_leds", "flash_vf", "flash_spice", "flash_current")
_SECOND_BANK = "(The flash bank takes 4 more LEDs, at up to 100 mA: see --flash-current.)"


@dataclass(frozen=True, kw_only=True)
class Request(requests.Request):
    LEVERS = ("flash_leds",)

    leds: int = whole(0, 0, 200, "backlight LEDs")
    flash_leds: int = whole(SINKS, 0, SINKS, "flash LEDs; 0 for none")
    flash_vf: float | None = quantity(
        None, "V", 0.5, 100, "forward voltage of one flash LED (assumed: 3.3 V)"
    )
    flash_spice: str | None = text("the flash LED's SPICE .model line, in place of --flash-vf")
    flash_current: float = quantity(0.1, "A", 1e-5, 5, "through each flash LED at level 127")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.leds and not self.flash_leds:
            raise InputError("--leds and --flash-leds are both 0, which leaves nothing to design")
        if self.flash_spice is not None:
            if self.flash_vf is not None:
                raise InputError("--flash-vf: leave it out, since --flash-spice gives it")
            requests.modelled_vf("flash_spice", self.flash_spice, self.flash_current)

    @classmethod
    def required(cls, values: Mapping[str, Any]) -> tuple[str, ...]:
        """A flash alone is asked for by its own options, with --leds 0 or no backlight options."""
        of_the_flash = any(name in values for name in _OF_THE_FLASH)
        if values.get("leds") == 0 and not of_the_flash:
            raise InputError(
                f"--leds: 0 is outside the valid range, 1 to {SINKS}, unless --flash-current asks "
                "for a flash alone"
            )
        no_backlight = values.get("leds") == 0 or not {"leds", "vf", "current"} & set(values)
        return ("supply",) if of_the_flash and no_backlight else super().required(values)

    def given(self) -> dict[str, Any]:
        return super().given() | ({} if self.leds else {"flash_current": self.flash_current})

    @property
    def wanted_current(self) -> float:
        return self.current if self.leds else self.flash_current


EXAMPLE = Request(supply=(3.0, 4.2), leds=4, vf=3.1, current=0.02)


@dataclass(frozen=True)
class _Load:
    """What one bank is to drive."""

    bank: str
    count: int
    current: float  # through each LED
    ratio: float  # of a pin's full scale to the reference current

    @property
    def pins_each(self) -> int:
        """A spare pin wastes its current, so pins are joined as far as the least Iref allows."""
        most = SINKS // self.count if 0 < self.count <= SINKS else 1
        return max(1, min(most, int(self.current / (IREF[0] * self.ratio) + 1e-9)))

    @property
    def per_pin(self) -> float:
        return self.current / self.pins_each


def supply_window(request: Request) -> tuple[float, float]:
    return VBAT


def choose_values(draft: Draft[Spec], request: Request) -> Iterable[str]:
    model = draft.spec.model
    backlight_amps = request.current if request.leds else EXAMPLE.current
    backlight = _Load("backlight", request.leds, backlight_amps, model.backlight_ratio)
    flash = _Load("flash", request.flash_leds, request.flash_current, model.flash_ratio)
    if reasons := obstacles(_within_the_sinks(backlight, flash)):
        too_much = backlight.count > SINKS or backlight.per_pin > PER_PIN["backlight"]
        raise Blocked(*reasons, *[_SECOND_BANK] * too_much)
    for load in (backlight, flash):
        volts = model.v_ref * load.ratio
        ideal, smallest = volts / load.per_pin, volts / PER_PIN[load.bank]
        draft.resistor(f"r_{load.bank}", ideal, smallest, model.v_ref / IREF[0], within=0.015)
    _set_leds(draft, backlight, request.vf, request.led_resistance, request.led_spice)
    _set_leds(draft, flash, request.flash_vf or draft.spec.flash_leds.vf, None, request.flash_spice)
    if not request.flash_vf:
        draft.assumed.append("flash_leds.vf")
    draft.set_ceramic(C_OUT, working_volts(draft.spec), OVP[1])
    if HIGH_OF_VCC * request.supply[1] > LOGIC_VOLTS:
        draft.set({"level_shifter": True})
    return ()


def _set_leds(
    draft: Draft[Spec], load: _Load, vf: float, slope: float | None, spice: str | None
) -> None:
    table = f"{load.bank}_leds"
    draft.set({f"{table}.count": load.count})
    if load.pins_each > 1:
        draft.set({f"{table}.pins_each": load.pins_each})
    if load.count:
        draft.set_leds(table, vf, load.current, slope, spice=spice)


def _within_the_sinks(backlight: _Load, flash: _Load) -> Iterator[Finding]:
    about = "the number of backlight LEDs, each on a pin of its own,"
    yield Measure("leds", about, backlight.count, "").at_most(SINKS, "")
    for load in (backlight, flash):
        bank, pins = load.bank, load.pins_each
        joined = f", on {pins} joined pins," * (pins > 1)
        each = Measure(bank, f"the {bank} current per LED{joined}", load.current, "A")
        yield each.at_most(pins * PER_PIN[bank], "")
        reference = Measure(bank, f"the {bank} reference current", load.per_pin / load.ratio, "A")
        yield reference.at_least(IREF[0], "")


def protect(draft: Draft[Spec], request: Request) -> None:
    """The chip protects itself."""


def asked(request: Request) -> set[str]:
    return set()


def tolerable(finding: Finding) -> bool:
    """A flash is short, and may have the backlight dimmed for it, so these only warn."""
    of_the_flash = "flash" in (finding.safe_setting or "")
    hot_or_much = finding.rule in (
        rules.TOTAL_CURRENT,
        rules.DISSIPATION,
        rules.JUNCTION_TEMPERATURE,
    )
    return of_the_flash and (hot_or_much or finding.about == "steady current in a flash LED")


def led_current(spec: Spec, request: Request) -> float:
    bank = fitted(spec)[0]
    return operating_point(spec, drive(spec, **{bank: TOP_LEVEL[bank]}), "none").brightest[bank]


def program(spec: Spec, request: Request) -> Program:
    options = {
        "r_backlight": round(spec.r_backlight),
        "r_flash": round(spec.r_flash),
        "leds": max(SINKS - 1, spec.backlight_leds.pins_used),
    }
    if request.leds:
        statements = ["chip.backlight.level = 31  # the level that the resistor was chosen for"]
        return Program(options, statements, 0.1)
    statements = [f"chip.flash.fire({_FLASH_SECONDS})  # the chip has no timer, so fire() ends it"]
    return Program(options, statements, 0.2, purpose="Fires one flash, at {current} in each LED.")
