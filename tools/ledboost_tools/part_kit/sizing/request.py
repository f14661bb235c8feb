"""What a design is asked for. Each chip family adds its own options."""

import dataclasses
import math
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from host_sim.board import find_platform
from host_sim.chips import RESISTOR_SERIES
from host_sim.circuit import checked
from host_sim.power import Led
from host_sim.values import (
    BoardError,
    InputError,
    Key,
    Table,
    format_quantity,
    quantity,
    text,
    unknown,
    whole,
)

REQUIRED = ("supply", "leds", "vf", "current")
SERIES = RESISTOR_SERIES
_SUPPLY = Key("supply", "V", 0.1, 1000)
_ROOM = 25.0
_COMMA = re.compile(r"\s*(-?\d{1,4}),(\d{1,4})\D*")
# Of the forward voltage, the part that the slope resistance takes in a usual white LED.
_SLOPE_SHARE = 0.08


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


@dataclass(frozen=True, kw_only=True)
class Request(Table):
    # Options that are worth offering for an impossible request, even if they were not given.
    LEVERS: ClassVar[tuple[str, ...]] = ()

    supply: tuple[float, float]
    leds: int = whole(1, 1, 200, "LEDs in each string; on an NCP5608, backlight LEDs or 0")
    vf: float = quantity(3.2, "V", 0.5, 100, "forward voltage of one LED at --current and 25 C")
    current: float = quantity(0.02, "A", 1e-5, 5, "mean current through each LED when fully on")
    led_resistance: float | None = quantity(
        None, "ohm", 0.01, 1e3, "slope resistance of one LED (assumed: 0.08 x vf / current)"
    )
    led_spice: str | None = text("the LED's SPICE .model line, in place of --vf")
    ambient: float = quantity(_ROOM, "C", -60, 200, "air temperature, or lowest:highest")
    ambient_min: float | None = quantity(None, "C", -60, 200, "lowest air temperature")
    ambient_max: float | None = quantity(None, "C", -60, 200, "highest air temperature")
    series: str = "E96"
    platform: str = "pico"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.led_spice is not None:
            object.__setattr__(self, "vf", modelled_vf("led_spice", self.led_spice, self.current))

    @classmethod
    def required(cls, values: Mapping[str, Any]) -> tuple[str, ...]:
        """The options that must stand beside these."""
        return tuple(name for name in REQUIRED if name != "vf" or not values.get("led_spice"))

    @classmethod
    def keys(cls) -> dict[str, Key]:
        return {f.name: f.metadata["key"] for f in dataclasses.fields(cls) if f.metadata}

    @classmethod
    def read(
        cls,
        part: str,
        supplies: tuple[float, float],
        supply: object,
        series: str,
        platform: str,
        **values: Any,
    ) -> Self:
        """`supplies` is the chip's own range. Errors name the command line's flags."""
        keys = cls.keys()
        read: dict[str, Any] = {}
        air = keys["ambient"]
        coldest, hottest = _read_range(
            "ambient", values.pop("ambient", _ROOM), air, (air.low, air.high), "-10:60"
        )
        read["ambient"] = min(hottest, max(coldest, _ROOM))
        if coldest < hottest:
            read |= {"ambient_min": coldest, "ambient_max": hottest}
        for name, value in values.items():
            if name not in keys:
                raise InputError(f"{part}: {unknown('option', flag_of(name), map(flag_of, keys))}")
            try:
                read[name] = _printable(keys[name].read(value))
            except InputError as error:
                raise InputError(f"{flag_of(name)}: {error}") from None
        if missing := [flag_of(n) for n in cls.required(read) if n not in {"supply", *read}]:
            raise InputError(f"{part}: the design needs {' and '.join(missing)}")
        for name in ("vf", "led_resistance"):
            if name in read and "led_spice" in read:
                raise InputError(f"{flag_of(name)}: leave it out, since --led-spice gives it")
        if str(series).upper() not in SERIES:
            raise InputError(f"--series: {unknown('series', series, SERIES)}")
        try:
            platform = find_platform(platform)
        except InputError as error:
            raise InputError(f"--platform: {error}") from None
        if read.get("ambient_min", -math.inf) > read.get("ambient_max", math.inf):
            raise InputError("--ambient-min: must not be above --ambient-max")
        ends = _read_range("supply", supply, _SUPPLY, supplies, "3:4.2")
        return cls(supply=ends, series=series.upper(), platform=platform, **read)

    @property
    def ambients(self) -> tuple[float, float]:
        """An end that is not given takes in room temperature, where every board is first tried."""
        given = (self.ambient_min, self.ambient_max)
        ends = [self.ambient, *(_ROOM if end is None else end for end in given)]
        return min(ends), max(ends)

    @property
    def wanted_current(self) -> float:
        """Through each of the LEDs that the design is for."""
        return self.current

    @property
    def mid_supply(self) -> float:
        return sum(self.supply) / 2

    def flags(self, names: Mapping[str, Any]) -> str:
        """These values as they are typed on the command line."""
        words = []
        for name, value in names.items():
            if name == "supply":
                typed = ":".join(f"{volts:g}" for volts in sorted(set(value)))
            elif isinstance(value, str | bool):
                typed = shlex.quote(value) if isinstance(value, str) else ""
            else:
                typed = format_quantity(value, self.keys()[name].unit, 6).replace(" ", "")
            joint = "=" if typed.startswith("-") else " "
            words.append(f"{flag_of(name)}{joint}{typed}".strip())
        return " ".join(words)

    def given(self) -> dict[str, Any]:
        """The required values, and the options that are not at their defaults."""
        defaults = {field.name: field.default for field in dataclasses.fields(self)}
        values = {name: getattr(self, name) for name in defaults}
        needed = self.required(values)
        return {
            name: value
            for name, value in values.items()
            if (name in needed if name in REQUIRED else value != defaults[name])
        }


