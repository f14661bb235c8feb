"""The file of readings: one table for each measurement."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from host_sim.board import read_toml
from host_sim.values import InputError, Key, format_quantity, unknown

from ..part_kit.bringup.trial import UNPOWERED, Condition
from . import meter
from .light import Light, Reading

MAX_BYTES, MAX_TABLES = 100_000, 200
# Readings of `sim` that say nothing about the parts.
_UNUSED = (
    "settling_time", "headroom", "flicker_percent", "flicker_frequency", "flicker_class",
    "battery_life",
)  # fmt: skip
_OVER_RANGE = re.compile(r"(?i)\s*(0\.?l|o\.?l\.?|open)\s*")
_NUMBER = re.compile(r"\s*[+-]?(\d*)(?:[.,](\d+))?\s*[^\d\s.,eE]*[^\d]*")
_UNLIKELY_AMPERES = 4


@dataclass
class Readings:
    by_chip: dict[str, list[Reading]] = field(default_factory=dict)
    notes: dict[tuple[str, str], None] = field(default_factory=dict)  # chip and sentence, in order


def load_readings(path: Path, lights: Mapping[str, Light]) -> Readings:
    try:
        data = read_toml(path, MAX_BYTES)
        for key in data.keys() - {"readings"}:
            raise InputError(unknown("key", key, ["readings"]))
        tables = data.get("readings")
        if not (tables and isinstance(tables, list) and all(isinstance(t, dict) for t in tables)):
            raise InputError(
                "expected a table [[readings]], with two brackets, for each measurement"
            )
        if len(tables) > MAX_TABLES:
            raise InputError(f"it may have at most {MAX_TABLES} tables")
        found = Readings()
        for number, table in enumerate(tables, 1):
            try:
                _add(found, dict(table), lights)
            except InputError as error:
                raise InputError(f"table {number}: {error}") from None
        if not found.by_chip:
            raise InputError('it has no measured value, such as led_current = "19.2 mA"')
        return found
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_value(key: Key, value: object) -> float:
    """A meter shows OL for a resistance or a diode that is past its range."""
    if isinstance(value, str) and _OVER_RANGE.fullmatch(value) and key.low == 0:
        return key.high
    number = float(key.read(value))
    if key.unit == "A" and number >= _UNLIKELY_AMPERES and not str(value).strip()[-1].isalpha():
        raise InputError(f'write the unit, as in "{number:g} mA" or "{number:g} A"')
    return number


def as_toml(light: Light, readings: Sequence[Reading]) -> str:
    return "".join(f"{line}\n" for reading in readings for line in _lines(light, reading))


def _lines(light: Light, reading: Reading) -> Iterator[str]:
    condition = reading.condition
    yield from ("[[readings]]", f"chip = {json.dumps(light.name, ensure_ascii=False)}")
    if condition.powered:
        yield from (
            f"{key} = {getattr(condition, key)}" for key in light.family.top_levels(light.spec)
        )
        yield f'supply = "{format_quantity(condition.supply, "V")}"'
    for key, value in reading.values.items():
        yield f'{key} = "{format_quantity(value, light.quantities[key].key.unit)}"'
    yield ""


def _add(found: Readings, table: dict[str, object], lights: Mapping[str, Light]) -> None:
    if "chip" not in table and len(lights) > 1:
        raise InputError(f"chip: missing. Valid: {', '.join(lights)}")
    name = table.pop("chip", next(iter(lights)))
    if not isinstance(name, str) or name not in lights:
        raise InputError(unknown("chip", name, lights))
    light = lights[name]
    tops = light.family.top_levels(light.spec)
    keys = {key: Key(key, "", 0, top, int) for key, top in tops.items()} | {"supply": meter.SUPPLY}
    keys |= {key: quantity.key for key, quantity in light.quantities.items()}
    values, digits = {}, {}
    for key, given in table.items():
        if key in _UNUSED:
            found.notes[name, f"{key} says nothing about the parts, and was not used."] = None
            continue
        if key not in keys:
            raise InputError(unknown("key", key, ["chip", *keys]))
        try:
            values[key] = read_value(keys[key], given)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
        if key in light.quantities:
            digit = _last_digit(given, values[key])
            digits[key] = digit if digit <= light.quantities[key].coarsest else 0.0

    checks = {key: values.pop(key) for key in light.family.CHECKS if key in values}
    levels = {key: int(values.pop(key)) for key in tops if key in values}
    supply = values.pop("supply", None)
    readings = [Reading(UNPOWERED, checks, digits)] * bool(checks)
    if values:
        if not levels:
            levels = {"level": tops["level"]}
            found.notes[name, f"A table has no level, so it is taken at {tops['level']}."] = None
        condition = Condition(
            light.spec.supply if supply is None else supply,
            levels.get("level", 0),
            levels.get("flash_level", 0),
            charged=True,  # nothing says that the board was not lit a moment before
            detailed=bool(values.keys() & meter.DETAILED.keys()),
        )
        readings.append(Reading(condition, values, digits, supply is not None))
    if readings:
        found.by_chip.setdefault(name, []).extend(readings)


def _last_digit(given: object, value: float) -> float:
    """What the last digit of a text such as "19.2 mA" is worth."""
    match = _NUMBER.fullmatch(given) if isinstance(given, str) else None
    counts = int(f"0{match[1]}{match[2] or ''}") if match else 0
    return abs(value) / counts if counts else 0.0
