"""A whole board as parts, pins and nets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from host_sim.board import Board, ChipEvent

from ..part_kit.circuit.builder import Builder
from ..part_kit.circuit.model import Component, Subcircuit, parts_of
from ..part_kit.sizing.parts_list import Part
from ..parts import family_of
from .mcu import describe_mcu


@dataclass(frozen=True)
class BoardCircuit:
    board: Board
    lights: Mapping[str, Subcircuit]  # by the board file's name for the chip
    mcu: Subcircuit  # its connector, and the board's inputs and devices

    @property
    def components(self) -> list[Component]:
        return [each for part in (*self.lights.values(), self.mcu) for each in part.components]

    @property
    def parts(self) -> list[Part]:
        return [
            row for each in (*self.lights.values(), self.mcu) for row in parts_of(each.components)
        ]


def board_circuit(board: Board) -> BoardCircuit:
    """With several chips, the second has the nets VOUT_2 and so on, and the parts from U201 up."""
    several = len(board.chips) > 1
    builders = {}
    for number, (name, spec) in enumerate(board.chips.items(), 1):
        suffix, changing = f"_{number}" * several, _changing(board, name)
        builders[name] = Builder(spec.resistor_series, spec.tolerance.resistor, suffix, changing)
        family_of(spec).circuit.describe(builders[name], spec)
    highest = max(builder.highest_number for builder in builders.values())
    step = 10 ** max(2, len(str(highest))) if several else 0
    lights = {
        name: builder.finished(number * step)
        for number, (name, builder) in enumerate(builders.items(), 1)
    }
    return BoardCircuit(board, lights, describe_mcu(board, _all_of(lights.values())))


def _changing(board: Board, chip: str) -> set[str]:
    events = (event for event in board.events if isinstance(event, ChipEvent))
    return {key for event in events if event.chip == chip for key in event.values}


def _all_of(lights: Iterable[Subcircuit]) -> list[Component]:
    return [component for light in lights for component in light.components]
