"""The steps of a first power-up, and the driver that sets each one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from host_sim.values import Key

from .trial import UNPOWERED, Band, Condition

SHUNT_OHMS = 1.0
FLAT_CELL = 3.0  # V; the second supply, where the board file gives no range
OPEN_OHMS, OPEN_VOLTS = 100e6, 3.5  # what a meter's "OL" stands for
NO_SHORT: Band = (500.0, OPEN_OHMS)  # pull-ups and the chip's own diodes conduct a little
SHORT: Band = (0.0, 20.0)
LEAD_OHMS = 1.0  # the most that a meter's leads and probes add


def ohms(about: str) -> Key:
    return Key(about, "ohm", 0, OPEN_OHMS)


# Readings with the power off that every chip has.
SHORT_CHECKS = {
    "supply_resistance": ohms("resistance across the supply"),
    "output_resistance": ohms("resistance across the output"),
}
DIODE_CHECK = {"diode": Key("diode's forward voltage", "V", 0, OPEN_VOLTS)}


@dataclass(frozen=True)
class Probe:
    """One reading. `red` and `black` are nets of the schematic."""

    key: str
    red: str = ""
    black: str = "GND"
    how: str = ""  # what to do, where the two nets do not say it all
    # It is dangerous below this share of its window's low end, and above this one of its high end.
    stop_below: float | None = None
    stop_above: float | None = None
    rating: float = math.inf  # and always above this


@dataclass(frozen=True)
class Step:
    title: str
    condition: Condition = UNPOWERED
    probes: Sequence[Probe] = ()
    setup: str = ""  # done while the light is dark. "{limit}" stands for the current limit
    # The supply's limit must let this through. For a pulsed light it is the level of one pulse.
    limit_for: Condition | None = None
    look: str = ""  # what the eye should see


@dataclass(frozen=True)
class Plan:
    steps: Sequence[Step]
    never: Sequence[str]
    prepare: Sequence[str]
    lethal: str = ""  # where the voltage can kill
    afterwards: str = "Switch the supply off."


@dataclass(frozen=True)
class DriverCall:
    """How the driver is made, and which of its attributes are the lights."""

    module: str
    name: str
    pins: Sequence[str]  # by the board file's names, in the order of its arguments
    options: Mapping[str, float] = field(default_factory=dict)
    light: str = ""  # empty: the driver itself
    flash: str = ""


def no_shorts(supply_net: str) -> list[Probe]:
    how = "Wait until the capacitor has charged and the reading stops rising."
    return [
        Probe("supply_resistance", supply_net, how=how, stop_below=1),
        Probe("output_resistance", "VOUT", stop_below=1),
    ]


def supply_probes(net: str, rating: float) -> list[Probe]:
    """A supply that sags has met its current limit."""
    return [
        Probe("supply_current", how="Read it on the supply, or in its lead.", stop_above=1.15),
        Probe("supply", net, stop_below=0.9, stop_above=1.1, rating=rating),
    ]


def led_probe(stop_below: float | None, rating: float = math.inf) -> Probe:
    how = f"Read the volts across the {SHUNT_OHMS:g} ohm shunt: each mV is 1 mA."
    return Probe("led_current", how=how, stop_below=stop_below, stop_above=1.1, rating=rating)


def second_supply(nominal: float, low: float, high: float) -> float | None:
    """The end of that range that lies further from the nominal supply, if it is far enough."""
    volts = max((low, high), key=lambda end: abs(end - nominal))
    return volts if abs(volts - nominal) > 0.07 * nominal else None
