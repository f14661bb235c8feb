"""The order in which an NCP5608 board is safe to power up."""

import math
from collections.abc import Iterator

from host_sim.chips.ncp5608 import Spec, datasheet, operating_point

from ....part_kit.bringup import steps as kit
from ....part_kit.bringup.steps import Plan, Probe, Step
from ....part_kit.bringup.trial import Condition
from ....terminal.layout import show
from ..tolerances import TABLE_RATIO, TOP_LEVEL, drive, fitted
from .levels import milliamperes

_SETTINGS = {"backlight": "level", "flash": "flash_level"}
_NETS = {"backlight": "IREFBK", "flash": "IREFFL"}
_FLASH_SHARE = 0.25  # of its scale, which an LED with no rating is assumed to stand for minutes
_WARMEST = 110.0  # C in the die, during a step that lasts as long as a reading takes


def plan(spec: Spec) -> Plan:
    never = [
        f"Never give it more than {datasheet.VBAT[1]:g} V, and use no battery until it passes.",
        "Never change a resistor for a quarter of its value before a reading has shown that the "
        "chip gives a quarter of its scale: the LEDs could get four times their current.",
        "Never hold the IREF pins at a voltage, or short them to ground.",
    ]
    if spec.flash_leds.count:
        never.insert(
            0,
            "Never leave the flash on above the level of these steps, and never look into it. "
            "The chip has no timer, so it stays lit until it is told otherwise or overheats.",
        )
    prepare = [
        f"Solder a {kit.SHUNT_OHMS:g} ohm, 1 % shunt between VOUT and the LEDs' common anode."
    ]
    return Plan(list(_steps(spec)), never, prepare)


def driver_options(spec: Spec, measured: set[str]) -> dict[str, float]:
    """`spec` is fitted, and `measured` names the settings at which the LEDs' current was read."""
    return {
        f"{bank}_ma": milliamperes(getattr(spec, f"{bank}_full_scale"))
        for bank, setting in _SETTINGS.items()
        if setting in measured
    }


def _steps(spec: Spec) -> Iterator[Step]:
    banks = fitted(spec)
    resistors = [Probe(f"r_{bank}", _NETS[bank], stop_below=0.95) for bank in banks]
    checks = [*kit.no_shorts("VBAT"), *resistors]
    yield Step("No power", probes=checks, setup="Leave the supply off and disconnected.")
    supply = kit.supply_probes("VBAT", datasheet.VBAT[1])
    standby = Condition(spec.vbat)
    first = (
        f"Set the supply to {show(spec.vbat, 'V')}, with a limit of {{limit}}. Then connect it to "
        "{J1} and switch it on."
    )
    yield Step("Standby", standby, supply, first, standby, "The LEDs must be dark.")
    output = Probe("v_out", "VOUT", stop_below=0.5, stop_above=1.1, rating=datasheet.OVP[1])
    lit, limit = [*supply, output, kit.led_probe(None)], "Set the limit to {limit}."
    alike = "All {} LEDs must be equally bright."
    for bank in banks:
        top = _highest_safe_level(spec, bank, spec.vbat)
        titles = {1: "The lowest level", (1 + top) // 2: "A middle level", top: "Full"}
        if bank == "flash":
            titles = {1: "The flash at its lowest", top: "The flash at a level that can stay on"}
        elif top < TOP_LEVEL[bank]:
            titles[top] = "The most that the ratings allow"
        for level, title in titles.items():
            condition = _condition(bank, level, spec.vbat)
            yield Step(title, condition, lit, limit, condition, alike.format(bank) * (level == 1))
    low = max(spec.supply_min or min(kit.FLAT_CELL, spec.vbat), datasheet.VBAT[0])
    high = min(spec.supply_max or spec.vbat, datasheet.VBAT[1])
    if banks and (volts := kit.second_supply(spec.vbat, low, high)):
        level = min(_highest_safe_level(spec, banks[0], each) for each in (volts, spec.vbat))
        other = _condition(banks[0], level, volts)
        setup = f"Set the supply to {show(volts, 'V')}, with a limit of {{limit}}."
        yield Step("Another supply", other, lit, setup, other)


def _condition(bank: str, level: int, volts: float) -> Condition:
    return Condition(volts, flash_level=level) if bank == "flash" else Condition(volts, level)


def _highest_safe_level(spec: Spec, bank: str, volts: float) -> int:
    """That may stay on for as long as a reading takes. The flash is taken at the higher scale."""
    leds, top = spec.banks[bank], TOP_LEVEL[bank]
    if bank == "flash":
        spec = spec.updated({"model": {"flash_ratio": TABLE_RATIO * top}})
        top = round(top * _FLASH_SHARE)
    spec = spec.updated({"vbat": volts})
    most = min(leds.steady_rating or math.inf, 1.001 * datasheet.PIN_LIMIT[bank] * leds.pins_each)
    for level in range(top, 1, -1):
        point = operating_point(spec, drive(spec, **{bank: level}), "none")
        die = spec.ambient + point.heat * spec.model.theta_ja
        if point.brightest[bank] <= most and die <= _WARMEST:
            return level
    return 1
