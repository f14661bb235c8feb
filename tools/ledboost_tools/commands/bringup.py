"""`ledboost bringup`: the first power-up of a real board, and what its readings say."""

import argparse
import json
import sys
from collections.abc import Mapping
from contextlib import closing
from dataclasses import asdict
from itertools import count
from pathlib import Path

from host_sim import rules
from host_sim.board import Board, load_board
from host_sim.values import InputError
from host_sim.wires import Violation

from ..bringup import text
from ..bringup.board_text import with_fitted
from ..bringup.control import Control, NoAnswer, on_this_pi, over_serial
from ..bringup.light import Light, Reading, lights_of
from ..bringup.procedure import procedure_of
from ..bringup.readings_file import Readings, as_toml, load_readings
from ..bringup.session import Stopped, go_through
from ..bringup.verdict import Verdict, judge
from ..exports.safe_writing import inputs_of, refuse_overwrites, replacing
from ..hardware.pi.header import is_pi
from ..hardware.pi.signals import stop_signals_interrupt
from ..schematic import board_circuit
from ..terminal.layout import paragraph
from . import BOARD_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "By itself it prints the steps; on a Raspberry Pi it goes through them with you. "
        "Exit status: 0 the board is as its file says, 1 it is not, 2 bad input."
    )
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add("--sheet", metavar="FILE.html", type=Path, help="write the steps as a page to print")
    add("--port", help="go through the steps on the MicroPython board on this serial port")
    about = "the readings to judge; when going through the steps, the new file to save them in"
    add("--readings", metavar="FILE.toml", type=Path, help=about)
    add("--write", metavar="FILE.toml", type=Path, help="write the board file with fitted values")
    add("--json", action="store_true", help="print the result as JSON, in SI units")


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    circuit = board_circuit(board)
    lights, live = lights_of(circuit), _is_live(args, board)
    outputs = {"--sheet": args.sheet, "--readings": args.readings}
    refuse_overwrites(outputs, inputs_of(board))
    refuse_overwrites(outputs | {"--write": args.write}, {"the firmware": board.firmware})
    if args.write and not (live or args.readings):
        raise InputError("--write needs readings to fit: give --readings or --port")
    readings = load_readings(args.readings, lights) if args.readings and not live else None
    if args.sheet:
        from ..bringup.sheet import render

        page = render(circuit, [procedure_of(light) for light in lights.values()])
        with replacing(args.sheet) as stream:
            stream.write(page)
        print(f"Wrote {args.sheet}", file=sys.stderr if args.json else sys.stdout)
    stopped = ""
    if live:
        readings, stopped = _measure(args, board, lights)
    if readings is None:
        _print_steps(args, board, lights)
        return 0
    return _conclude(args, board, lights, readings, stopped)


def _is_live(args: argparse.Namespace, board: Board) -> bool:
    if args.port:
        return True
    to_judge = args.readings and args.readings.exists()
    return (
        board.target.runtime == "blinka" and not (args.sheet or args.json or to_judge) and is_pi()
    )


def _print_steps(args: argparse.Namespace, board: Board, lights: Mapping[str, Light]) -> None:
    if args.json:
        chips = {name: text.steps_json(procedure_of(light)) for name, light in lights.items()}
        print(json.dumps({"diagnoses": [], "chips": chips}, indent=2, allow_nan=False))
    elif not args.sheet:
        steps = (text.steps_text(procedure_of(light), board.target) for light in lights.values())
        print("\n\n".join(steps))


def _measure(
    args: argparse.Namespace, board: Board, lights: Mapping[str, Light]
) -> tuple[Readings, str]:
    """Also gives the reason, if it stopped early. The file is written after each step."""
    names = (Path(f"readings{f'-{n}' * (n > 1)}.toml") for n in count(1))
    path = args.readings or next(name for name in names if not name.exists())
    if path.exists():
        raise InputError(f"{path} is there already, and would be lost. Choose another name")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    procedures, taken = [procedure_of(light) for light in lights.values()], Readings()

    def keep(reading: Reading) -> None:
        taken.by_chip.setdefault(procedure.light.name, []).append(reading)
        with replacing(path) as stream:
            stream.writelines(as_toml(lights[name], each) for name, each in taken.by_chip.items())

    hardware = over_serial(board, lights, args.port) if args.port else on_this_pi(board)
    stopped = ""
    try:
        with stop_signals_interrupt(), hardware as run_there:
            for procedure in procedures:
                with closing(Control(procedure.light, board, run_there)) as control:
                    go_through(procedure, control, keep)
    except Stopped as reason:
        stopped = f"Stopped, with the light dark: {reason}."
    except NoAnswer as reason:
        stopped = f"Stopped: {reason}."
    finally:
        saved = [f"The readings are in {path}."] * bool(taken.by_chip)
        halted = ["The MCU's own program starts again when you reset it."] * bool(args.port)
        print(paragraph(" ".join([stopped, *saved, *halted]).strip(), "", ""), file=sys.stderr)
    return load_readings(path, lights) if taken.by_chip else taken, stopped


def _conclude(
    args: argparse.Namespace,
    board: Board,
    lights: Mapping[str, Light],
    readings: Readings,
    stopped: str,
) -> int:
    verdicts = {name: judge(lights[name], each) for name, each in readings.by_chip.items()}
    if stopped:  # so the board has not passed, whatever its few readings say
        verdicts = {name: each for name, each in verdicts.items() if each.diagnoses}
    unread = [(name, "It has no readings.") for name in lights if name not in readings.by_chip]
    warnings = [
        Violation(0.0, c, rules.FEW_READINGS, note) for c, note in (*readings.notes, *unread)
    ]
    ok = bool(verdicts) and not stopped and not any(each.diagnoses for each in verdicts.values())
    written = _write(args.write, board, verdicts) if args.write else ""
    if args.json:
        print(json.dumps(_as_json(verdicts, warnings, ok), indent=2, allow_nan=False))
    else:
        print(text.verdict_text(verdicts, warnings))
    if written:
        print(written, file=sys.stderr if args.json else sys.stdout)
    return 0 if ok else 1


def _write(path: Path, board: Board, verdicts: Mapping[str, Verdict]) -> str:
    if not verdicts or any(each.broken for each in verdicts.values()):
        return f"{path} was not written: mend the board first, and measure it again."
    page = with_fitted(board, {name: each.fitted for name, each in verdicts.items()}, path)
    with replacing(path) as stream:
        stream.write(page)
    return f"Wrote {path}. Run `ledboost check` on it."


def _as_json(
    verdicts: Mapping[str, Verdict], warnings: list[Violation], ok: bool
) -> dict[str, object]:
    warnings = [*warnings, *(each for verdict in verdicts.values() for each in verdict.warnings)]
    return {
        "ok": ok,
        "diagnoses": [asdict(each) for verdict in verdicts.values() for each in verdict.diagnoses],
        "warnings": [asdict(each) for each in warnings],
        "chips": {
            name: {"fitted": {s.name: s.value for s in each.fitted}, "driver": dict(each.driver)}
            for name, each in verdicts.items()
        },
    }
