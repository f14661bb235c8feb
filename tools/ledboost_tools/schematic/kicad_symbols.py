"""Our symbols in KiCad's terms. They are kept in the schematic, which so needs no library."""

from collections.abc import Iterable, Iterator, Sequence

from ..part_kit.circuit.model import GROUND, Pin
from ..part_kit.drawing.sheet import DOWN, LEFT, PIN, RIGHT, UP, Point, Symbol
from .outlines import Line, outline
from .sexpr import FONT, Bare, Node, millimetres

_FLAG: Sequence[Line] = [((0, 0), (0, -0.5), (-0.4, -0.75), (0, -1), (0.4, -0.75), (0, -0.5))]
_GROUND: Sequence[Line] = [((0, 0), (0, 0.5), (0.5, 0.5), (0, 1), (-0.5, 0.5), (0, 0.5))]
_RAIL: Sequence[Line] = [((0, 0), (0, -1)), ((-0.3, -0.5), (0, -1), (0.3, -0.5))]
_INWARDS = {LEFT: 0, DOWN: 90, RIGHT: 180, UP: 270}  # a pin's angle, by the way that it faces
_STROKE: Node = ("stroke", ("width", 0.2032), ("type", Bare("default")), ("color", 0, 0, 0, 0))
FLAG = "PWR_FLAG"


def part_symbol(symbol: Symbol) -> tuple[Node, ...]:
    """Its settings, then a node whose children are its drawing and its pins."""
    if symbol.block:
        corner = symbol.body.corners[1].moved(-symbol.at.x, -symbol.at.y)
        fill = ("fill", ("type", Bare("background")))
        shapes: list[Node] = [("rectangle", ("start", 0, 0), ("end", *_xy(corner)), _STROKE, fill)]
        settings: list[Node] = [("pin_names", ("offset", 1.016))]
    else:
        shapes = list(_polylines(outline(symbol)))
        settings = [("pin_numbers", Bare("hide")), ("pin_names", ("offset", 0), Bare("hide"))]
    pins = (_pin(symbol, pin) for pin in symbol.component.pins)
    return *settings, ("drawing", *shapes, *pins)


def power_symbol(net: str) -> tuple[Node, ...]:
    """Of ground, of a rail, or of the flag that tells KiCad that a supply drives a net."""
    lines = {GROUND: _GROUND, FLAG: _FLAG}.get(net, _RAIL)
    role, name = ("power_out", "pwr") if net == FLAG else ("power_in", net)
    pin: Node = (
        "pin", Bare(role), Bare("line"), ("at", 0, 0, 90), ("length", 0),
        *[Bare("hide")] * (net != FLAG), ("name", name, FONT), ("number", "1", FONT),
    )  # fmt: skip
    shapes = _polylines([Point(*point) for point in line] for line in lines)
    hidden = ("pin_numbers", Bare("hide")), ("pin_names", ("offset", 0), Bare("hide"))
    return ("power",), *hidden, ("drawing", *shapes, pin)


def _polylines(lines: Iterable[Sequence[Point]]) -> Iterator[Node]:
    for line in lines:
        points = (("xy", *_xy(point)) for point in line)
        yield "polyline", ("pts", *points), _STROKE, ("fill", ("type", Bare("none")))


def _pin(symbol: Symbol, pin: Pin) -> Node:
    end, outwards = symbol.terminals[pin.number]
    at = ("at", *_xy(end.moved(-symbol.at.x, -symbol.at.y)), _INWARDS[outwards])
    length = ("length", millimetres(PIN if symbol.block else 0.5))
    name = f"~{{{pin.name}}}" if pin.active_low else pin.name.replace(" ", "")
    names = ("name", name, FONT), ("number", str(pin.number), FONT)
    return "pin", Bare(pin.type), Bare("line"), at, length, *names


def _xy(point: Point) -> tuple[float, float]:
    """Inside a symbol, y runs upwards."""
    return millimetres(point.x), millimetres(-point.y)
