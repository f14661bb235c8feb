"""Parts with two pins, before they are wired: values that can be bought, and their legends."""

from dataclasses import dataclass, replace

from host_sim.power import Led

from ...terminal.layout import show
from ..sizing import capacitors, parts_list, resistors
from ..sizing.parts_list import USUAL_TOLERANCE, Part
from .model import Kind

_PLAIN_WATTS = 0.1  # a resistor that needs no more has no rating on the drawing
_DIELECTRIC_LEGENDS = {"aluminium electrolytic": ""}  # its symbol says so


@dataclass(frozen=True)
class Element:
    kind: Kind
    part: Part
    value: str
    rating: str = ""
    reverse: bool = False  # its cathode faces the start of its branch


Branch = list[Element]  # in series


def resistor(
    reference: str,
    description: str,
    ohms: float,
    amps: float,
    note: str = "",
    *,
    series: str | None = None,
    tolerance: float = USUAL_TOLERANCE,
    watts: float | None = None,
) -> Branch:
    """One resistor, or two in series, for `amps` RMS. `watts` is the board file's rating."""
    values = resistors.in_series(ohms, series)
    parts = parts_list.resistors(reference, description, values, amps, note, tolerance, watts)
    tight = f"{100 * tolerance:g} %" if tolerance < USUAL_TOLERANCE else ""
    branch = []
    for part in parts:
        power = show(part.power, "W") if (part.power or 0) > _PLAIN_WATTS else ""
        branch.append(
            Element("resistor", part, show(part.value, "ohm"), joined(tight, power, by=", "))
        )
    return branch


def capacitor(
    reference: str, description: str, bank: capacitors.Bank, ripple: float = 0.0, note: str = ""
) -> list[Branch]:
    """A branch for each capacitor of the bank. They share `ripple`, its RMS current."""
    sizes = list(dict.fromkeys(bank.values))
    dielectric = _DIELECTRIC_LEGENDS.get(bank.dielectric, bank.dielectric)
    if len(bank.values) > 1:
        note = joined(f"{len(bank.values)} in parallel make {show(bank.farads, 'F', 3)}", note)
    branches = []
    for farads in bank.values:
        letter = "abcdefgh"[sizes.index(farads)] if len(sizes) > 1 else ""
        amps = parts_list.rating(ripple * farads / bank.farads) if ripple else None
        part = Part(reference + letter, description, farads, "F", 1, bank.volts, amps)
        part = replace(part, note=joined(bank.dielectric, note))
        rating = joined(show(bank.volts, "V"), dielectric, by=" ")
        branches.append([Element(bank.kind, part, show(farads, "F"), rating)])
    return branches


def inductor(part: Part) -> Element:
    return Element("inductor", part, show(part.value, "H"), f"Isat {show(part.current, 'A', 3)}")


def diode(part: Part, *, schottky: bool = False) -> Element:
    if schottky:
        return Element("schottky", part, "Schottky", volts_and_amps(part))
    return Element("diode", part, "rectifier", volts_and_amps(part))


def zener(part: Part) -> Element:
    """With its cathode at the start of its branch."""
    return Element("zener", part, show(part.value, "V"), show(part.power, "W"), reverse=True)


def fuse(part: Part, speed: str) -> Element:
    return Element("fuse", part, show(part.value or part.current, "A"), speed)


def led(part: Part, model: Led) -> Element:
    return Element("led", part, show(model.vf, "V", 3))


def volts_and_amps(part: Part) -> str:
    return joined(show(part.voltage, "V", 3), show(part.current, "A", 3), by=", ")


def joined(*words: str, by: str = "; ") -> str:
    return by.join(filter(None, words))
