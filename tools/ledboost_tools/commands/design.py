"""`ledboost design`: work out a circuit, and write it as a project folder."""

import argparse
import dataclasses
import json
import re
from pathlib import Path

from host_sim.board import PLATFORMS
from host_sim.chips import parts

from ..design import design
from ..part_kit.sizing.request import REQUIRED, SERIES, flag_of
from ..parts import family_of

_METAVARS = {"": "N", "ohm": "OHMS", "Hz": "HZ"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Quantities read as in board files: 0.02, 20mA, 4k7. "
        "Exit status: 0 written, 2 bad input or an impossible spec."
    )
    # Otherwise argparse takes "-10C" and "-10:60" for flags.
    parser._negative_number_matcher = re.compile(r"-[\d.]")
    add = parser.add_argument
    add("part", metavar="PART", help=", ".join(parts()))
    add("--supply", metavar="V[:V]", required=True, help="of the LEDs: lowest and highest")
    for name, (field, takers) in _options().items():
        key = field.metadata["key"]
        text = key.about if len(takers) == len(parts()) else f"{', '.join(takers)}: {key.about}"
        if key.kind is bool:
            add(flag_of(name), action="store_true", default=None, help=text)
            continue
        if name not in REQUIRED and field.default is not None:
            text += f" (default: {key.show(field.default)})"
        metavar = "TEXT" if key.kind is str else _METAVARS.get(key.unit, key.unit)
        add(flag_of(name), metavar=metavar, help=text)
    add("--platform", default="pico", help=f"{', '.join(PLATFORMS)} (default: %(default)s)")
    add("--series", default="E96", help=f"of the resistors: {', '.join(SERIES)} (default: E96)")
    add("-o", "--output", metavar="DIR", type=Path, required=True, help="the folder to write")
    add("--force", action="store_true", help="overwrite the design's files if they are there")
    add("--report", metavar="FILE.html", type=Path, help="also write it all as one page")
    add("--json", action="store_true", help="print the result as JSON, in SI units")


def run(args: argparse.Namespace) -> int:
    names = ("supply", "platform", "series", *_options())
    result = design(args.part, **{name: getattr(args, name) for name in names})
    paths = result.write(args.output, force=args.force, report=args.report)
    if args.json:
        files = {"files": [str(path) for path in paths]}
        print(json.dumps(result.as_json() | files, indent=2, allow_nan=False))
    else:
        print(result.as_text())
        names = tuple(path.name for path in paths if path != args.report)
        page = f", and {args.report}" if args.report else ""
        print(f"\nWrote {', '.join(names)} in {args.output}{page}")
    return 0


def _options() -> dict[str, tuple["dataclasses.Field[float]", list[str]]]:
    """Every chip's options, each with the parts that take it."""
    options: dict[str, tuple[dataclasses.Field[float], list[str]]] = {}
    for part, spec in parts().items():
        for field in dataclasses.fields(family_of(spec).design.Request):
            if field.metadata:
                options.setdefault(field.name, (field, []))[1].append(part)
    return options