@dataclass(frozen=True, kw_only=True)
class StringRequest(Request):
    parallel: int = whole(1, 1, 64, "strings side by side, each carrying --current")

    @property
    def total_current(self) -> float:
        return self.current * self.parallel


def usual_slope(vf: float, current: float) -> float:
    """An LED's slope resistance, where nobody has given it."""
    return min(1e3, max(0.01, float(f"{_SLOPE_SHARE * vf / current:.3g}")))


def modelled_vf(option: str, spice: str, current: float) -> float:
    try:
        return Led(spice=spice, at=current).vf
    except BoardError as error:
        raise InputError(f"{flag_of(option)}: {str(error).removeprefix('spice: ')}") from None


def _printable(value: Any) -> Any:
    """Text goes into the board file and onto the terminal."""
    if not isinstance(value, str):
        return value
    return "".join(c if c.isprintable() or c == "\n" else " " for c in value)


def _read_range(
    name: str, value: object, key: Key, workable: tuple[float, float], example: str
) -> tuple[float, float]:
    flag = flag_of(name)
    _refuse_comma(flag, value, *workable)
    ends = value.split(":") if isinstance(value, str) else value
    ends = ends if isinstance(ends, list | tuple) else [ends]
    what = "voltage" if key.unit == "V" else "temperature"
    if len(ends) not in (1, 2):
        raise InputError(f"{flag}: give one {what}, or the lowest and the highest, as in {example}")
    try:
        low, high = (checked(flag, end, key) for end in (ends[0], ends[-1]))
    except InputError as error:
        raise InputError(f"{error}. Write a range as {example}") from None
    if low > high:
        raise InputError(f"{flag}: give the lowest {what} first, as in {high:g}:{low:g}")
    return low, high


def _refuse_comma(flag: str, value: object, low: float, high: float) -> None:
    """22,26 may be a decimal or a range. 4,2 is no range, and nor is 3,7 for a chip of 6 V."""
    match = _COMMA.fullmatch(value) if isinstance(value, str) else None
    if not match or match[2].startswith("0"):
        return
    first, second = match.groups()
    only_a_decimal = low <= float(f"{first}.{second}") <= high < int(second)
    if int(first) < int(second) and not only_a_decimal:
        raise InputError(
            f"{flag}: the comma in {value!r} is ambiguous: write {first}:{second} for a range, or "
            f"{first}.{second} for one value"
        )
