"""A schematic as shapes on a grid of 0.1 inch, with y downwards. Each file format draws this."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from typing import Literal, NamedTuple

from ..circuit.model import GROUND, Component

CHARACTER = 0.52  # the width that is kept free for one
LINE = 1.1  # from one line of text to the next
PIN = 2.0  # the length of a block's pins
HALF = 1.5  # from the middle of a part with two pins to either of them
Align = Literal["left", "centre", "right"]
Style = Literal["designator", "value", "rating", "net", "heading", "note"]


class Point(NamedTuple):
    x: float
    y: float

    def moved(self, right: float = 0.0, down: float = 0.0) -> "Point":
        return Point(self.x + right, self.y + down)

    def towards(self, heading: "Point", length: float) -> "Point":
        return self.moved(heading.x * length, heading.y * length)


RIGHT, DOWN, LEFT, UP = Point(1, 0), Point(0, 1), Point(-1, 0), Point(0, -1)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point], margin: float = 0.0) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @property
    def corners(self) -> tuple[Point, Point]:
        return Point(self.left, self.top), Point(self.right, self.bottom)

    def overlaps(self, other: "Box") -> bool:
        """Touching is not overlapping."""
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


@dataclass(frozen=True)
class Text:
    """One line, whose middle is at the height of `at`."""

    text: str
    at: Point
    align: Align = "left"
    style: Style = "note"

    @property
    def box(self) -> Box:
        width = width_of(self.text)
        left = self.at.x - width * {"left": 0, "centre": 0.5, "right": 1}[self.align]
        return Box(left, self.at.y - 0.45, left + width, self.at.y + 0.45)


class Terminal(NamedTuple):
    at: Point  # where a wire joins it
    outwards: Point


@dataclass(frozen=True)
class Symbol:
    """`heading` is from a part's first pin to its second, or from source to drain.

    A block is a chip or a connector: a box with its pins' names in it.
    """

    component: Component
    at: Point
    heading: Point
    body: Box
    terminals: Mapping[int, Terminal]  # by pin number
    fields: tuple[Text, ...]
    block: bool = False


@dataclass(frozen=True)
class Label:
    """A net's name at a point of its wire. Wires with the same name are joined."""

    net: str
    at: Point
    leftwards: bool = False

    @property
    def text(self) -> Text:
        side = -1 if self.leftwards else 1
        where = self.at.moved(0.25 * side, -0.6)
        return Text(self.net, where, "right" if self.leftwards else "left", "net")


@dataclass(frozen=True)
class Supply:
    """The symbol of ground, below its point, or of a rail, above it."""

    net: str
    at: Point

    @property
    def body(self) -> Box:
        x, y = self.at
        return (
            Box(x - 0.7, y, x + 0.7, y + 1.3)
            if self.net == GROUND
            else Box(x - 0.5, y - 1, x + 0.5, y)
        )

    @property
    def text(self) -> Text | None:
        return (
            None if self.net == GROUND else Text(self.net, self.at.moved(0, -1.6), "centre", "net")
        )


Wire = tuple[Point, Point]


@dataclass
class Sheet:
    symbols: list[Symbol] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)  # each level or upright
    labels: list[Label] = field(default_factory=list)
    supplies: list[Supply] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)

    def add(self, other: "Sheet", by: Point) -> None:
        """All that is on another sheet, moved."""

        def text(each: Text) -> Text:
            return replace(each, at=each.at.moved(*by))

        for symbol in other.symbols:
            self.symbols.append(
                replace(
                    symbol,
                    at=symbol.at.moved(*by),
                    body=Box.around(corner.moved(*by) for corner in symbol.body.corners),
                    terminals={
                        number: Terminal(end.at.moved(*by), end.outwards)
                        for number, end in symbol.terminals.items()
                    },
                    fields=tuple(map(text, symbol.fields)),
                )
            )
        self.wires += [(start.moved(*by), end.moved(*by)) for start, end in other.wires]
        self.labels += [replace(each, at=each.at.moved(*by)) for each in other.labels]
        self.supplies += [replace(each, at=each.at.moved(*by)) for each in other.supplies]
        self.notes += map(text, other.notes)

    def texts(self) -> Iterator[Text]:
        for symbol in self.symbols:
            yield from symbol.fields
        yield from (label.text for label in self.labels)
        yield from (supply.text for supply in self.supplies if supply.text)
        yield from self.notes

    def open_pins(self) -> Iterator[Point]:
        for symbol in self.symbols:
            for pin in symbol.component.pins:
                if pin.net is None:
                    yield symbol.terminals[pin.number].at

    def terminals(self) -> list[Point]:
        pins = (terminal.at for symbol in self.symbols for terminal in symbol.terminals.values())
        return [*pins, *(supply.at for supply in self.supplies)]

    def segments(self) -> list[Wire]:
        """The wires, cut wherever a pin or another wire ends on one."""
        rows: dict[float, set[Point]] = {}
        columns: dict[float, set[Point]] = {}
        for point in chain(self.terminals(), *self.wires):
            rows.setdefault(point.y, set()).add(point)
            columns.setdefault(point.x, set()).add(point)
        cut: dict[Wire, None] = {}
        for start, end in map(sorted, self.wires):
            line = rows[start.y] if start.y == end.y else columns[start.x]
            cut |= dict.fromkeys(pairwise(sorted(p for p in line if start <= p <= end)))
        return list(cut)

    def junctions(self) -> list[Point]:
        meeting = Counter(chain(self.terminals(), *self.segments()))
        return [point for point, count in meeting.items() if count > 2]

    def boxes(self) -> Iterator[Box]:
        """All that takes room, but for the wires."""
        yield from (symbol.body for symbol in self.symbols)
        yield from (supply.body for supply in self.supplies)
        yield from (text.box for text in self.texts())

    @property
    def bounds(self) -> Box:
        corners = (box.corners for box in self.boxes())
        return Box.around(chain(self.terminals(), *corners, *self.wires))


def width_of(text: str) -> float:
    """East Asian characters, and all that follow them in Unicode, are taken to be twice as wide."""
    return CHARACTER * sum(2 if character >= "\u2e80" else 1 for character in text)
