"""Small files that other programs read and write at any moment."""

import fcntl
import os
import signal
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

MAX_BYTES = 64


@contextmanager
def _opened(path: Path, flags: int) -> Iterator[int]:
    """Only a plain file with one name: never a link to another of the user's files, or a pipe."""
    fd = os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK)
    try:
        status = os.fstat(fd)
        if not stat.S_ISREG(status.st_mode) or status.st_nlink > 1:
            raise OSError(f"{path} is not a plain file")
        yield fd
    finally:
        os.close(fd)


def read(path: Path) -> bytes | None:
    """At most one byte more than `MAX_BYTES`. None if there is no plain file to read."""
    with suppress(OSError), _opened(path, os.O_RDONLY) as fd:
        return os.read(fd, MAX_BYTES + 1)
    return None


def replace(path: Path, data: bytes, mode: int, *, durable: bool = False) -> None:
    """A reader sees the old file or the new one, whole; if `durable`, after a power cut too."""
    draft = path.with_name(f".{path.name}.part")
    draft.unlink(missing_ok=True)
    with open(draft, "xb", buffering=0) as stream:
        os.fchmod(stream.fileno(), mode)
        stream.write(data)
        if durable:
            os.fsync(stream.fileno())
    draft.replace(path)


@contextmanager
def held(path: Path) -> Iterator[int]:
    """Open a file for `overwrite`. If nobody else has it open, they wait until the block ends."""
    with _opened(path, os.O_RDWR) as fd:
        with suppress(OSError):
            # Linux signals a lease's holder when someone waits. SIGIO would end the process.
            fcntl.fcntl(fd, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(fd, fcntl.F_SETLEASE, fcntl.F_WRLCK)
        yield fd


def overwrite(fd: int, line: bytes) -> None:
    """In place, which keeps the file's owner and mode. It is never empty in between."""
    os.pwrite(fd, line.ljust(min(os.fstat(fd).st_size, MAX_BYTES), b"\n"), 0)
    os.ftruncate(fd, len(line))
