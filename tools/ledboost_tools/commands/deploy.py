"""`ledboost deploy`: copy a board's firmware, and the modules it needs, to the real board."""

import argparse
import sys
from pathlib import Path

from host_sim.board import Board, load_board
from host_sim.program import DRIVER_FOLDER, Program, load_program
from host_sim.values import InputError

from ..hardware.deploy.discovery import find_drive, find_port
from ..hardware.deploy.drive import Drive, mount
from ..hardware.deploy.install import Storage, install, make_plan
from . import BOARD_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("board", metavar="BOARD", help=BOARD_HELP)
    where = parser.add_mutually_exclusive_group().add_argument
    where("--port", help="a MicroPython board's serial port (default: the only one on USB)")
    where("--drive", metavar="DIR", type=Path, help="a CIRCUITPY drive (default: the only one)")
    parser.add_argument(
        "--force", action="store_true", help="replace different files on the board without asking"
    )


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    runtime = board.target.runtime
    if runtime == "blinka":
        raise InputError(
            "a Raspberry Pi needs no deploy: install ledboost on it, and run the firmware there "
            "with `python main.py`"
        )
    if runtime == "micropython" and args.drive:
        raise InputError(
            f'--drive is for CircuitPython; platform = "{board.platform}" takes --port'
        )
    if runtime == "circuitpython" and args.port:
        raise InputError(f'--port is for MicroPython; platform = "{board.platform}" takes --drive')
    program = load_program(board)
    if runtime == "micropython":
        _to_port(board, program, args.port or find_port(), args.force)
    else:
        _to_drive(program, args.drive or find_drive(), args.force)
    return 0


def _to_port(board: Board, program: Program, port: str, force: bool) -> None:
    from ..hardware.deploy.serial_board import connect

    with connect(port) as device:
        device.require(board, port)
        _copy(program, device, port, force)
        if any(module.path.startswith(DRIVER_FOLDER) for module in program.modules):
            found = device.drivers_folder()
            if f"{found}/" != DRIVER_FOLDER:
                _note(
                    f"the board imports ledboost from {found or 'nowhere'}, not from the copy in "
                    f'{DRIVER_FOLDER}. Put "lib" first in sys.path to use the copy'
                )
    print(f"The board has been restarted. To see what it prints: mpremote connect {port} repl")


def _to_drive(program: Program, root: Path, force: bool) -> None:
    with mount(root) as drive:
        _copy(program, drive, str(root), force)
    _note_libraries(program, drive)
    if (root / "code.txt").exists():
        _note("CircuitPython runs code.txt in place of code.py. Remove code.txt from the drive")


def _copy(program: Program, storage: Storage, where: str, force: bool) -> None:
    plan = make_plan(program, storage)
    if plan.at_risk and not force:
        _confirm(f"{where} has a different {', '.join(plan.at_risk)}")
    install(plan, storage)
    for path, data in plan.files.items():
        print(f"copied     {path} ({len(data):,} bytes, checked)")
    for path in plan.unchanged:
        print(f"unchanged  {path}")
    for path in plan.stale:
        print(f"removed    {path} (another copy of the same module)")
    if program.left_out:
        _note(
            f"{len(program.left_out):,} files that the program does not name, such as "
            f"{program.left_out[0]}, were left out: together they are too large for a board"
        )


def _confirm(finding: str) -> None:
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError(f"{finding}. Nothing was changed; add --force to replace it")
    print(f"{finding}. Replace it? [y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise InputError("nothing was changed")


def _note_libraries(program: Program, drive: Drive) -> None:
    for name in sorted(program.others):
        if (name == "asyncio" or name.startswith("adafruit_")) and not drive.has_library(name):
            when = "The program imports it"
            if name == "adafruit_bus_device":
                when = "Most boards have it built in; if yours has not"
            _note(f"{name} is not on the drive. {when}: circup install {name}")


def _note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)
