"""The units that keys are measured in, and what a suffix such as "mA" may mean for each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    measures: str
    spellings: tuple[str, ...]  # in lower case and without spaces
    example: str = ""
    symbol: str | None = None  # as printed, where that is not the unit's own name
    reaches_mega: bool = False  # otherwise a capital M can only be meant as milli


def _per_degree(top: str) -> tuple[str, ...]:
    return tuple(f"{top}/{degree}" for degree in ("c", "°c", "degc", "k"))


_CELSIUS = ("c", "°c", "oc", "degc", "°", "celsius", "degreesc", "degreescelsius")
UNITS = {
    "V": Unit("a voltage", ("v", "volt", "volts", "vdc", "voltsdc"), "3.6 V"),
    "A": Unit("a current", ("a", "amp", "amps", "ampere", "amperes", "adc"), "20 mA"),
    "ohm": Unit("a resistance", ("ohm", "ohms", "ω", "r"), "4k7", reaches_mega=True),
    "H": Unit("an inductance", ("h", "henry", "henrys", "henries"), "22 uH"),
    "F": Unit("a capacitance", ("f", "farad", "farads"), "2.2 uF"),
    "s": Unit("a time", ("s", "sec", "secs", "second", "seconds"), "5 ms"),
    "Hz": Unit(
        "a frequency",
        ("hz", "hertz", "s/s", "sa/s", "sps", "samples/s"),
        "200 kHz",
        reaches_mega=True,
    ),
    "W": Unit("a power", ("w", "watt", "watts"), "250 mW"),
    "J": Unit("an energy", ("j", "joule", "joules")),
    "C": Unit("a temperature", _CELSIUS, "25 C"),
    "K": Unit("a difference in temperature", ("k", "kelvin", *_CELSIUS), "30 C", symbol="C"),
    "coulomb": Unit("a charge", ("c", "coulomb", "coulombs"), "20 nC", symbol="C"),
    "Ah": Unit("a battery's capacity", ("ah", "ahr", "amphour", "amphours"), "1200 mAh"),
    "C/W": Unit("a thermal resistance", ("c/w", "°c/w", "degc/w", "k/w")),
    "V/C": Unit("a voltage for each degree", _per_degree("v"), "-3 mV/C"),
    "A/V": Unit("a transconductance", ("a/v", "s", "siemens", "mho")),
    "A/s": Unit("a slope", ("a/s",), reaches_mega=True),
    "": Unit("a plain number", (), reaches_mega=True),
}
_PREFIXES = {
    **dict.fromkeys(("p", "pico"), -12),
    **dict.fromkeys(("n", "nano"), -9),
    **dict.fromkeys(("u", "μ", "micro"), -6),
    "milli": -3,
    "": 0,
    **dict.fromkeys(("k", "kilo", "kil"), 3),
    **dict.fromkeys(("meg", "mega"), 6),
    **dict.fromkeys(("g", "giga"), 9),
}
_LONG_TIMES = {
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("d", "day", "days"), 86_400),
    **dict.fromkeys(("w", "wk", "week", "weeks"), 7 * 86_400),
}
_FAHRENHEIT = ("f", "°f", "degf", "fahrenheit", "degreesf", "degreesfahrenheit")


@dataclass(frozen=True)
class Meaning:
    """A number with this suffix stands for (number x 10^power + offset) x scale."""

    power: int = 0
    scale: float = 1.0
    offset: float = 0.0
    last_resort: bool = False  # taken only if the other meaning is outside the valid range


def unit_of(name: str) -> Unit:
    return UNITS.get(name) or Unit(f"a quantity in {name}", (name.lower(),), reaches_mega=True)


def meanings(suffix: str, unit: str) -> list[Meaning]:
    """All that a suffix can mean for a key in `unit`: usually one thing, or nothing."""
    folded = suffix.lower()
    if unit == "s" and folded in _LONG_TIMES:
        return [Meaning(scale=_LONG_TIMES[folded])]
    if unit == "s" and folded == "m":
        return [Meaning(power=-3), Meaning(scale=60)]
    if unit == "" and folded in ("%", "percent", "pct"):
        return [Meaning(power=-2)]
    if unit == "" and folded == "ppm":
        return [Meaning(power=-6)]
    if unit == "C" and folded in _FAHRENHEIT:
        return [Meaning(offset=-32, scale=5 / 9)]
    if unit == "K" and folded in _FAHRENHEIT:
        return [Meaning(scale=5 / 9)]
    if unit == "C" and folded in ("k", "kelvin"):
        return [Meaning(offset=-273.15)]
    if unit == "F" and (suffix == "MF" or folded == "mfd"):  # old markings for microfarads
        return [Meaning(power=-3), Meaning(power=-6)]
    for spelling in (*unit_of(unit).spellings, ""):
        if folded.endswith(spelling):
            prefix = folded[: len(folded) - len(spelling)]
            if prefix == "m":
                return _milli_or_mega(suffix, unit)
            if prefix in _PREFIXES:
                return [Meaning(power=_PREFIXES[prefix])]
    return []


def _milli_or_mega(suffix: str, unit: str) -> list[Meaning]:
    """The one prefix whose case matters. Text that is all in one case says little about it."""
    milli, mega = Meaning(power=-3), Meaning(power=6)
    if not unit_of(unit).reaches_mega:
        return [milli]
    if unit == "Hz" and suffix not in ("m", "mHz"):
        return [mega]
    if suffix.startswith("MOHM"):
        return [milli, mega]
    if suffix.startswith("mohm"):
        return [milli, Meaning(power=6, last_resort=True)]
    return [mega if suffix[0] == "M" else milli]
