"""Limits that every chip has, each with its own figures."""

from collections.abc import Iterator

from host_sim import rules
from host_sim.chips import ChipSpec
from host_sim.power import Capacitor

from .finding import Finding, Measure
from .variation import ambient_range, supply_range

RESISTOR_TOLERANCE = 0.01  # NCP5008 note 3, NCP5608 note 7


def supply(
    spec: ChipSpec, low: float, high: float, rating: float | None = None
) -> Iterator[Finding]:
    lowest, highest = (
        Measure(rules.SUPPLY, f"{end} {spec.SUPPLY}", volts, "V")
        for end, volts in zip(("lowest", "highest"), supply_range(spec), strict=True)
    )
    yield lowest.at_least(low)
    yield highest.at_most(high)
    if rating:
        yield highest.at_most(rating, kind="rating")


def ambient(spec: ChipSpec, low: float, high: float) -> Iterator[Finding]:
    coldest, hottest = ambient_range(spec)
    yield Measure(rules.AMBIENT, "lowest air temperature", coldest, "C").at_least(low)
    yield Measure(rules.AMBIENT, "highest air temperature", hottest, "C").at_most(high)


def reference_current(key: str, amps: float, low: float, high: float) -> Iterator[Finding]:
    """The current that the resistor `key` draws from a reference pin."""
    return Measure(rules.REFERENCE_CURRENT, f"current in {key}", amps, "A").within(low, high)


def resistor_tolerance(spec: ChipSpec) -> Finding:
    share = Measure(rules.RESISTOR_TOLERANCE, "resistor tolerance", spec.tolerance.resistor, "%")
    return share.at_most(RESISTOR_TOLERANCE, "The LED current is no more exact.", "advice")


def biased_capacitor(
    capacitor: Capacitor, farads: float, volts: float, least: float
) -> Iterator[Finding]:
    """Nothing unless the board file says what its ceramic loses."""
    if capacitor.loses:
        left = capacitor.under_bias(farads, volts)
        yield Measure(rules.OUTPUT_CAPACITOR, "output capacitor under bias", left, "F").at_least(
            least, "A ceramic loses capacitance under bias.", "advice"
        )


def heat(
    when: str,
    watts: float,
    air: float,
    theta_ja: float,
    junction: tuple[float, float],
    assumed: tuple[str, ...] = (),
) -> Iterator[Finding]:
    """`junction` has the die's operating limit and its maximum rating."""
    limit, rating = junction
    power = Measure(rules.DISSIPATION, f"chip dissipation{when}", watts, "W", assumed)
    # The datasheets' figure at 85 C is one point on this line.
    yield power.at_most((limit - air) / theta_ja, kind="rating")
    degrees = air + theta_ja * watts
    die = Measure(rules.JUNCTION_TEMPERATURE, f"die temperature{when}", degrees, "C", assumed)
    yield die.at_most(limit)
    yield die.at_most(rating, kind="rating")
