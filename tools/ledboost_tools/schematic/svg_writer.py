"""A sheet as SVG. schemdraw draws the symbols and the wires.

The text is set here, since schemdraw reads markup in a label and a user's names must stay text.
"""

from collections.abc import Callable, Iterator, Mapping
from xml.etree import ElementTree

import schemdraw
from schemdraw import elements

from ..part_kit.circuit.model import GROUND, Kind
from ..part_kit.drawing.sheet import (
    DOWN,
    LEFT,
    PIN,
    RIGHT,
    UP,
    Align,
    Box,
    Point,
    Sheet,
    Symbol,
    Text,
)
from .marks import Mark
from .outlines import outline

_NAMESPACE = "http://www.w3.org/2000/svg"
_GRID = 18.0  # SVG units in one step of the grid, which is half of schemdraw's unit
_PIXELS = 13.0  # and pixels
_MARGIN = 1.5
_INK, _NET, _FAINT, _MARK = "#1c232b", "#1f62b5", "#565f6b", "#c5221f"
_LOOKS: Mapping[str, Mapping[str, str]] = {
    "designator": {"font-weight": "bold"},
    "heading": {"font-weight": "bold"},
    "rating": {"fill": _FAINT},
    "net": {"fill": _NET},
}
_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_INSIDE: Mapping[Point, Align] = {LEFT: "left", RIGHT: "right", UP: "centre", DOWN: "centre"}
_STOCK: Mapping[Kind, Callable[[], elements.Element2Term]] = {
    "resistor": elements.ResistorIEC,
    "ceramic": elements.Capacitor,
    "film": elements.Capacitor,
    "inductor": elements.Inductor,
    "fuse": elements.FuseIEEE,
    "diode": elements.Diode,
    "schottky": elements.Schottky,
    "zener": elements.Zener,
    "led": elements.LED,
    "led-strip": elements.LED,
}


def as_svg(sheet: Sheet, title: str, marks: list[Mark]) -> str:
    drawing = schemdraw.Drawing(canvas="svg", show=False)
    drawing.config(lw=1.5, color=_INK, inches_per_unit=2 * _GRID / 72)
    for element in _elements(sheet):
        drawing.add(element)
    shapes = ElementTree.fromstring(drawing.get_imagedata("svg"))

    corners = [*sheet.bounds.corners, *(corner for mark in marks for corner in mark.box.corners)]
    root = _page(Box.around(corners, _MARGIN), title)
    for shape in shapes:
        shape.tag = shape.tag.rpartition("}")[2]
        root.append(shape)
    for text in sheet.texts():
        _write(root, text, **_LOOKS.get(text.style, {}))
    for symbol in sheet.symbols:
        _write_pins(root, symbol)
    for mark in marks:
        _draw_mark(root, mark)
    ElementTree.indent(root, "")
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _page(box: Box, title: str) -> ElementTree.Element:
    width, height = box.right - box.left, box.bottom - box.top
    x, y, across, down = (_units(each) for each in (box.left, box.top, width, height))
    root = ElementTree.Element(
        "svg",
        {
            "xmlns": _NAMESPACE,
            "viewBox": f"{x} {y} {across} {down}",
            "width": f"{_PIXELS * width:.0f}",
            "height": f"{_PIXELS * height:.0f}",
            "style": "max-width:100%;height:auto",
            "role": "img",
            "aria-label": title,
            "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif",
            "font-size": _units(0.85),
            "fill": _INK,
        },
    )
    ElementTree.SubElement(root, "title").text = title
    ElementTree.SubElement(root, "rect", x=x, y=y, width=across, height=down, fill="#fff")
    return root


