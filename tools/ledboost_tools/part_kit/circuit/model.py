"""Components, their pins, and the nets that join them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..sizing.parts_list import Part, spelled

GROUND = "GND"
LOGIC_RAIL = "+3V3"  # the MCU's own

Kind = Literal[
    "resistor", "ceramic", "film", "electrolytic", "inductor", "fuse", "diode", "schottky", "zener",
    "led", "led-strip", "mosfet", "phototransistor", "button", "chip", "regulator", "header",
    "terminals",
]  # fmt: skip
# A pin's electrical type, by KiCad's name for it.
PinType = Literal["passive", "input", "output", "bidirectional", "power_in", "power_out"]


@dataclass(frozen=True)
class Pin:
    number: int  # the footprint's pad
    name: str
    net: str | None  # None: it is left open
    type: PinType = "passive"
    active_low: bool = False


@dataclass(frozen=True)
class Component:
    """One thing to solder. Of two pins, the anode or the positive one comes first."""

    designator: str
    kind: Kind
    value: str
    rating: str  # what the drawing prints beneath the value
    pins: tuple[Pin, ...]
    part: Part  # its row in the parts list

    def pin(self, name: str) -> Pin:
        return next(pin for pin in self.pins if pin.name == name)


@dataclass(frozen=True)
class Group:
    """What stands for one part of the simulated circuit: parallel branches of parts in series."""

    start: str | None  # the net; a part with more than two pins has none
    branches: tuple[tuple[Component, ...], ...]


@dataclass(frozen=True)
class LogicLine:
    """The way from the MCU, or from a rail, to one of the chip's logic pins."""

    net: str | None  # at the chip
    gpio_net: str | None  # at the MCU; it is another net if the line has a level shifter
    rail: str  # where its pull-up ends
    # The keys of its groups, which the circuit may or may not have.
    pull_up: str
    pull_down: str
    shifter: str
    mcu_pull_up: str


@dataclass(frozen=True)
class Subcircuit:
    """One chip with the parts around it, or the MCU's connector with the board's inputs."""

    components: tuple[Component, ...]
    groups: Mapping[str, Group]  # by reference, such as "R_CS"
    nets: Mapping[str, str]  # the name on the sheet, by the name within this circuit
    rails: frozenset[str]  # the nets that are drawn as supply symbols
    lines: Mapping[str, LogicLine]  # by the board file's name for the pin
    notes: tuple[str, ...] = ()
    layout_rules: tuple[str, ...] = ()

    def one(self, reference: str) -> Component:
        ((component,),) = self.groups[reference].branches
        return component

    def has(self, reference: str) -> bool:
        return bool(self.listed(reference))

    def listed(self, reference: str) -> list[Component]:
        """Those in the parts list's row of that reference, or in its rows a, b and so on."""
        return [
            component
            for component in self.components
            if component.part.reference.rstrip("abcdefgh") == reference
        ]

    def designator(self, reference: str) -> str:
        """For a sentence: "R_CS1", "R1 and R2" for a split value, or "LED1 to LED24"."""
        if not (components := self.listed(reference)):
            raise KeyError(reference)
        return spelled([component.designator for component in components])

    def has_net(self, name: str) -> bool:
        return name in self.nets

    def net(self, name: str) -> str:
        """A logic line goes by the board file's name for its pin, such as "cs"."""
        return self.nets[name]

    def pin(self, name: str) -> str:
        """For a sentence: "U1 pin 8"."""
        chip = self.one("U1")
        (number,) = (pin.number for pin in chip.pins if pin.name.lower() == name.lower())
        return f"{chip.designator} pin {number}"


def parts_of(components: Iterable[Component]) -> list[Part]:
    """The parts list, in which like components share a row."""
    rows: dict[Part, list[str]] = {}
    for component in components:
        rows.setdefault(component.part, []).append(component.designator)
    return [
        replace(part, quantity=part.quantity * len(designators), designators=tuple(designators))
        for part, designators in rows.items()
    ]


def netlist(components: Sequence[Component]) -> dict[str, set[tuple[str, int]]]:
    """The designator and the pin number of all that is on each net."""
    nets: dict[str, set[tuple[str, int]]] = {}
    for component in components:
        for pin in component.pins:
            if pin.net:
                nets.setdefault(pin.net, set()).add((component.designator, pin.number))
    return nets


def gpio_net(number: int) -> str:
    return f"GPIO{number}"
