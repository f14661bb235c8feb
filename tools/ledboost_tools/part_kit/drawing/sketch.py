"""Placing a circuit's parts and wires on a sheet."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Literal

from ...terminal.layout import typeset
from ..circuit.model import GROUND, Component, Subcircuit
from .sheet import (
    DOWN,
    HALF,
    LEFT,
    LINE,
    PIN,
    RIGHT,
    UP,
    Align,
    Box,
    Label,
    Point,
    Sheet,
    Style,
    Supply,
    Symbol,
    Terminal,
    Text,
    width_of,
)

LENGTH = 2 * HALF  # of a part with two pins
PORTS = 12.0  # the x at which the logic lines start; the MCU's connector is left of it
_LIT = ("led", "led-strip", "phototransistor")  # their arrows take room on one side
_STYLES: tuple[Style, ...] = ("designator", "value", "rating")
_Pins = Mapping[str, float]  # by name, where along its side each is


class Sketch:
    """One subcircuit, while it is being drawn."""

    def __init__(self, circuit: Subcircuit) -> None:
        self.circuit, self.sheet = circuit, Sheet()
        self.ports: dict[str, Point] = {}  # by net, where a line to the MCU starts

    def __contains__(self, key: str) -> bool:
        return key in self.circuit.groups

    def wire(self, *points: Point) -> None:
        self.sheet.wires += [(a, b) for a, b in pairwise(points) if a != b]

    def name(self, net: str, at: Point, *, leftwards: bool = False) -> None:
        """Ground and the rails get their symbols, and other nets a label."""
        if net in self.circuit.rails:
            self.sheet.supplies.append(Supply(net, at))
        else:
            self.sheet.labels.append(Label(net, at, leftwards))

    def label(self, name: str, at: Point) -> None:
        """As `name`, for a net by its name within the subcircuit."""
        self.name(self.circuit.net(name), at)

    def ground(self, at: Point) -> None:
        self.name(GROUND, at)

    def part(
        self,
        component: Component,
        net: str | None,
        at: Point,
        heading: Point,
        legend: Literal["above", "below", "flanking"] = "above",
    ) -> Point:
        """From its pin on `net`, at `at`, to the point that is returned.

        An upright part has its legend to the right, and a level one where `legend` says.
        """
        middle, end = at.towards(heading, HALF), at.towards(heading, LENGTH)
        backwards = Point(-heading.x, -heading.y)
        near, far = component.pins if component.pins[0].net == net else component.pins[::-1]
        terminals = {near.number: Terminal(at, backwards), far.number: Terminal(end, heading)}
        side = _side(component)
        if heading.x:
            body = Box(middle.x - 1, middle.y - side, middle.x + 1, middle.y + 0.7)
            if legend == "flanking":
                fields = _flanking(component, middle)
            elif legend == "below":
                fields = _stacked(component, middle.moved(0, 1.4), "centre")
            else:
                fields = _above(component, middle, side)
        else:
            body = Box(middle.x - 0.7, middle.y - 1, middle.x + side, middle.y + 1)
            fields = _beside(component, middle.moved(side + 0.3))
        facing = heading if near is component.pins[0] else backwards
        self.sheet.symbols.append(Symbol(component, middle, facing, body, terminals, fields))
        return end

    def chain(
        self, parts: Sequence[Component], net: str | None, at: Point, heading: Point
    ) -> tuple[str | None, Point]:
        """Upright parts, end to end. Returns the net and the point at which they end."""
        for n, component in enumerate(parts):
            if n and (component.rating or parts[n - 1].rating):  # three lines need more room
                self.wire(at, at := at.towards(heading, 0.5))
            at = self.part(component, net, at, heading)
            net = other_net(component, net)
        return net, at

    def down(self, key: str, at: Point) -> Point:
        """A group of one branch. Returns its lower end."""
        group = self.circuit.groups[key]
        (branch,) = group.branches
        return self.chain(branch, group.start, at, DOWN)[1]

    def transistor(self, key: str, at: Point, heading: Point = UP) -> dict[str, Point]:
        """Its drain is towards `heading`, UP or RIGHT, and its gate to the left or above."""
        component = self.circuit.one(key)
        aside = LEFT if heading == UP else UP
        control = component.pins[0].name
        high, low = ("D", "S") if control == "G" else ("C", "E")
        ends = {
            control: Terminal(at.towards(aside, 2.5), aside),
            high: Terminal(at.towards(heading, 2), heading),
            low: Terminal(at.towards(heading, -2), Point(-heading.x, -heading.y)),
        }
        body = Box.around([at.towards(heading, 1.2), at.towards(heading, -1.2).towards(aside, 1.7)])
        if heading == UP:
            fields = _beside(component, at.moved(0.8))
        else:
            fields = _stacked(component, at.moved(0, 1.1), "centre")
        terminals = {component.pin(name).number: end for name, end in ends.items()}
        self.sheet.symbols.append(Symbol(component, at, heading, body, terminals, fields))
        return {name: end.at for name, end in ends.items()}

    def block(
        self,
        key: str,
        box: Box,
        *,
        left: _Pins | None = None,
        right: _Pins | None = None,
        top: _Pins | None = None,
        bottom: _Pins | None = None,
        legend: Literal["above", "inside", "beside"] = "above",
    ) -> dict[str, Point]:
        """A chip or a connector. Returns the ends of its pins, by name."""
        component = self.circuit.one(key)
        ends = {
            **{n: Terminal(Point(box.left - PIN, y), LEFT) for n, y in (left or {}).items()},
            **{n: Terminal(Point(box.right + PIN, y), RIGHT) for n, y in (right or {}).items()},
            **{n: Terminal(Point(x, box.top - PIN), UP) for n, x in (top or {}).items()},
            **{n: Terminal(Point(x, box.bottom + PIN), DOWN) for n, x in (bottom or {}).items()},
        }
        if legend == "beside":
            fields = _beside(component, Point(box.right + 0.5, (box.top + box.bottom) / 2))
        elif legend == "inside":
            middle = Point((box.left + box.right) / 2, (box.top + box.bottom) / 2)
            fields = _stacked(component, middle.moved(0, -LINE / 2), "centre")
        else:
            above = Point(box.left, box.top + 0.3 - LINE * len(_lines(component)))
            fields = _stacked(component, above, "left")
        terminals = {pin.number: ends[pin.name] for pin in component.pins}
        corner = Point(box.left, box.top)
        self.sheet.symbols.append(Symbol(component, corner, RIGHT, box, terminals, fields, True))
        return {name: end.at for name, end in ends.items()}


def _lines(component: Component) -> list[str]:
    return [component.designator, *map(typeset, filter(None, (component.value, component.rating)))]


def legend_width(*components: Component) -> float:
    return max(width_of(line) for component in components for line in _lines(component))


def column_width(parts: Sequence[Component]) -> float:
    """From the wire of upright parts to the nearest place for the next."""
    return math.ceil(max(map(_side, parts)) + legend_width(*parts) + 1.6)


def other_net(component: Component, net: str | None) -> str | None:
    first, second = component.pins
    return second.net if first.net == net else first.net


def _side(component: Component) -> float:
    return 1.5 if component.kind in _LIT else 0.7


def _stacked(component: Component, first: Point, align: Align) -> tuple[Text, ...]:
    return tuple(
        Text(line, first.moved(0, n * LINE), align, style)
        for n, (line, style) in enumerate(zip(_lines(component), _STYLES, strict=False))
    )


def _beside(component: Component, middle: Point) -> tuple[Text, ...]:
    return _stacked(component, middle.moved(0, -LINE * (len(_lines(component)) - 1) / 2), "left")


def _above(component: Component, middle: Point, side: float) -> tuple[Text, ...]:
    first = middle.moved(0, 0.4 - side - LINE * len(_lines(component)))
    return _stacked(component, first, "centre")


def _flanking(component: Component, middle: Point) -> tuple[Text, ...]:
    designator, value = _lines(component)
    return (
        Text(designator, middle.moved(-1.4, -0.7), "right", "designator"),
        Text(value, middle.moved(1.4, -0.7), "left", "value"),
    )
