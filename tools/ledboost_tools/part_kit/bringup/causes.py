"""What can be wrong with a board, as a change to its simulated circuit."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter

from host_sim import rules
from host_sim.chips import ChipSpec
from host_sim.power import Led, LedString
from host_sim.rules import Rule

from ...terminal.layout import show
from ..limits.variation import Values, between
from .trial import HIDDEN

# A slip of one decade, and a little more. Below the least, a part is taken to be the right one.
_WRONG_RESISTOR, _WRONG_INDUCTOR = (1.07, 12.0), (1.4, 12.0)
_OTHER_LEDS = 1.45
_EXTRA_AMPS = (1e-4, 0.5)
_MOST_SHORTED = 3


@dataclass(frozen=True)
class Size:
    """A value that a cause leaves open, which is then found from the readings."""

    key: str
    low: float
    high: float
    unit: str


@dataclass(frozen=True)
class Cause:
    rule: Rule
    message: str  # what is wrong, and what to do. "{size}" stands for the size that was found
    fault: str = "none"
    changes: Values = field(default_factory=dict)
    size: Size | None = None
    part: str = ""  # sets it apart from the other causes with its rule
    weight: float = 1.0  # how often it is met, beside the others; assumed
    other_part: bool = False  # nothing is broken: the board file is what needs mending
    # A reading and the way in which it must be wrong, +1 or -1. It spares costly simulations.
    symptom: tuple[str, int] | None = None


def fault(rule: Rule, message: str, weight: float = 1.0) -> Cause:
    """One that the family simulates under the rule's own name."""
    return Cause(rule, message, fault=str(rule), weight=weight)


def sizes(spec: ChipSpec, key: str, least: float, most: float) -> Iterator[Size]:
    """From `least` to `most` times smaller than the file's value, and then larger."""
    value = float(attrgetter(key)(spec))
    for low, high in ((value / most, value / least), (value * least, value * most)):
        valid = between(spec, key, low, high)
        low, high = max(low, valid.low), min(high, valid.high)
        if 0 < low < high:
            yield Size(key, low, high, valid.unit)


def wrong_resistor(spec: ChipSpec, key: str, reference: str) -> Iterator[Cause]:
    wanted = show(attrgetter(key)(spec), "ohm")
    message = (
        f"The resistor {{{reference}}} seems to be about {{size}}, where {key} is {wanted}. "
        "Measure it with the power off."
    )
    for size in sizes(spec, key, *_WRONG_RESISTOR):
        yield Cause(rules.WRONG_RESISTOR, message, size=size, part=key)


def missing_resistor(spec: ChipSpec, key: str, reference: str) -> Cause:
    message = f"The resistor {{{reference}}} is missing or not soldered. Measure it, power off."
    most = between(spec, key, 0, float("inf")).high
    return Cause(rules.WRONG_RESISTOR, message, changes={key: most}, part=key, weight=0.5)


def wrong_inductor(spec: ChipSpec, henries: float) -> Iterator[Cause]:
    message = (
        f"The inductor {{L1}} acts like {{size}}, where the file has {show(henries, 'H')}. "
        "Read its marking, or measure it out of the circuit."
    )
    for size in sizes(spec, "inductor.value", *_WRONG_INDUCTOR):
        yield Cause(rules.WRONG_INDUCTOR, message, size=size, weight=0.7)


def saturating_inductor(least: float, peak: float) -> Cause:
    message = (
        "The inductor {L1} saturates at about {size}, and the converter takes it up to "
        f"{show(peak, 'A', 2)}. Fit one whose saturation current is above that."
    )
    size = Size(f"{HIDDEN}i_sat", least, peak, "A")
    return Cause(rules.SATURATING_INDUCTOR, message, size=size, symptom=("led_current", -1))


def other_leds(spec: ChipSpec, table: str) -> Iterator[Cause]:
    led: Led = getattr(spec, table)
    message = (
        f"The LEDs' forward voltage is about {{size}} at {show(led.at, 'A')}, where {table}.vf is "
        f"{show(led.vf, 'V')}. If they are the LEDs that you want, correct the board file."
    )
    for size in sizes(spec, f"{table}.vf", 1 + spec.tolerance.led_vf, _OTHER_LEDS):
        yield Cause(rules.OTHER_LEDS, message, size=size, part=table, other_part=True)


def of_strings(spec: ChipSpec, leds: LedString, fewest: int = 1) -> Iterator[Cause]:
    """`fewest` is the least number in series that can be simulated."""
    yield fault(
        rules.OPEN_LED,
        "The LED string is open: an LED is broken, reversed or not soldered, or the string is "
        "unplugged. Test each LED with the power off.",
        weight=2,
    )
    yield fault(rules.SHORT_LED, "One LED is shorted or bridged. Look for the one that is dark.")
    for count in range(2, min(_MOST_SHORTED, leds.series - fewest) + 1):
        message = f"{count} LEDs are shorted, bridged or left out. Count those that light."
        yield Cause(
            rules.SHORT_LED, message, changes={"leds.series": leds.series - count}, weight=0.2
        )
    yield Cause(
        rules.EXTRA_LED,
        f"The string has one LED more than the {leds.series} of leds.series. Count them.",
        changes={"leds.series": leds.series + 1},
        weight=0.4,
    )
    if leds.parallel > 1:
        yield fault(
            rules.ONE_STRING_OPEN,
            f"One of the {leds.parallel} strings is open, and the others carry its current. "
            "Look for the dark one at the lowest level, and go no higher.",
        )
    yield from other_leds(spec, "leds")


def of_rectifier() -> Iterator[Cause]:
    yield fault(
        rules.REVERSED_DIODE,
        "The diode {D1} is reversed. Its cathode, the end with the band, goes to the output. "
        "Test it both ways with the power off.",
        weight=2,
    )
    yield fault(
        rules.SHORTED_DIODE,
        "The diode {D1} is shorted or bridged. Test it with the power off.",
        weight=0.5,
    )


def of_any_board() -> Iterator[Cause]:
    yield fault(
        rules.OUTPUT_SHORT,
        "The output is shorted to ground. Look for a solder bridge, a cracked capacitor or a "
        "reversed part across it.",
    )
    yield fault(
        rules.SUPPLY_SHORT,
        "The supply is shorted to ground. Look for a solder bridge, a cracked capacitor or a chip "
        "that is turned round.",
    )
    yield Cause(
        rules.EXTRA_LOAD,
        "Something else draws about {size} from the supply, at every level. Take the MCU and any "
        "other load off it, or look for a part that is warm.",
        size=Size(f"{HIDDEN}load", *_EXTRA_AMPS, "A"),
        symptom=("supply_current", +1),
    )
