"""A sheet as a schematic for KiCad 6, which later versions read too."""

import math
import re
from collections.abc import Iterator
from uuid import NAMESPACE_OID, uuid5

from ..part_kit.drawing.sheet import Point, Sheet, Supply, Symbol, Text, width_of
from ..terminal.layout import show
from .kicad_symbols import FLAG, part_symbol, power_symbol
from .sexpr import FONT, Bare, Node, millimetres, written

_VERSION = 20211123
_LIBRARY = "ledboost"
_BORDER, _TITLE_BLOCK = 7, 13  # steps of the grid that the page's frame takes
_PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594)}
_HIDDEN: Node = (*FONT, Bare("hide"))
_WIRE: Node = ("stroke", ("width", 0), ("type", Bare("default")), ("color", 0, 0, 0, 0))
_KEPT: tuple[Node, ...] = (("in_bom", Bare("yes")), ("on_board", Bare("yes")))


def as_kicad(drawn: Sheet, title: str) -> str:
    """The same board always gives the same file, so that KiCad keeps a layout's links to it."""
    sheet = Sheet()
    sheet.add(drawn, Point(_BORDER, _BORDER))
    flags = _add_power_flags(sheet)
    library, symbols, instances = _Library(), [], []
    for placed in _placed(sheet, flags, library):
        reference, value, footprint = (field[2] for field in placed[-1][:3])
        symbols.append((*placed[:-1], ("unit", 1), *_KEPT, _uuid(reference), *placed[-1]))
        about = ("reference", reference), ("unit", 1), ("value", value), ("footprint", footprint)
        instances.append(("path", f"/{_uuid(reference)[1]}", *about))
    root: Node = (
        "kicad_sch",
        ("version", _VERSION),
        ("generator", Bare("ledboost")),
        _uuid(title),
        _paper(sheet),
        ("title_block", ("title", _literal(title)), ("comment", 1, "Written by ledboost")),
        ("lib_symbols", *library.symbols),
        *_wiring(sheet),
        *symbols,
        ("sheet_instances", ("path", "/", ("page", "1"))),
        ("symbol_instances", *instances),
    )
    return written(root) + "\n"


class _Library:
    """A symbol for each shape that is used."""

    def __init__(self) -> None:
        self.symbols: list[Node] = []
        self._names: dict[tuple[str, tuple[Node, ...]], str] = {}

    def id_of(self, wished: str, prefix: str, shape: tuple[Node, ...]) -> Node:
        if (wished, shape) not in self._names:
            others = sum(name == wished for name, _ in self._names)
            name = self._names[wished, shape] = f"{wished}-{others + 1}" if others else wished
            *settings, (_, *drawing) = shape
            fields = (
                ("property", field, text, ("id", n), ("at", 0, 0, 0), _HIDDEN)
                for n, (field, text) in enumerate((("Reference", prefix), ("Value", name)))
            )
            unit = ("symbol", f"{name}_1_1", *drawing)
            self.symbols.append(("symbol", f"{_LIBRARY}:{name}", *settings, *_KEPT, *fields, unit))
        return "lib_id", f"{_LIBRARY}:{self._names[wished, shape]}"


def _placed(sheet: Sheet, flags: list[Point], library: _Library) -> Iterator[Node]:
    """Each symbol, with its fields as its last member."""
    for symbol in sheet.symbols:
        component = symbol.component
        name = component.value if component.kind == "chip" else component.kind
        prefix = component.designator.rstrip("0123456789")
        shape = library.id_of(name, prefix, part_symbol(symbol))
        yield "symbol", shape, _at(symbol.at, 0), _fields(symbol.at, _of_part(symbol))
    for n, supply in enumerate([*sheet.supplies, *(Supply(FLAG, at) for at in flags)], 1):
        prefix = "#FLG" if supply.net == FLAG else "#PWR"
        fields: dict[str, Text | str] = {"Reference": f"{prefix}{n:03}"}
        fields |= {"Value": supply.text or supply.net, "Footprint": "", "Datasheet": ""}
        shape = library.id_of(supply.net, prefix, power_symbol(supply.net))
        yield "symbol", shape, _at(supply.at, 0), _fields(supply.at, fields)


