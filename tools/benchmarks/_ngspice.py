"""Runs a netlist in ngspice and reads what it found, for the tests and the benchmarks."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Run:
    readings: dict[str, float]
    waves: dict[str, NDArray[np.float64]]  # "time", "v(out)", "i(vled)" and "i(l1)", if asked for


def run_ngspice(program: str, netlist: str, *, waves: bool = False, timeout: float = 300) -> Run:
    with TemporaryDirectory() as folder:
        Path(folder, "stage.cir").write_text(netlist, encoding="utf-8")
        command = [program, "-b", *(["-r", "waves.raw"] if waves else []), "stage.cir"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=timeout)
        if done.returncode or re.search("error|abort", done.stderr, re.IGNORECASE):
            raise RuntimeError(f"ngspice failed:\n{done.stderr[-2000:]}")
        found = re.findall(r"^(\w+) *= *(\S+)", done.stdout, re.MULTILINE)
        readings = {name: float(value) for name, value in found}
        return Run(readings, _read_raw(Path(folder, "waves.raw")) if waves else {})


def _read_raw(path: Path) -> dict[str, NDArray[np.float64]]:
    head, data = path.read_bytes().split(b"Binary:\n", 1)
    names = re.findall(r"^\t\d+\t(\S+)", head.decode(), re.MULTILINE)
    columns = np.frombuffer(data, np.float64).reshape(-1, len(names)).T
    return dict(zip(names, columns, strict=True))
