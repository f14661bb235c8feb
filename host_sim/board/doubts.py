"""Values in a board file that can be read, but are probably not what was meant."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from ..chips import ChipSpec
from ..power.led import UNLIKELY_AMPERES
from ..power.modelled import Modelled

_BARE = re.compile(r"\s*[\d.]+(e[+-]?\d+)?\s*", re.IGNORECASE)
# From here up, a rating that has no unit is more likely in thousandths. All are assumed.
_USUAL_MOST = {"A": 40, "W": 20}
_MOSFET_MOST = 250


def doubtful_values(spec: ChipSpec, table: Mapping[str, Any]) -> Iterator[str]:
    """A sentence for each. `table` is the chip's table as the file gives it."""
    for setting in spec.settings():
        name, unit = setting.name, setting.key.unit
        if not _is_bare(table, name):
            continue
        if unit in _USUAL_MOST and setting.value >= _usual_most(name, unit):
            number = f"{setting.value:g}"
            yield (
                f"{name} = {number} has no unit, so it is read as {number} {unit}. "
                f'"{number} m{unit}" was probably meant. Write the unit.'
            )
    for field in fields(spec):
        if isinstance(part := getattr(spec, field.name), Modelled):
            yield from (f"{field.name}.spice: {doubt}" for doubt in part.doubts())


def _usual_most(name: str, unit: str) -> float:
    if name.startswith("mosfet."):
        return _MOSFET_MOST
    return UNLIKELY_AMPERES if "leds." in name and unit == "A" else _USUAL_MOST[unit]


def _is_bare(table: Mapping[str, Any], name: str) -> bool:
    value: Any = table
    for key in name.split("."):
        value = value.get(key) if isinstance(value, Mapping) else None
    return isinstance(value, int | float) or bool(isinstance(value, str) and _BARE.fullmatch(value))