def _elements(sheet: Sheet) -> Iterator[elements.Element]:
    for symbol in sheet.symbols:
        yield _symbol(symbol)
    yield _lines([list(wire) for wire in sheet.segments()])
    for point in sheet.junctions():
        yield elements.Dot(radius=0.09).at(_xy(point))
    for point in sheet.open_pins():
        yield _lines([[point.moved(-0.35, -dy), point.moved(0.35, dy)] for dy in (-0.35, 0.35)])
    for supply in sheet.supplies:
        shape = elements.Ground if supply.net == GROUND else elements.Vdd
        yield shape().theta(0).at(_xy(supply.at))


def _symbol(symbol: Symbol) -> elements.Element:
    if symbol.block:
        pins = [[end.at, end.at.towards(end.outwards, -PIN)] for end in symbol.terminals.values()]
        block = _lines(pins)
        left, top, right, bottom = symbol.body
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        block.segments.append(
            schemdraw.SegmentPoly([_xy(Point(*c)) for c in corners], fill="#f3f6fb")
        )
        return block
    if stock := _STOCK.get(symbol.component.kind):
        first, second = (symbol.terminals[pin.number].at for pin in symbol.component.pins)
        element = stock().endpoints(_xy(first), _xy(second))
        return element.flip() if symbol.heading in (LEFT, UP) else element
    return _lines([[point.moved(*symbol.at) for point in line] for line in outline(symbol)])


def _lines(lines: list[list[Point]]) -> elements.Element:
    element = elements.Element().theta(0).at((0, 0))
    element.segments += [schemdraw.Segment([_xy(point) for point in line]) for line in lines]
    return element


def _write_pins(root: ElementTree.Element, symbol: Symbol) -> None:
    """A block has each pin's name inside it and its number outside; a transistor only numbers."""
    for pin in symbol.component.pins if len(symbol.terminals) > 2 or symbol.block else ():
        end, outwards = symbol.terminals[pin.number]
        middle = end.towards(outwards, -PIN / 2 if symbol.block else -0.4)
        number = Text(str(pin.number), middle.moved(0, -0.5), "centre")
        if outwards.y:
            number = Text(str(pin.number), middle.moved(-0.25), "right")
        _write(root, number, **{"fill": _FAINT, "font-size": _units(0.72)})
        if symbol.block:
            inside = end.towards(outwards, -PIN - (0.4 if outwards.x else 0.8))
            name = Text(pin.name, inside, _INSIDE[outwards])
            _write(root, name, **({"text-decoration": "overline"} if pin.active_low else {}))


def _draw_mark(root: ElementTree.Element, mark: Mark) -> None:
    left, top, right, bottom = mark.box
    middle = Point((left + right) / 2, (top + bottom) / 2)
    (x1, y1), (x2, y2) = (map(_units, point) for point in (mark.at, middle))
    group = ElementTree.SubElement(root, "g", {"class": "mark", "stroke": _MARK})
    ElementTree.SubElement(group, "line", {"stroke-width": "2"}, x1=x1, y1=y1, x2=x2, y2=y2)
    ElementTree.SubElement(group, "circle", cx=x1, cy=y1, r=_units(0.25), fill=_MARK)
    size = {"width": _units(right - left), "height": _units(bottom - top), "stroke-width": "2"}
    corner = {"x": _units(left), "y": _units(top), "rx": _units(0.6)}
    ElementTree.SubElement(group, "rect", size | corner, fill="#fff")
    look = {"fill": _MARK, "stroke": "none", "font-weight": "bold"}
    _write(group, Text(mark.text, middle, "centre"), **look)


def _write(root: ElementTree.Element, text: Text, **look: str) -> None:
    where = {"x": _units(text.at.x), "y": _units(text.at.y + 0.3)}
    if text.align != "left":
        where["text-anchor"] = _ANCHORS[text.align]
    ElementTree.SubElement(root, "text", where | look).text = text.text


def _xy(point: Point) -> tuple[float, float]:
    return point.x / 2, -point.y / 2


def _units(steps: float) -> str:
    return f"{steps * _GRID:.1f}".removesuffix(".0")
