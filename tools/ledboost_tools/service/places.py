"""Where the service keeps its folders and its saved brightnesses, and where clients look."""

import os
import zlib
from pathlib import Path

from host_sim.values import InputError

SYSTEM_DIR = Path("/run/ledboost")  # systemd makes it for the unit
DIR_VARIABLE = "LEDBOOST_DIR"
SOCKET = ".ledboost.socket"


def named_dir(given: Path | None) -> Path | None:
    """The directory that --dir or the environment names."""
    return given or (Path(name) if (name := os.environ.get(DIR_VARIABLE)) else None)


def usual_dirs() -> list[Path]:
    """Where a service that was given no directory may be: systemd's, then this user's own."""
    uid = os.getuid()
    runtime = Path(os.environ.get("XDG_RUNTIME_DIR") or f"/run/user/{uid}")
    return [SYSTEM_DIR, runtime / "ledboost", Path(f"/tmp/ledboost-{uid}")]


def own_dir() -> Path:
    """For a service that is started by hand."""
    _, in_runtime, in_tmp = usual_dirs()
    if os.access(in_runtime.parent, os.W_OK):
        return in_runtime
    in_tmp.mkdir(exist_ok=True)
    if in_tmp.is_symlink() or in_tmp.stat().st_uid != os.getuid():
        raise InputError(f"{in_tmp} belongs to another user. Name a directory with --dir")
    return in_tmp


def state_dir(directory: Path, simulated: bool) -> Path:
    """A real light's outlives a reboot. A simulated one writes nothing outside its directory."""
    if simulated:
        return directory / ".saved"
    home = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return Path(home, "ledboost", f"{zlib.crc32(os.fsencode(directory.resolve())):08x}")


def check_name(name: str) -> None:
    if "/" in name or name.startswith(".") or len(name.encode()) > 240:
        raise InputError(
            f"chips.{name}: a light's folder takes its chip's name, which must not have a / in it, "
            "start with a dot or pass 240 bytes. Rename the chip"
        )
