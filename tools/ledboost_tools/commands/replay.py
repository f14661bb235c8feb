"""`ledboost replay`: play a logic analyser's or an oscilloscope's capture into the chip models."""

import argparse
import json
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path

from host_sim.board import load_board
from host_sim.chips import duration, find_part
from host_sim.circuit import checked
from host_sim.values import InputError, Key
from host_sim.wires import NS

from ..captures import Reader, open_capture
from ..captures.reader import LEAST_RATE, MOST_RATE
from ..captures.replay.channels import MissingChannel, gpios, probe_board, probe_part
from ..captures.replay.player import Player
from ..captures.replay.undecoded import suggest_mapping
from ..exports.safe_writing import inputs_of, refuse_overwrites
from ..terminal.progress import progress
from ..terminal.summary import as_json, as_text
from ..terminal.verdict import exit_status
from . import BOARD_HELP, STRICT_HELP, summary_stream

_RATE = Key("sample rate", "Hz", LEAST_RATE, MOST_RATE)
_THRESHOLD = Key("threshold", "V", -100, 100)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 clean, 1 a violation, 2 bad input."
    add = parser.add_argument
    add("capture", metavar="CAPTURE", type=Path, help="a sigrok .sr, VCD or CSV file")
    chip = parser.add_mutually_exclusive_group(required=True).add_argument
    chip("--board", metavar="BOARD", help=BOARD_HELP)
    chip("--part", metavar="PART", help="the chip alone, such as NCP5608: no currents")
    add(
        "--map",
        metavar="PIN=CHANNEL",
        action="append",
        default=[],
        help="name a pin's channel, as in sda=D0 or panel.cs=3; low or high for a steady pin",
    )
    add("--samplerate", metavar="HZ", help="such as 24MHz, where the file's is missing or wrong")
    add(
        "--threshold",
        metavar="V",
        help="between low and high on analogue channels (default: found)",
    )
    add("--strict", action="store_true", help=STRICT_HELP)
    add("--json", action="store_true", help="print the result as JSON, in SI units")
    add("--report", metavar="F.html", type=Path, help="write a page of plots that works offline")


def run(args: argparse.Namespace) -> int:
    board = None if args.board is None else load_board(args.board)
    part = "" if board else find_part(args.part)
    rate = None if args.samplerate is None else checked("--samplerate", args.samplerate, _RATE)
    volts = None if args.threshold is None else checked("--threshold", args.threshold, _THRESHOLD)
    inputs = {"the capture": args.capture, **(inputs_of(board) if board else {})}
    refuse_overwrites({"--report": args.report}, inputs)
    out = summary_stream({"--report": args.report}, args.json)

    try:
        reader = open_capture(args.capture, rate, volts)
        if board:
            probes = probe_board(board, reader.names, args.map)
        else:
            probes = probe_part(part, reader.names, args.map)
        player = Player(reader, probes, electrical=board is not None)
    except MissingChannel as error:
        raise InputError(f"{args.capture}: {error}{suggest_mapping(error.spec, reader)}") from None
    except InputError as error:
        raise InputError(f"{args.capture}: {error}") from None
    circuit, seconds = player.circuit, player.recording.end / NS
    with ExitStack() as cleanup:
        recorder = None
        if args.report:
            from ..exports.recorder import Recorder

            recorder = Recorder(circuit, seconds, {"report": args.report}, cleanup)
        with progress(circuit, seconds):
            player.play()
        # Of a chip that the capture never spoke to, even a current of zero would be a guess.
        electrical = player.electrical and any(c.state != "unknown" for c in circuit.chips.values())
        if recorder:
            recorder.finish(args.capture.name, electrical=electrical)

    if args.json:
        _print_json(player, reader)
    else:
        print(*_heading(player, reader), "", sep="\n", file=out)
        print(as_text(circuit, electrical), file=out)
    return 2 if recorder and recorder.failures else exit_status(circuit, args.strict)


def _channels(player: Player, reader: Reader) -> dict[str, str]:
    return {
        f"{name}.{pin}": reader.names[player.channels[gpio]]
        for name, spec in player.circuit.board.chips.items()
        for pin, gpio in gpios(spec).items()
        if gpio in player.channels
    }


def _heading(player: Player, reader: Reader) -> Iterator[str]:
    recording = player.recording
    if reader.simulated:
        sampling = "simulated from power-up"
    else:
        sampling = f"samples {'up to ' * recording.uneven}{duration(recording.resolution)} apart"
        if not (reader.rate or recording.uneven):
            sampling += " (judged from the edges; --samplerate overrules)"
    yield f"{reader.path.name}: {duration(recording.end)}, {sampling}"
    yield from (f"  {pin} is {name!r}" for pin, name in _channels(player, reader).items())
    yield from player.notes
    if player.electrical and not reader.simulated:
        yield "Currents are simulated, and count only what the capture shows being switched on."
    for monitor in player.monitors:
        yield (
            "\nI2C traffic, by 7-bit address" if monitor.counts else "\nNo I2C transfer was found."
        )
        for address, count in sorted(monitor.counts.items()):
            refused = monitor.refused[address]
            yield f"  0x{address:02X}  {count:,} transfer{'s' * (count > 1)}" + (
                f", {refused:,} not acknowledged" if refused else ""
            )


def _print_json(player: Player, reader: Reader) -> None:
    circuit = player.circuit
    result = as_json(circuit, player.electrical)
    for name, chip in circuit.chips.items():
        if player.electrical and chip.state == "unknown":
            result["chips"][name] |= dict.fromkeys([*chip.units, "losses"])
    result |= {
        "channels": _channels(player, reader),
        "resolution": player.recording.resolution / NS,
        "thresholds": {reader.names[c]: asdict(t) for c, t in player.thresholds.items()},
        "notes": player.notes,
        "cannot_tell": [
            {"time": entry.time, "chip": entry.chip, "text": entry.text}
            for entry in circuit.log.doubts.values()
        ],
    }
    # The transfers may be millions, so they are printed one by one rather than gathered.
    print(json.dumps(result, indent=2, allow_nan=False).removesuffix("\n}"), end=',\n  "i2c": [')
    for number, transfer in enumerate(player.transfers()):
        print("," * bool(number), json.dumps(vars(transfer)), sep="\n    ", end="")
    print("\n  ]\n}")
