"""`ledboost check`: check a board against its datasheets' limits."""

import argparse
import json

from host_sim.circuit import checked

from ..check import check
from ..check.board import DEFAULT_SAMPLES, SAMPLES, SEED
from ..check.text import as_text
from . import BOARD_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0 no error, 1 an error (with --strict, or a warning), 2 bad input."
    )
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add("--strict", action="store_true", help="exit with 1 on a warning too")
    add("--all", action="store_true", help="also list the limits that hold, and the spreads")
    add("--samples", metavar="N", default=DEFAULT_SAMPLES, help="Monte Carlo boards (%(default)s)")
    add("--seed", metavar="N", default=0, help="Monte Carlo seed (%(default)s)")
    add("--json", action="store_true", help="print the result as JSON, in SI units")


def run(args: argparse.Namespace) -> int:
    samples = int(checked("--samples", args.samples, SAMPLES))
    result = check(args.board, samples=samples, seed=int(checked("--seed", args.seed, SEED)))
    if args.json:
        print(json.dumps(result.as_json(), indent=2, allow_nan=False))
    else:
        print(as_text(result, args.all))
    return 0 if result.ok and not (args.strict and result.warnings) else 1
