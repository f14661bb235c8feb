"""The text of each file that comes from a board's circuit."""

from collections.abc import Callable, Mapping

from ..part_kit.sizing.parts_list import as_csv
from ..terminal.layout import printable
from .circuit import BoardCircuit
from .kicad_writer import as_kicad
from .layout import lay_out
from .marks import place_marks


def svg(
    circuit: BoardCircuit,
    *,
    marks: Mapping[str, str] | None = None,
    only: str | None = None,
    notes: bool = True,
) -> str:
    """It may stand inside an HTML page as it is.

    `marks` gives the net or the designator of each test point, by its name. `only` is the name of
    one chip to draw. Without `notes` the sentences under the drawing are left out.
    """
    from .svg_writer import as_svg  # only this format needs the drawing library

    sheet = lay_out(circuit, only, notes)
    return as_svg(sheet, _title(circuit, only), place_marks(sheet, marks or {}))


def kicad(circuit: BoardCircuit) -> str:
    return as_kicad(lay_out(circuit), _title(circuit, None))


def parts_csv(circuit: BoardCircuit) -> str:
    return as_csv(circuit.parts)


SUFFIXES: Mapping[str, Callable[[BoardCircuit], str]] = {
    ".svg": svg,
    ".kicad_sch": kicad,
    ".csv": parts_csv,
}


def _title(circuit: BoardCircuit, only: str | None) -> str:
    return f"Schematic of {printable(only or ', '.join(circuit.lights))}"