def _of_part(symbol: Symbol) -> dict[str, Text | str]:
    part, (designator, value, *rating) = symbol.component.part, symbol.fields
    least = show(part.voltage, "V"), show(part.current, "A"), show(part.power, "W")
    fields: dict[str, Text | str] = {"Reference": designator, "Value": value}
    fields |= {"Footprint": part.footprint, "Datasheet": ""}
    more: dict[str, Text | str] = {"Rating": rating[0] if rating else "", "Part": part.description}
    more |= {"Least ratings": ", ".join(filter(None, least)), "Note": part.note}
    return fields | {name: text for name, text in more.items() if text}


def _fields(at: Point, fields: dict[str, Text | str]) -> tuple[Node, ...]:
    """A plain string is hidden."""
    return tuple(
        ("property", name, _literal(each), ("id", n), _at(at, 0), _HIDDEN)
        if isinstance(each, str)
        else ("property", name, _literal(each.text), ("id", n), _at(each.at, 0), _effects(each))
        for n, (name, each) in enumerate(fields.items())
    )


def _wiring(sheet: Sheet) -> Iterator[Node]:
    for point in sheet.junctions():
        yield "junction", _at(point), ("diameter", 0), ("color", 0, 0, 0, 0), _uuid("dot", point)
    for point in sheet.open_pins():
        yield "no_connect", _at(point), _uuid("open", point)
    for wire in sheet.segments():
        ends = (("xy", *map(millimetres, end)) for end in wire)
        yield "wire", ("pts", *ends), _WIRE, _uuid("wire", wire)
    for text in sheet.notes:
        yield "text", _literal(text.text), _at(text.at, 0), _effects(text), _uuid("text", text.at)
    for label in sheet.labels:
        side, angle = ("right", 180) if label.leftwards else ("left", 0)
        effects = (*FONT, ("justify", Bare(side), Bare("bottom")))
        yield "label", label.net, _at(label.at, angle), effects, _uuid("label", label.at)


def _add_power_flags(sheet: Sheet) -> list[Point]:
    """KiCad takes a supply from a connector to be undriven, unless its net has a flag."""
    driven = {
        pin.net for each in sheet.symbols for pin in each.component.pins if pin.type == "power_out"
    }
    at, flags = Point(_BORDER + 2, math.ceil(sheet.bounds.bottom) + 4), []
    for net in sorted({supply.net for supply in sheet.supplies} - driven):
        if at.x > 100:
            at = Point(_BORDER + 2, at.y + 5)
        flag = at.moved(math.ceil(width_of(net + FLAG) / 2) + 1)
        sheet.supplies.append(Supply(net, at))
        sheet.wires.append((at, flag))
        flags.append(flag)
        at = flag.moved(7)
    return flags


def _paper(sheet: Sheet) -> Node:
    box = sheet.bounds
    width = millimetres(box.right + _BORDER)
    height = millimetres(box.bottom + _BORDER + _TITLE_BLOCK)
    for name, size in _PAPERS.items():
        if width <= size[0] and height <= size[1]:
            return "paper", name
    return "paper", "User", math.ceil(width), math.ceil(height)


def _effects(text: Text) -> Node:
    font = (*FONT[1], *[Bare("bold")] * (text.style == "heading"))
    justify = [("justify", Bare(text.align))] * (text.align != "centre")
    return "effects", font, *justify


def _literal(text: str) -> str:
    """KiCad reads ${...} as a variable, and ~{...}, ^{...} and _{...} as markup. No brace stays."""
    return re.sub("[{}]", lambda brace: "(" if brace[0] == "{" else ")", text)


def _at(point: Point, *angle: int) -> Node:
    return "at", *map(millimetres, point), *angle


def _uuid(*of: object) -> Node:
    return "uuid", Bare(uuid5(NAMESPACE_OID, f"ledboost {of}"))
