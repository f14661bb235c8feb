"""Finds the subcommand, and turns errors into exit statuses."""

import argparse
import errno
import io
import os
import re
import sys
import textwrap
from importlib import import_module

from host_sim.values import InputError, SolverMissing

_COMMANDS = {
    "sim": "run firmware against a simulated board",
    "check": "check a board against its datasheets' limits",
    "design": "work out a circuit from a supply, an LED string and a current",
    "schematic": "write a board's schematic as SVG or for KiCad, or its parts as CSV",
    "spice": "write a chip's power stage as an ngspice netlist",
    "replay": "play a logic analyser's or an oscilloscope's capture into the chip models",
    "deploy": "copy firmware and drivers to a real board",
    "bringup": "power up a new board step by step, and find the cause of a wrong reading",
    "serve": "run a Raspberry Pi's lights as backlights that other programs can set",
    "get": "print a light's brightness on a Raspberry Pi",
    "set": "set a real chip's brightness from a Raspberry Pi",
    "new": "start a project from a bundled board",
}


def parse(words: list[str]) -> argparse.Namespace:
    """Also imports the command that the words name."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    return _parser(words[0] if words else "").parse_args(_with_negatives_joined(words))


def run(args: argparse.Namespace) -> int:
    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except (InputError, SolverMissing) as error:
        return _fail(str(error))
    except BrokenPipeError:
        _close_stdout()  # the reader left, as `head` does
        return 141
    except OSError as error:
        if error.errno == errno.ENOSPC and not error.filename:  # every file of ours names itself
            _close_stdout()
            return _fail(f"cannot write to stdout: {error.strerror}")
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))


class _Formatter(argparse.HelpFormatter):
    """Never breaks a line inside a name such as pico-ncp5008."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(" ".join(text.split()), width, break_on_hyphens=False)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in self._split_lines(text, width - len(indent)))


def _with_negatives_joined(words: list[str]) -> list[str]:
    """argparse takes the value in `--ambient -10C` for an option, unless it follows an = sign."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ledboost", description="Drivers and a simulator for onsemi LED backlight chips."
    )
    if chosen not in _COMMANDS:
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=version("ledboost"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=summary, formatter_class=_Formatter
        )
        # Only the chosen command is imported, so none pays for another's libraries.
        if name == chosen:
            module = import_module(f"{__package__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _close_stdout() -> None:
    """Python would complain again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str) -> int:
    print(f"ledboost: {message}", file=sys.stderr)
    return 2
