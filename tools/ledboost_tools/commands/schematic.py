"""`ledboost schematic`: write a board's schematic or its parts list."""

import argparse
from pathlib import Path

from host_sim.board import load_board
from host_sim.values import InputError

from ..exports.safe_writing import inputs_of, refuse_overwrites, replacing
from ..schematic import SUFFIXES, board_circuit
from . import BOARD_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It draws the board as it is. `ledboost check` says whether it will work."
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    about = "by its suffix: .svg (the drawing), .kicad_sch (for KiCad) or .csv (the parts)"
    add("-o", "--output", metavar="FILE", type=Path, required=True, help=about)
    add("--force", action="store_true", help="overwrite a KiCad file that has been edited")


def run(args: argparse.Namespace) -> int:
    path: Path = args.output
    write = SUFFIXES.get(path.suffix.lower())
    if write is None:
        raise InputError(f"-o {path}: the name must end in one of {', '.join(SUFFIXES)}")
    board = load_board(args.board)
    refuse_overwrites({"-o": path}, inputs_of(board))
    if path.suffix.lower() == ".kicad_sch" and not args.force and _holds_other_work(path):
        raise InputError(
            f"{path} was last saved by another program, and your changes would be lost. Choose "
            "another name, or give --force"
        )
    text = write(board_circuit(board))
    with replacing(path) as stream:
        stream.write(text)
    print(f"Wrote {path}")
    return 0


def _holds_other_work(path: Path) -> bool:
    """KiCad puts its own name in a file that it saves."""
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        head = stream.read(200)
    return bool(head) and b"(generator ledboost)" not in head
