"""The steps as one printable page, with the test points on the schematic."""

from collections.abc import Sequence

from markupsafe import Markup

from ..exports.html import fill
from ..part_kit.circuit.model import GROUND
from ..schematic import BoardCircuit, svg
from . import firmware, text
from .procedure import Procedure


def render(circuit: BoardCircuit, procedures: Sequence[Procedure]) -> str:
    chips = [_chip(circuit, each) for each in procedures]
    return fill(__package__, "sheet.html", title="First power-up", chips=chips, text=text)


def _chip(circuit: BoardCircuit, procedure: Procedure) -> dict[str, object]:
    light = procedure.light
    measurements = [each for stage in procedure.stages for each in stage.measurements]
    nets = dict.fromkeys(net for each in measurements for net in each.nets if net != GROUND)
    points = {net: f"TP{number}" for number, net in enumerate(nets, 1)}
    marks = {point: net for net, point in points.items()}
    call = light.family.driver(light.spec)
    return {
        "procedure": procedure,
        "points": points,
        "schematic": Markup(svg(circuit, marks=marks, only=light.name, notes=False)),
        "program": call and firmware.making(light, call, circuit.board.target),
    }
