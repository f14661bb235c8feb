"""Checking parts against the ratings that the board file gives. `sim` watches the same list."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from host_sim import rules
from host_sim.power import Rating

from .finding import Finding, Measure

_UNRATED_LEDS = "The limit is assumed, since leds.i_max does not give the LEDs' rating."


def rated(ratings: Iterable[Rating], stresses: Mapping[str, float]) -> Iterator[Finding]:
    """`stresses` has a value for each `Rating.stress`."""
    for rating in ratings:
        stress = Measure(rating.rule, rating.what, stresses[rating.stress], rating.unit)
        key, effect = rating.key, f"The rating is {rating.key}."
        if rating.rule == rules.LED_CURRENT and not key.endswith(".i_max"):
            key, effect = "leds.i_max", _UNRATED_LEDS
        yield replace(stress.at_most(rating.limit, effect, "rating"), rating_key=key)
