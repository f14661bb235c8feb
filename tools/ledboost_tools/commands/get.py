"""`ledboost get`: print a light's brightness on a Raspberry Pi."""

import argparse
from pathlib import Path

from host_sim.board import load_board
from host_sim.chips import ChipSpec
from host_sim.values import InputError, unknown

from ..hardware.pi.header import require_pi
from ..hardware.pi.memory import recall
from ..service.client import ask
from . import BOARD_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "It prints a percentage that `ledboost set` takes back. No chip can be read, so it asks "
        "`ledboost serve`, or else gives what the last `ledboost set` noted."
    )
    add_light_arguments(parser)


def add_light_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add("chip", metavar="CHIP", help="the chip's name in the board file")
    add("--dir", type=Path, help="the service's directory, if `ledboost serve` was given one")


def chosen_chip(args: argparse.Namespace, command: str) -> ChipSpec:
    board = load_board(args.board)
    if args.chip not in board.chips:
        raise InputError(unknown("chip", args.chip, board.chips))
    require_pi(board, command)
    return board.chips[args.chip]


def run(args: argparse.Namespace) -> int:
    spec = chosen_chip(args, "get")
    shown = ask(args.dir, args.chip, spec)
    brightness = shown.brightness if shown else recall(spec)
    if brightness is None:
        raise InputError(
            f"the brightness of {args.chip} is not known, and the chip cannot be read. No "
            f"`ledboost serve` is running{f' in {args.dir}' if args.dir else ''}, and no "
            "`ledboost set` has noted it in $XDG_RUNTIME_DIR"
        )
    print(f"{brightness * 100:.4g}%")
    return 0
