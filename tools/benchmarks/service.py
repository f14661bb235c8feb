"""The service's memory over a million commands, and how soon a written brightness is taken."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from host_sim.board import load_board
from ledboost_tools.service.client import ask

COMMANDS = 1_000_000
MOST_MB, MOST_MS = 40, 50
_WRITES_FOR_A_QUESTION = 100
_BOARD = "pi-ncp5608"


def main() -> None:
    # With --simulate the chips are in a second process, which a Pi does not have.
    imports = "import ledboost_tools.service.home_assistant, digitalio, busio"
    start = f"{imports}; from ledboost_tools.cli import main; main()"
    quiet = {"BLINKA_FORCEBOARD": "GENERIC_LINUX_PC", "BLINKA_FORCECHIP": "GENERIC_X86"}
    with tempfile.TemporaryDirectory(dir="/dev/shm") as name:
        command = [sys.executable, "-c", start, "serve", _BOARD, "--simulate", "--dir", name]
        with subprocess.Popen(command, env=os.environ | quiet, stderr=subprocess.PIPE) as service:
            try:
                assert service.stderr and b"is at" in service.stderr.readline()
                _measure(service.pid, Path(name))
            finally:
                service.terminate()


def _measure(pid: int, directory: Path) -> None:
    light = directory / "keys"
    delays = [_delay(light, 10 + n) for n in range(200)]
    before = _megabytes(pid)
    spec = load_board(_BOARD).chips["keys"]
    for n in range(COMMANDS):
        if n % _WRITES_FOR_A_QUESTION:
            (light / "brightness").write_text(f"{1 + n % 255}\n")
        else:
            ask(directory, "keys", spec)
    after = _megabytes(pid)
    print("| Work | Measured | Target |\n|---|---|---|")
    middle, worst = statistics.median(delays), max(delays)
    print(f"| From a write to the chip | {middle:.1f} ms, {worst:.1f} ms at worst | {MOST_MS} ms |")
    print(f"| Memory at first | {before:.1f} MB | {MOST_MB} MB |")
    print(f"| Memory after {COMMANDS:,} commands | {after:.1f} MB | the same |")


def _delay(light: Path, brightness: int) -> float:
    time.sleep(0.02)
    start = time.perf_counter()
    (light / "brightness").write_text(f"{brightness}\n")
    while int((light / "actual_brightness").read_text()) != brightness:
        time.sleep(1e-4)
    return 1e3 * (time.perf_counter() - start)


def _megabytes(pid: int) -> float:
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


if __name__ == "__main__":
    main()
