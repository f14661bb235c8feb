"""Runs ngspice on a test circuit, in a folder of its own and with limits on time and memory."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ...values.errors import InputError

Rows = list[list[float]]

_MOST_SECONDS = 15
_MOST_BYTES = 2**30
_SETTINGS = "set ngbehavior=ltpsa\nset wr_singlescale\nset num_threads=1\n"
_OTHERWISE = "give the part by the figures from its datasheet"


def simulate(
    circuit: str, celsius: float, analyses: Mapping[str, tuple[Iterable[str], str]]
) -> dict[str, Rows]:
    """`analyses` has, by name, the commands and the vectors to keep. One that fails has no rows.

    A row is the swept value and then the vectors, with two numbers for each complex one.
    """
    program = shutil.which("ngspice_con") or shutil.which("ngspice")
    if program is None:
        raise InputError(
            "this is a subcircuit, which is read by measuring it in ngspice, and ngspice is not "
            f"installed. Install it (Debian: apt install ngspice), or {_OTHERWISE}"
        )
    script = [
        line
        for name, (commands, vectors) in analyses.items()
        for line in (*commands, f"wrdata {name}.out {vectors}", "destroy all")
    ]
    deck = ["measurement", circuit, f".temp {celsius:g}", ".control", *script, ".endc", ".end\n"]
    with tempfile.TemporaryDirectory(prefix="ledboost-") as name:
        folder = Path(name)
        (folder / ".spiceinit").write_text(_SETTINGS)
        (folder / "part.cir").write_text("\n".join(deck))
        said = _run(program, folder)
        results = {name: _rows(folder / f"{name}.out") for name in analyses}
    if not any(results.values()):
        raise InputError(
            f"ngspice cannot simulate this subcircuit: {_complaint(said)}. Use the maker's plain "
            f"SPICE model if there is one, or {_OTHERWISE}"
        )
    return results


def _run(program: str, folder: Path) -> str:
    environment = {**os.environ, "HOME": str(folder), "SPICE_USERINIT_DIR": str(folder)}
    with subprocess.Popen(
        [program, "-b", "part.cir"],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            if sys.platform == "linux":
                import resource

                with suppress(OSError):
                    resource.prlimit(process.pid, resource.RLIMIT_AS, (_MOST_BYTES,) * 2)
            return process.communicate(timeout=_MOST_SECONDS)[1].decode(errors="replace")
        except subprocess.TimeoutExpired:
            raise InputError(
                f"ngspice did not finish measuring this subcircuit in {_MOST_SECONDS} s. Use a "
                f"simpler model, or {_OTHERWISE}"
            ) from None
        finally:
            process.kill()


def _rows(path: Path) -> Rows:
    try:
        rows = [[float(cell) for cell in line.split()] for line in path.read_text().splitlines()]
    except (OSError, ValueError):
        return []
    return [row for row in rows if len(row) > 1 and all(abs(cell) < 1e30 for cell in row)]


def _complaint(said: str) -> str:
    lines = [" ".join(line.split()) for line in said.splitlines() if line.strip()]
    first = next((n for n, line in enumerate(lines) if re.search("(?i)error|undefined", line)), 0)
    return repr(" ".join(lines[first : first + 3])[:200])
