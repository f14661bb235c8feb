"""`ledboost spice`: write a chip's power stage as an ngspice netlist."""

import argparse
import sys
from pathlib import Path
from typing import Any

from host_sim.board import Board, load_board
from host_sim.circuit import checked
from host_sim.values import InputError, Key, unknown

from ..exports.safe_writing import inputs_of, refuse_overwrites, replacing
from ..part_kit.family import Spice
from ..part_kit.netlist import DIMMING_HZ, Request
from ..parts import family_of
from . import BOARD_HELP

_DUTY = Key("dimming duty", "", 0.001, 1)
_FREQUENCY = Key("dimming frequency", "Hz", 1, 100e3)
_DAC = Key("voltage on R1's far end", "V", 0, 3.3)
_SECONDS = Key("length of the analysis", "s", 1e-6, 100)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Run the netlist with `ngspice -b FILE`. No firmware is run, and no events."
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add("--chip", metavar="NAME", help="which chip (default: the board's only one)")
    add("--level", metavar="N", type=int, help="the light's level (default: full brightness)")
    add("--duty", metavar="D", help="dim by PWM, as 0.3 or 30%%: NCS29001, or LOCAL mode")
    add("--frequency", metavar="HZ", help=f"of that PWM (default: {DIMMING_HZ:g})")
    add("--dac", metavar="V", help="the DAC's voltage, for an NCP5008/9 in DAC mode (default: 0)")
    add("--seconds", metavar="S", help="length of the analysis (default: long enough to settle)")
    add("-o", "--output", metavar="FILE", type=Path, help="write here, not to standard output")


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    name, part = _chosen(board, args.chip)
    if args.frequency is not None and args.duty is None and args.level is None:
        raise InputError("--frequency: give --duty as well")
    request = Request(
        level=args.level,
        duty=_option("--duty", args.duty, _DUTY),
        frequency=_option("--frequency", args.frequency, _FREQUENCY) or DIMMING_HZ,
        dac=_option("--dac", args.dac, _DAC),
    )
    spec = board.chips[name]
    netlist = part.netlist(spec, part.drive_for(spec, request))
    text = netlist.text(name, _option("--seconds", args.seconds, _SECONDS))
    if args.output is None:
        sys.stdout.write(text)
        return 0
    refuse_overwrites({"-o": args.output}, inputs_of(board))
    with replacing(args.output) as stream:
        stream.write(text)
    return 0


def _chosen(board: Board, name: str | None) -> tuple[str, Spice[Any, Any]]:
    if name is None:
        if len(board.chips) > 1:
            raise InputError(f"--chip: missing. Valid: {', '.join(board.chips)}")
        name = next(iter(board.chips))
    if name not in board.chips:
        raise InputError(f"--chip: {unknown('chip', name, board.chips)}")
    spec = board.chips[name]
    part = family_of(spec).spice
    if part is None:
        raise InputError(
            f"{name!r} is an {spec.part}, whose model is averaged and has no netlist. "
            "`ledboost sim` gives its currents"
        )
    return name, part


def _option(flag: str, text: str | None, key: Key) -> float | None:
    return None if text is None else checked(flag, text, key)
