"""Describing a circuit: each call adds a part between named nets."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from host_sim.power import LedString

from ...terminal.layout import show
from ..sizing import capacitors, parts_list
from ..sizing.parts_list import Part
from . import elements
from .elements import Element
from .footprints import footprint
from .model import GROUND, LOGIC_RAIL, Component, Group, Kind, LogicLine, Pin, Subcircuit

MOST_LEDS = 150  # for one chip; past that, each string is one strip on a connector
_MOST_HEADER_VOLTS, _MOST_HEADER_AMPS = 20.0, 2.0
_PLAIN_PINS = ((1, "1"), (2, "2"))
_POLARISED_PINS: Mapping[Kind, tuple[tuple[int, str], tuple[int, str]]] = {
    # Pad 1 of a diode is its cathode in KiCad's library.
    **dict.fromkeys(("diode", "schottky", "zener", "led", "led-strip"), ((2, "A"), (1, "K"))),
    "electrolytic": ((1, "+"), (2, "-")),
    "phototransistor": ((1, "C"), (2, "E")),
}


class Builder:
    """Nets are named as if the chip were alone; `suffix` sets them apart on a board of several.

    `series` and `tolerance` are the resistors'. `changing` holds the keys that events set.
    """

    def __init__(
        self,
        series: str | None = None,
        tolerance: float = parts_list.USUAL_TOLERANCE,
        suffix: str = "",
        changing: Collection[str] = (),
    ) -> None:
        self.series, self.changing = series, changing
        self._resistor = partial(elements.resistor, series=series, tolerance=tolerance)
        self.notes: list[str] = []
        self.layout_rules: list[str] = []
        self.lines: dict[str, LogicLine] = {}
        self._suffix = suffix
        self._nets: dict[str, str] = {}
        self._rails = {GROUND, LOGIC_RAIL}
        self._components: list[Component] = []  # each designator is still only what is wished for
        self._groups: dict[str, tuple[str | None, list[list[int]]]] = {}

    def net(self, name: str) -> str:
        shared = name in (GROUND, LOGIC_RAIL) or name.startswith("GPIO")
        return self._nets.setdefault(name, name if shared else name + self._suffix)

    def alias(self, name: str, net: str) -> None:
        self._nets[name] = self.net(net)

    def rail(self, name: str) -> None:
        self._rails.add(self.net(name))

    def device(
        self,
        kind: Kind,
        part: Part,
        value: str,
        pins: Iterable[Pin],
        rating: str = "",
        *,
        key: str = "",
        prefix: str = "",
    ) -> None:
        """A part with any number of pins. `key` and `prefix` default to its reference."""
        wired = tuple(replace(pin, net=pin.net and self.net(pin.net)) for pin in pins)
        self._groups[key or part.reference] = None, [[len(self._components)]]
        self._add(Component(prefix or part.reference, kind, value, rating, wired, part))

    def between(
        self, key: str, start: str, end: str, *branches: Sequence[Element], prefix: str = ""
    ) -> None:
        """Branches in parallel, each of parts in series."""
        group: list[list[int]] = []
        self._groups[key] = self.net(start), group
        for branch in branches:
            group.append([])
            net = self.net(start)
            for n, element in enumerate(branch, 1):
                index = len(self._components)
                following = self.net(end) if n == len(branch) else f"N{index}{self._suffix}"
                ends = (following, net) if element.reverse else (net, following)
                names = _POLARISED_PINS.get(element.kind, _PLAIN_PINS)
                pins = tuple(Pin(*name, at) for name, at in zip(names, ends, strict=True))
                wished = prefix or element.part.reference.rstrip("abcdefgh")
                self._add(
                    Component(
                        wished, element.kind, element.value, element.rating, pins, element.part
                    )
                )
                group[-1].append(index)
                net = following

    def element(self, element: Element, start: str, end: str = GROUND) -> None:
        self.between(element.part.reference, start, end, [element])

    def resistor(
        self,
        reference: str,
        description: str,
        ohms: float,
        start: str,
        end: str = GROUND,
        *,
        amps: float,
        note: str = "",
    ) -> None:
        """`amps` is its RMS current."""
        self.between(
            reference, start, end, self._resistor(reference, description, ohms, amps, note)
        )

    def capacitor(
        self,
        reference: str,
        description: str,
        farads: float,
        start: str,
        end: str = GROUND,
        *,
        volts: float,
        ripple: float = 0.0,
        note: str = "",
        designator: str = "",
    ) -> None:
        """Of low resistance. `volts` is the most across it, and `ripple` its RMS current."""
        bank = capacitors.bank(farads, parts_list.capacitor_volts(volts))
        branches = elements.capacitor(reference, description, bank, ripple, note)
        self.between(designator or reference, start, end, *branches, prefix=designator)

    def mosfet(self, part: Part, gate: str, drain: str, source: str) -> None:
        """With the pins of a SOT-223, a DPAK, a D2PAK and a TO-220."""
        pins = Pin(1, "G", gate, "input"), Pin(2, "D", drain), Pin(3, "S", source)
        self.device("mosfet", part, "N-MOSFET", pins, elements.volts_and_amps(part))

    def supply(
        self, reference: str, description: str, volts: tuple[float, float], amps: float, net: str
    ) -> None:
        """The connector of a supply with that range, from which `amps` RMS are drawn."""
        low, high = volts
        value = show(high, "V", 3) if low == high else f"{low:.3g} to {show(high, 'V', 3)}"
        small = high <= _MOST_HEADER_VOLTS and amps <= _MOST_HEADER_AMPS
        part = Part(reference, f"{description} connector", note=f"{value}; pin 1 is positive")
        part = replace(part, voltage=parts_list.rating(high), current=parts_list.rating(amps))
        pins = Pin(1, "+", net), Pin(2, "-", GROUND)
        self.device("header" if small else "terminals", part, value, pins)

    def strings(
        self, leds: LedString, series: int, amps: float, ballast: str, anode: str, cathode: str
    ) -> None:
        """Of `series` LEDs and at most `amps` each. `ballast` is their resistors' reference."""
        led = elements.led(parts_list.led("LED", "LED", leds, amps), leds)
        string = [led] * series
        if series * leds.parallel > MOST_LEDS:
            note = f"{led.part.note}; off the board, {series} in series on each terminal block"
            part = replace(led.part, quantity=series, note=note)
            string = [Element("led-strip", part, f"{series} in series", f"{led.value} each")]
        if leds.ballast:
            note, watts = "one in each string", leds.ballast_p_max
            string += self._resistor(ballast, "ballast", leds.ballast, amps, note, watts=watts)
        self.between("LED", anode, cathode, *[string] * leds.parallel)

    @property
    def highest_number(self) -> int:
        return max((number for _, number in self._numbers()), default=0)

    def finished(self, offset: int = 0) -> Subcircuit:
        """With `offset` added to the number in each designator.

        A note or a layout rule may name a part as {R_CS}, which becomes its designator.
        """
        components = tuple(
            replace(component, designator=f"{prefix}{offset + number}")
            for component, (prefix, number) in zip(self._components, self._numbers(), strict=True)
        )
        groups = {
            key: Group(start, tuple(tuple(components[n] for n in branch) for branch in branches))
            for key, (start, branches) in self._groups.items()
        }
        circuit = Subcircuit(components, groups, self._nets, frozenset(self._rails), self.lines)

        def named(sentences: Iterable[str]) -> tuple[str, ...]:
            return tuple(
                re.sub(r"\{(.+?)\}", lambda found: circuit.designator(found[1]), sentence)
                for sentence in sentences
            )

        return replace(circuit, notes=named(self.notes), layout_rules=named(self.layout_rules))

    def _add(self, component: Component) -> None:
        part = component.part
        if not part.footprint:
            part = replace(part, footprint=footprint(component))
        if not part.footprint:
            part = replace(part, note=elements.joined(part.note, "too large for a usual footprint"))
        self._components.append(replace(component, part=part))

    def _numbers(self) -> list[tuple[str, int]]:
        """KiCad wants each designator to end in a number. One that has its own keeps it."""
        wishes = [re.split(r"(\d*)$", each.designator)[:2] for each in self._components]
        kept: dict[tuple[str, int], int] = {}
        for index, (prefix, digits) in enumerate(wishes):
            if digits:
                kept.setdefault((prefix, int(digits)), index)
        numbers, last = {index: name for name, index in kept.items()}, Counter[str]()
        for index, (prefix, _) in enumerate(wishes):
            while index not in numbers:
                last[prefix] += 1
                if (prefix, last[prefix]) not in kept:
                    numbers[index] = (prefix, last[prefix])
        return [numbers[index] for index in range(len(wishes))]
