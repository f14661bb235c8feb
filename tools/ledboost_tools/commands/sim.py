"""`ledboost sim`: run firmware against a simulated board."""

import argparse
import json
import sys
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import Path

from host_sim import Bench, FirmwareError, InputError, SolverMissing
from host_sim.board import RUN_SECONDS, Board, load_board
from host_sim.circuit import checked

from ..exports.safe_writing import inputs_of, refuse_overwrites
from ..terminal.console import Console
from ..terminal.layout import printable
from ..terminal.progress import progress
from ..terminal.summary import as_json, as_text
from ..terminal.verdict import exit_status
from . import BOARD_HELP, STRICT_HELP, summary_stream

_OUTPUTS = ("vcd", "csv", "report")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The firmware is ordinary Python, run with your rights: it is not sandboxed. "
        "Exit status: 0 clean, 1 a violation or a firmware exception, 2 bad input."
    )
    add = parser.add_argument
    add("board", metavar="BOARD", help=f"{BOARD_HELP}; or a program with a board.toml beside it")
    add("--firmware", metavar="FILE", type=Path, help="run this in place of the board's own")
    add("--seconds", metavar="S", help="simulated time (default: the board's `seconds`, or 1)")
    add("--image", metavar="FILE.uf2", type=Path, help="boot this on an emulated RP2040")
    add("--strict", action="store_true", help=STRICT_HELP)
    add("--every-cycle", action="store_true", help="solve each cycle; skip no steady state")
    add("--json", action="store_true", help="print the result as JSON, in SI units")
    add("--vcd", metavar="F", type=Path, help="write pins and readings for PulseView or GTKWave")
    add("--csv", metavar="F", type=Path, help="write the readings over time; - is stdout")
    add("--report", metavar="F.html", type=Path, help="write a page of plots that works offline")


def run(args: argparse.Namespace) -> int:
    board, firmware = _board_and_firmware(args)
    outputs = {kind: path for kind in _OUTPUTS if (path := getattr(args, kind))}
    flags = {f"--{kind}": path for kind, path in outputs.items()}
    refuse_overwrites(
        flags, {**inputs_of(board), "the firmware that is run": firmware, "the image": args.image}
    )
    out = summary_stream(flags, args.json)
    bench = Bench(board, every_cycle=args.every_cycle, image=args.image)
    length = bench.usual_seconds if args.seconds is None else args.seconds
    seconds = checked("--seconds", length, RUN_SECONDS)
    image = bench.emulator.image if bench.emulator else None
    if firmware is None and (image is None or image.runtime):
        raise InputError(f"{board.path}: firmware: missing. Add that key, or give --firmware FILE")
    console = Console(bench.clock)

    with ExitStack() as cleanup:
        recorder = None
        if outputs:
            from ..exports.recorder import Recorder

            recorder = Recorder(bench, seconds, outputs, cleanup)
        with progress(bench, seconds), redirect_stdout(console), redirect_stderr(console):
            error = bench.confined(lambda: bench.run_firmware(firmware, seconds))
        console.finish()
        if not error:
            _note_unfinished_effects(bench)
        if recorder:
            recorder.finish(str(args.board), str(error) if error else None, console.lines)

    if args.json:
        _print_json(bench, console, error)
    else:
        ran = [firmware.name] if firmware and (image is None or image.runtime) else []
        what = " in ".join([*ran, *([image.path.name] if image else [])])
        how = "emulated" if image else "simulated"
        print(f"{what} on {board.platform}, {seconds:g} s, {how}\n", file=out)
        print(as_text(bench, printed=console.log, failed=bool(error)), file=out, flush=True)
    if error:
        text = "\n".join(map(printable, str(error).split("\n")))
        print(f"\nThe firmware failed at {error.time:.6f} s:\n{text}", file=sys.stderr)
    if recorder and recorder.failures:
        return 2
    return 1 if error else exit_status(bench, args.strict)


def _board_and_firmware(args: argparse.Namespace) -> tuple[Board, Path | None]:
    given = Path(args.board)
    beside = given.parent / "board.toml"
    if given.suffix.lower() == ".py" and given.is_file() and beside.is_file():
        return load_board(beside), args.firmware or given
    board = load_board(args.board)
    return board, board.locate(args.firmware) if args.firmware else board.firmware


def _note_unfinished_effects(bench: Bench) -> None:
    if any((entry.chip, entry.text) == ("firmware", "ended") for entry in bench.timeline[-20:]):
        return
    for name, chip in bench.chips.items():
        if chip.logic.activity.in_mid_effect:
            bench.log.note(
                "firmware",
                f"note: {name} was still changing, so an effect may be cut off by the end of the "
                "run. Give more --seconds to see the rest",
            )


def _print_json(bench: Bench, console: Console, error: FirmwareError | None) -> None:
    result = as_json(bench)
    result["printed"] = [{"time": entry.time, "text": entry.text} for entry in console.lines]
    result["error"] = error and {
        "time": error.time,
        "file": error.file,
        "line": error.line,
        "message": error.message,
    }
    print(json.dumps(result, indent=2, allow_nan=False))
    for entry in console.lines:
        print(printable(entry.text), file=sys.stderr)
    if not all(chip.solved for chip in bench.chips.values()):
        print(f"ledboost: {SolverMissing()}", file=sys.stderr)
