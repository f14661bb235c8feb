"""`python -m tests.tools.bringup.measure 200` scores `bringup` on that many hidden boards."""

import io
import json
import sys
import tempfile
import time
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from ledboost_tools.cli import main

from .hidden_boards import make, prediction_error

FITTED_KINDS = ("good", "other parts", "current-scale")


def score(seed, folder, **choice):
    """Counts what was tried and what went right."""
    hidden, fitted = make(seed, folder, **choice), folder / "fitted.toml"
    words = ["bringup", folder, "--readings", folder / "readings.toml", "--write", fitted, "--json"]
    start = time.process_time()
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
        status = main([*map(str, words)])
    seconds = time.process_time() - start
    named = [each["rule"] for each in json.loads(out.getvalue())["diagnoses"]]
    assert status == bool(named)
    found = Counter(boards=1, by_ngspice=hidden.by_ngspice)
    if hidden.kind == "good":
        found.update(good=1, accused=bool(named))
    elif hidden.kind != "other parts":
        found.update(faulty=1, named=hidden.kind in named[:2])
    if hidden.kind in FITTED_KINDS:
        found.update(fits=1, within=fitted.exists() and prediction_error(hidden, fitted) < 0.02)
    return found, hidden, seconds


if __name__ == "__main__":
    total, longest = Counter(), 0.0
    for seed in range(int(sys.argv[1])):
        with tempfile.TemporaryDirectory() as name:
            found, hidden, seconds = score(seed, Path(name))
        total.update(found)
        longest = max(longest, seconds)
        if found["accused"] or found["named"] < found["faulty"] or found["within"] < found["fits"]:
            print(seed, hidden.family, hidden.kind, dict(+found), flush=True)
    print(dict(total), f"longest: {longest:.1f} s")
