"""The parts to buy, and the ratings that each needs."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from host_sim.power import Led

from ...terminal.layout import show
from . import standard

# Over the stress with nominal parts at the worst supply. They cover tolerances and spikes.
MARGIN = 1.25
POWER_MARGIN = 2.0
USUAL_TOLERANCE = 0.01  # of a resistor
_CAPACITOR_VOLTS = (6.3, 10, 16, 25, 35, 50, 63, 100, 160, 200, 250, 400, 450, 630)
_COLUMNS = ("quantity", "part", "value", "voltage", "current", "power", "note")
_RESISTOR_WATTS = (0.0625, 0.1, 0.125, 0.25, 0.5, 1, 2, 3, 5)


@dataclass(frozen=True)
class Part:
    """A row of the parts list.

    `voltage`, `current` and `power` are the least ratings to buy; None where none applies.
    `reference` names its job in the circuit, and `designators` its symbols on the schematic.
    """

    reference: str
    description: str
    value: float | None = None
    unit: str = ""
    quantity: int = 1
    voltage: float | None = None
    current: float | None = None
    power: float | None = None
    note: str = ""
    designators: tuple[str, ...] = ()
    footprint: str = ""  # in KiCad's library


def rating(
    stress: float, margin: float = MARGIN, usual: Sequence[float] = (), given: float | None = None
) -> float:
    """`given` is the board file's rating for the part, which stands if it covers the stress."""
    if given and given >= stress:
        return given
    least = max(stress * margin, 1e-6)
    return next((r for r in usual if r >= least), standard.nearest("E24", least, low=least))


def capacitor_volts(stress: float, given: float | None = None) -> float:
    return rating(stress, usual=_CAPACITOR_VOLTS, given=given)


def resistors(
    reference: str,
    description: str,
    values: Sequence[float],
    amps: float,
    note: str = "",
    tolerance: float = USUAL_TOLERANCE,
    watts: float | None = None,
) -> Iterator[Part]:
    """One, or two in series, that carry `amps` RMS. `watts` is the board file's rating."""
    for letter, ohms in zip(("",) if len(values) == 1 else "ab", values, strict=True):
        notes = f"{100 * tolerance:g} %", "the two in series" if letter else "", note
        yield Part(
            reference + letter,
            description,
            ohms,
            "ohm",
            voltage=rating(amps * ohms),
            current=rating(amps),
            power=rating(amps**2 * ohms, POWER_MARGIN, _RESISTOR_WATTS, watts),
            note="; ".join(filter(None, notes)),
        )


def led(reference: str, description: str, led: Led, amps: float) -> Part:
    """`amps` is the most that it carries."""
    watts = amps * led.volts(amps)
    note = f"{show(led.vf, 'V')} at {show(led.at, 'A')}"
    current = rating(amps, given=led.i_max or led.model.i_max)
    return Part(reference, description, None, "", 1, None, current, rating(watts), note)


def ripple_current(rms: float, mean: float) -> float:
    """The part of a current that a capacitor carries."""
    return math.sqrt(max(0.0, rms**2 - mean**2))


def spelled(designators: Sequence[str]) -> str:
    """For a sentence: "R1", "R1 and R2" or "LED1 to LED24"."""
    first, last = designators[0], designators[-1]
    numbers = [int(each[len(each.rstrip("0123456789")) :]) for each in designators]
    if len(numbers) > 2 and numbers == list(range(numbers[0], numbers[-1] + 1)):
        return f"{first} to {last}"
    return " and ".join(filter(None, (", ".join(designators[:-1]), last)))


def rows(parts: Iterable[Part]) -> Iterator[tuple[str, ...]]:
    """For people to read, with a heading."""
    yield "designators", *_COLUMNS
    for part in parts:
        yield spelled(part.designators), *_cells(part)


def as_csv(parts: Iterable[Part]) -> str:
    """No cell starts with a user's text, so none can pass for a spreadsheet's formula."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(("designators", *_COLUMNS, "footprint", "reference"))
    for part in parts:
        writer.writerow((",".join(part.designators), *_cells(part), part.footprint, part.reference))
    return stream.getvalue()


def _cells(part: Part) -> tuple[str, ...]:
    ratings = show(part.voltage, "V"), show(part.current, "A"), show(part.power, "W")
    return str(part.quantity), part.description, show(part.value, part.unit), *ratings, part.note
