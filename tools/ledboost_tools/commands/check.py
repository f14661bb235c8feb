"""`ledboost check`: hold a board against its datasheets' limits."""

import argparse
import json

from host_sim.circuit import checked

from ..check import check
from ..check.board import DEFAULT_SAMPLES, SAMPLES, SEED
from ..check.text import as_text
from . import BOARD_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit status: 0 clean or only warnings, 1 a broken limit, 2 bad input."
    add = parser.add_argument
    add("board", metavar="BOARD", help=BOARD_HELP)
    add("--samples", metavar="N", default=DEFAULT_SAMPLES, help="Monte Carlo boards (%(default)s)")
    add("--seed", metavar="N", default=0, help="Monte Carlo seed (%(default)s)")
    add("--json", action="store_true", help="print the result as JSON, in SI units")


def run(args: argparse.Namespace) -> int:
    samples = int(checked("--samples", args.samples, SAMPLES))
    result = check(args.board, samples=samples, seed=int(checked("--seed", args.seed, SEED)))
    print(json.dumps(result.as_json(), indent=2, allow_nan=False) if args.json else as_text(result))
    return 0 if result.ok else 1
