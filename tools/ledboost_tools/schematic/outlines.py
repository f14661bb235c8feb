"""Our symbols as lines on the grid.

A part with two pins lies from (-1.5, 0) to (1.5, 0), with its anode on the left. A transistor's
drain is at (2, 0), its source at (-2, 0), and its gate at (0, -2.5).
"""

import math
from collections.abc import Mapping

from ..part_kit.circuit.model import Kind
from ..part_kit.drawing.sheet import DOWN, LEFT, RIGHT, UP, Point, Symbol

Line = tuple[tuple[float, float], ...]


def _arrow(tail: tuple[float, float], tip: tuple[float, float]) -> tuple[Line, Line]:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    left, right = (
        (tip[0] + 0.35 * math.cos(angle + turn), tip[1] + 0.35 * math.sin(angle + turn))
        for turn in (-0.45, 0.45)
    )
    return (tail, tip), (left, tip, right)


def _leads(half: float) -> tuple[Line, Line]:
    return ((-1.5, 0), (-half, 0)), ((half, 0), (1.5, 0))


def _rectangle(x: float, y: float) -> Line:
    return (-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)


_PLATES = (*_leads(0.2), ((-0.2, -0.6), (-0.2, 0.6)), ((0.2, -0.6), (0.2, 0.6)))
_TRIANGLE = (*_leads(0.5), ((0.5, 0), (-0.5, -0.5), (-0.5, 0.5), (0.5, 0)))
_DIODE = (*_TRIANGLE, ((0.5, -0.5), (0.5, 0.5)))
_LED = (*_DIODE, *_arrow((-0.3, -0.7), (0.2, -1.4)), *_arrow((0.3, -0.7), (0.8, -1.4)))
_COIL = tuple(
    (turn / 2 - 0.75 - 0.25 * math.cos(step * math.pi / 6), -0.4 * math.sin(step * math.pi / 6))
    for turn in range(4)
    for step in range(7)
)
OUTLINES: Mapping[Kind, tuple[Line, ...]] = {
    "resistor": (*_leads(1), _rectangle(1, 0.4)),
    "ceramic": _PLATES,
    "film": _PLATES,
    "electrolytic": (*_PLATES, ((-0.9, -0.45), (-0.5, -0.45)), ((-0.7, -0.65), (-0.7, -0.25))),
    "inductor": (*_leads(1), _COIL),
    "fuse": (((-1.5, 0), (1.5, 0)), _rectangle(1, 0.3)),
    "diode": _DIODE,
    "schottky": (
        *_TRIANGLE,
        ((0.75, -0.3), (0.75, -0.5), (0.5, -0.5), (0.5, 0.5), (0.25, 0.5), (0.25, 0.3)),
    ),
    "zener": (*_TRIANGLE, ((0.3, -0.65), (0.5, -0.5), (0.5, 0.5), (0.7, 0.65))),
    "led": _LED,
    "led-strip": _LED,
    "button": (*_leads(0.7), ((-0.8, -0.3), (0.8, -0.3)), ((0, -0.3), (0, -0.7))),
    "phototransistor": (
        ((-1.5, 0), (-0.8, 0), (-0.3, -0.6)),
        ((-0.65, -0.6), (0.65, -0.6)),
        *_arrow((0.3, -0.6), (0.8, 0)),
        ((0.8, 0), (1.5, 0)),
        *_arrow((-0.8, -1.45), (-0.3, -0.8)),
        *_arrow((-0.2, -1.45), (0.3, -0.8)),
    ),
    "mosfet": (
        ((2, 0), (0.75, 0), (0.75, -1.1)),
        ((-2, 0), (0, 0)),
        ((-0.75, 0), (-0.75, -1.1)),
        *_arrow((0, 0), (0, -1.1)),
        *(((x - 0.25, -1.1), (x + 0.25, -1.1)) for x in (-0.75, 0, 0.75)),
        ((-0.9, -1.45), (0.9, -1.45)),
        ((0, -1.45), (0, -2.5)),
    ),
}


def outline(symbol: Symbol) -> list[list[Point]]:
    """Turned as the symbol is, about its own origin. Its arrows point up or to the right."""
    along = symbol.heading
    across = DOWN if along.x else LEFT
    if len(symbol.terminals) > 2 and along == UP:
        across = RIGHT  # the gate is on the left
    return [
        [Point(0, 0).towards(along, x).towards(across, y) for x, y in line]
        for line in OUTLINES[symbol.component.kind]
    ]
