"""`ledboost replay` on long sigrok sessions, beside sigrok-cli's I2C decoder."""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

_SAMPLES = 100_000_000
_CHUNK = 4_000_000  # about the size of sigrok's own
_RATE_MHZ = 4
_QUARTER_BIT = 10  # samples: 100 kHz
# Name -> samples from one three-byte write to the next.
_TRAFFIC = {"a write every 10 ms": 40_000, "a saturated bus": 1_250}


def _write(value: int, length: int) -> bytes:
    """One write to the NCP5608, with SDA in bit 0 and SCL in bit 1."""
    steps = [3, 2, 0]
    for byte in (0x72, 0x01, value):
        for bit in (*(byte >> shift & 1 for shift in range(7, -1, -1)), 0):
            steps += [bit, bit | 2, bit | 2, bit]
    return b"".join(bytes([step]) * _QUARTER_BIT for step in (*steps, 0, 2)).ljust(length, b"\3")


def _session(path: Path, samples: int, spacing: int) -> Path:
    chunk = b"".join(_write(0x80 | n % 32, spacing) for n in range(_CHUNK // spacing))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr(
            "metadata",
            f"[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate={_RATE_MHZ} MHz\n"
            "probe1=SDA\nprobe2=SCL\nunitsize=1\n",
        )
        for number, start in enumerate(range(0, samples, _CHUNK), 1):
            archive.writestr(f"logic-1-{number}", chunk[: samples - start])
    return path


def _measure(command: list[str], marker: str, transfers: int) -> tuple[float, float]:
    """CPU seconds and peak megabytes of a command, which must have found every transfer."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        found = sum(marker in line for line in process.stdout or ())
        _, status, usage = os.wait4(process.pid, 0)
    if status or found != transfers:
        raise SystemExit(f"{command[0]} found {found} of {transfers} transfers (status {status})")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def _replay(path: Path, transfers: int) -> tuple[float, float]:
    command = [sys.executable, "-m", "ledboost_tools", "replay", str(path), "--part", "NCP5608"]
    return _measure([*command, "--json"], '"address": 57', transfers)


def _sigrok(path: Path, transfers: int) -> str:
    if not shutil.which("sigrok-cli"):
        return "not installed"
    decode = ["-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=address-write:data-write:ack:nack"]
    seconds, _ = _measure(["sigrok-cli", "-i", str(path), *decode], "write: 39", transfers)
    return f"{seconds:.1f} s"


def main() -> None:
    print("| 100 million samples | Measured | Target |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "capture.sr")
        for name, spacing in _TRAFFIC.items():
            transfers = _SAMPLES // spacing
            quarter, _ = _replay(_session(path, _SAMPLES // 4, spacing), transfers // 4)
            seconds, megabytes = _replay(_session(path, _SAMPLES, spacing), transfers)
            peer = _sigrok(path, transfers)
            print(f"| CPU time, {name} | {seconds:.1f} s | at most sigrok-cli: {peer} |")
            print(f"| Peak memory, {name} | {megabytes:.0f} MB | under 300 MB |")
            print(f"| Time over that of 25 million, {name} | {seconds / quarter:.1f} | at most 4 |")


if __name__ == "__main__":
    main()
