"""Strings of LEDs side by side: the one with the lowest voltage takes more than its share."""

from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.power import LedString

from ...terminal.layout import show
from .finding import Finding, Measure

ONE_OPEN = "The chip cannot tell that a string has opened, and drives its share through the rest."
MOST_EXCESS = 0.15  # our own advice: no datasheet gives one


def worst_string(leds: LedString, total: float, spread: float) -> float:
    """The current in a string whose LEDs are the fraction `spread` below those of the others."""
    others, share = leds.parallel - 1, total / leds.parallel
    slope = leds.series * leds.tangent(share).resistance + leds.ballast
    return min(total, share + leds.series * leds.vf * spread / slope * others / leds.parallel)


def with_one_open(leds: LedString, total: float, spread: float) -> float:
    """The same when another string has opened, and the chip drives `total` through the rest."""
    return worst_string(leds.surviving("one-string-open"), total, spread)


def ballast_watts(leds: LedString, total: float, fault: str) -> float:
    """In the resistor of each string that the fault leaves."""
    return leds.ballast * (total / leds.surviving(fault).parallel) ** 2


def ballast_for(leds: LedString, total: float, spread: float, excess: float = 0.1) -> float:
    """The resistor in each string that keeps the worst one within `excess` of its share."""
    share = total / leds.parallel
    slope = leds.series * leds.vf * spread * (1 - 1 / leds.parallel) / (excess * share)
    return max(0.0, slope - leds.series * leds.tangent(share).resistance)


def balance(leds: LedString, total: float, spread: float) -> Iterator[Finding]:
    """Nothing for a single string, or a dark one."""
    if leds.parallel == 1 or total < 1e-6:
        return
    worst, keys = worst_string(leds, total, spread), ("leds.resistance",)
    effect = f"A string that is {100 * spread:g} % low in voltage takes {show(worst, 'A', 3)}."
    excess = worst * leds.parallel / total - 1
    yield Measure(rules.STRING_BALANCE, "worst string above its share", excess, "%", keys).at_most(
        MOST_EXCESS, effect, "advice"
    )
    if most := leds.i_max or leds.model.i_max:
        current = Measure(rules.LED_CURRENT, "current in the worst string", worst, "A", keys)
        yield replace(current.at_most(most, effect, "advice"), rating_key="leds.i_max")


def open_string_note(leds: LedString, total: float) -> Iterator[str]:
    if leds.parallel > 1:
        yield (
            "The chip cannot tell that one string has opened: each of the rest may then take "
            f"{show(total / (leds.parallel - 1), 'A', 3)} for ever, and its LEDs must stand that."
        )
