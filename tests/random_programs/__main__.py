"""Runs many random programs, and prints a short example of each kind of failure."""

import argparse
import sys
import warnings
from collections import Counter

from tools.benchmarks._images import image

from . import programs, shrinking

parser = argparse.ArgumentParser(prog="python -m tests.random_programs", description=__doc__)
parser.add_argument("count", type=int)
parser.add_argument("--first", type=int, default=0, help="the first seed")
parser.add_argument("--platform", choices=programs.PLATFORMS)
parser.add_argument("--image", action="store_true", help="boot that platform's real image")
parser.add_argument("--drivers", help="a folder with the drivers of 61791a0, to try instead")
parser.add_argument("--examples", type=int, default=1, help="how many of each kind to shrink")
args = parser.parse_args()
warnings.filterwarnings("ignore", "a flash of")  # the driver's own, when a call has held it up

options = {"drivers": args.drivers, "image": image(args.platform) if args.image else None}
platforms = [args.platform] if args.platform else programs.PLATFORMS
failures = Counter()
for seed in range(args.first, args.first + args.count):
    program = programs.generate(seed, platforms, released=bool(args.drivers))
    if found := shrinking.failure(program, **options):
        kind = (found[0], program.runtime)
        failures[kind] += 1
        if failures[kind] <= args.examples:
            print(f"Seed {seed}: {shrinking.explain(program, found[0], **options)}", flush=True)
print(f"{failures.total()} of {args.count} programs failed")
for (name, runtime), count in failures.most_common():
    print(f"{count:7}  {name}, on {runtime}")
sys.exit(bool(failures))
