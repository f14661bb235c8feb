"""A whole board on one sheet: the lights, the MCU's connector, the inputs and the notes."""

import math
import textwrap
from collections.abc import Mapping, Sequence

from ..part_kit.circuit.model import GROUND, LOGIC_RAIL, Component, Subcircuit
from ..part_kit.drawing.sheet import CHARACTER, LINE, PIN, Box, Point, Sheet, Text, width_of
from ..part_kit.drawing.sketch import PORTS, Sketch, legend_width
from ..part_kit.drawing.track import Track
from ..parts import family_of
from ..terminal.layout import printable, typeset
from .circuit import BoardCircuit
from .mcu import CONNECTOR, RAIL_PIN

_GAP = 4.0  # between the sheet's blocks
_LONGEST_NOTE = 150  # characters on a line


def lay_out(circuit: BoardCircuit, only: str | None = None, notes: bool = True) -> Sheet:
    """On a board of several chips, labels stand for the lines to the MCU. `only` picks one."""
    extras = [_extra(circuit.mcu, key) for key in circuit.mcu.groups if key != CONNECTOR]
    if len(circuit.lights) == 1:
        return _in_rows([_light(circuit, next(iter(circuit.lights)), extras, notes)], 0)
    blocks = [_light(circuit, name, [], notes) for name in circuit.lights if only in (None, name)]
    widest = max(_size(block).x for block in blocks)
    sheet = _in_rows(blocks, (widest + _GAP) * math.isqrt(len(blocks)))
    if only is None:
        _add_below(sheet, [_connector(circuit.mcu, {}), *extras])
    return sheet


def _light(circuit: BoardCircuit, name: str, extras: Sequence[Sheet], notes: bool) -> Sheet:
    light, spec = circuit.lights[name], circuit.board.chips[name]
    sketch = Sketch(light)
    family_of(spec).drawing.draw(sketch)
    sheet = sketch.sheet
    if len(circuit.lights) == 1:
        sheet.add(_connector(circuit.mcu, sketch.ports), Point(0, 0))
    _add_below(sheet, extras)
    box = sheet.bounds
    heading = f"{spec.part}: {printable(name)}"
    sheet.notes.append(Text(heading, Point(box.left, box.top - 1.5), style="heading"))
    if notes:
        _write_notes(sheet, light, box)
    return sheet


def _add_below(sheet: Sheet, blocks: Sequence[Sheet]) -> None:
    box = sheet.bounds
    corner = Point(math.floor(box.left), math.ceil(box.bottom) + 2)
    sheet.add(_in_rows(blocks, box.right - box.left), corner)


def _write_notes(sheet: Sheet, light: Subcircuit, above: Box) -> None:
    at = Point(above.left, above.bottom + 1)
    width = min(_LONGEST_NOTE, int((above.right - above.left - 2) / CHARACTER))
    for heading, sentences in (("Notes", light.notes), ("Layout", light.layout_rules)):
        if sentences:
            sheet.notes.append(Text(heading, at := at.moved(0, 1.6 * LINE), style="heading"))
        for number, sentence in enumerate(sentences, 1):
            sheet.notes.append(Text(f"{number}.", at.moved(0, 1.2 * LINE)))
            for line in textwrap.wrap(typeset(sentence), width):
                at = at.moved(0, 1.2 * LINE)
                sheet.notes.append(Text(line, at.moved(1.6)))


def _connector(mcu: Subcircuit, ports: Mapping[str, Point]) -> Sheet:
    """Its pins face the `ports` of a light. The others end on labels, to its left."""
    sketch, component = Sketch(mcu), mcu.one(CONNECTOR)
    signals = [pin for pin in component.pins if pin.net not in (GROUND, LOGIC_RAIL)]
    right = {pin.name: ports[pin.net].y for pin in signals if pin.net and pin.net in ports}
    # A light with all its pins tied has no ports, and this is below its supplies' connectors.
    first = min(right.values(), default=26.0) - 3
    others = [pin.name for pin in signals if pin.net not in ports]
    last = max(right.values(), default=first + 1)
    left = {name: last + 2 * n for n, name in enumerate(others, 1)}
    box = Box(0, first, PORTS - PIN, max([last, *left.values()]) + 3)
    powered = {RAIL_PIN: box.right - 2} if component.pins[0].net == LOGIC_RAIL else {}
    ends = sketch.block(
        CONNECTOR, box, left=left, right=right, top=powered, bottom={GROUND: box.right - 2}
    )
    for pin in component.pins:
        if pin.net and pin.name not in right:
            _end(sketch, pin.net, ends[pin.name], leftwards=True)
    return sketch.sheet


def _extra(mcu: Subcircuit, key: str) -> Sheet:
    sketch, component = Sketch(mcu), mcu.one(key)
    if component.kind == "button":
        track = Track(sketch, Point(0, 0))
        track.name(component.pins[0].net or "")
        track.shunt(key)
    else:
        _header(sketch, key, component)
    return sketch.sheet


def _header(sketch: Sketch, key: str, component: Component) -> None:
    rows = {pin.name: 2.0 * pin.number for pin in component.pins}
    box = Box(0, 0.5, math.ceil(max(4, legend_width(component) - 1)), 2 * len(rows) + 1.5)
    ends = sketch.block(key, box, right=rows)
    for pin in component.pins:
        _end(sketch, pin.net or "", ends[pin.name])


def _end(sketch: Sketch, net: str, pin: Point, leftwards: bool = False) -> None:
    if net not in sketch.circuit.rails:
        sketch.wire(pin, pin.moved((-1 if leftwards else 1) * math.ceil(width_of(net) + 0.5)))
    sketch.name(net, pin, leftwards=leftwards)


def _size(sheet: Sheet) -> Point:
    box = sheet.bounds
    return Point(
        math.ceil(box.right) - math.floor(box.left), math.ceil(box.bottom) - math.floor(box.top)
    )


def _in_rows(blocks: Sequence[Sheet], width: float) -> Sheet:
    """From the origin to the right, and on to a new row where one would pass `width`."""
    sheet, at, row = Sheet(), Point(0, 0), 0.0
    for block in blocks:
        box, size = block.bounds, _size(block)
        if at.x and at.x + size.x > width:
            at, row = Point(0, at.y + row + _GAP), 0.0
        sheet.add(block, at.moved(-math.floor(box.left), -math.floor(box.top)))
        at, row = at.moved(size.x + _GAP), max(row, size.y)
    return sheet
