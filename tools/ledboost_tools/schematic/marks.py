"""Test points on a drawing, each where it hides nothing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..part_kit.drawing.sheet import PIN, Box, Point, Sheet, width_of
from ..terminal.layout import printable

_HEIGHT = 1.4
# From the point to the middle of its tag, the best first.
_OFFSETS = sorted(
    ((x, y) for x in (0, 2.5, -2.5, 4, -4) for y in (-2, 2, 0, -3, 3, -4.5, 4.5) if x or y),
    key=lambda offset: abs(offset[0]) + abs(offset[1]),
)


@dataclass(frozen=True)
class Mark:
    text: str
    at: Point  # on its net, or on its part
    box: Box  # of its tag


def place_marks(sheet: Sheet, wanted: Mapping[str, str]) -> list[Mark]:
    """`wanted` gives each mark's net, or the designator of its part."""
    taken = [*sheet.boxes(), *(Box.around(wire, 0.15) for wire in sheet.wires)]
    for symbol in sheet.symbols:
        for end, outwards in symbol.terminals.values():
            length, room = (PIN, 0.9) if symbol.block else (1, 0.1)
            taken.append(
                Box.around([end.towards(outwards, -room), end.towards(outwards, -length)], room)
            )
    marks = []
    for text, target in wanted.items():
        points = list(_points(sheet, target))
        if not points:
            raise KeyError(target)
        text = printable(text)
        choices = [_mark(text, point, offset) for offset in _OFFSETS for point in points]
        mark = next((each for each in choices if _is_clear(each, taken)), choices[0])
        marks.append(mark)
        taken += [mark.box, Box.around([mark.at], 0.4)]
    return marks


def _points(sheet: Sheet, target: str) -> Iterator[Point]:
    """The middles of the wires from where a net is named, or else a part's edge."""
    named = [each.at for each in sheet.labels if each.net == target]
    named += [each.at for each in sheet.supplies if each.net == target]
    named += [
        symbol.terminals[pin.number].at
        for symbol in sheet.symbols
        for pin in symbol.component.pins
        if pin.net == target
    ]
    segments = sheet.segments()
    for point in dict.fromkeys(named):
        for start, end in segments:
            if start <= point <= end and Box.around([start, end], 0.01).overlaps(
                Box(*point, *point)
            ):
                yield Point((start.x + end.x) / 2, (start.y + end.y) / 2)
    yield from named
    for symbol in sheet.symbols:
        if symbol.component.designator == target.split()[0].rstrip(","):
            left, top, right, bottom = symbol.body
            yield from (Point(left, (top + bottom) / 2), Point((left + right) / 2, bottom))


def _mark(text: str, at: Point, offset: tuple[float, float]) -> Mark:
    x, y = at.moved(*offset)
    half = width_of(text) / 2 + 0.5
    return Mark(text, at, Box(x - half, y - _HEIGHT / 2, x + half, y + _HEIGHT / 2))


def _is_clear(mark: Mark, taken: list[Box]) -> bool:
    """Its leader may only touch what is at the point itself."""
    left, top, right, bottom = mark.box
    spot = Box.around([mark.at], 0.01)
    leader = Box.around([mark.at, Point((left + right) / 2, (top + bottom) / 2)], 0.01)
    tag = Box.around(mark.box.corners, 0.1)
    return not any(
        box.overlaps(tag) or (box.overlaps(leader) and not box.overlaps(spot)) for box in taken
    )
