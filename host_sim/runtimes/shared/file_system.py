"""A board's file system: it starts as the firmware's folder, and lasts until the bench closes."""

import builtins
import errno
import io
import os
import posixpath
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ...board.errno import LINUX
from ...mcu.restart import Restart
from ..fake import Fake, call
from ..runtime import Runtime
from .streams import Stream

BLOCK = 4096
_BLOCK_NS = 10_000_000  # to write one block of flash (assumed)
_READ_ONLY = "Read-only filesystem; call storage.remount('/', readonly=False) in boot.py"


def board_error(name: str) -> OSError:
    """A board has no FileNotFoundError and the like: only OSError, with a number."""
    code = LINUX.get(name, LINUX["EIO"])  # littlefs and FatFs give these on every port
    error = OSError(code)
    error.errno, error.strerror = code, _READ_ONLY if name == "EROFS" else name
    return error


@contextmanager
def board_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise board_error(_name_of(error)) from None


def _name_of(error: OSError) -> str:
    """The host's numbers are its own, so its errors are passed on by name."""
    return (
        error.strerror if error.strerror in LINUX else errno.errorcode.get(error.errno or 0, "EIO")
    )


class FileSystem:
    def __init__(self, runtime: Runtime) -> None:
        self.core, self.shadow, self.heap = runtime.core, runtime.shadow, runtime.core.heap
        self._scratch = runtime.scratch
        self.size = runtime.mcu.flash_bytes.get(runtime.name, 0)
        self._boots_read_only = runtime.name == "circuitpython"
        runtime.on_reset.append(self._reset)
        self.root: Path | None = None
        self.folder = "/"
        self.read_only = self._boots_read_only
        self.power_cuts = 0
        self.blocks: dict[Path, int] = {}  # of the files that the program has written

    @property
    def free_blocks(self) -> int:
        return self.size // BLOCK - sum(self.blocks.values())

    def absolute(self, path: str | bytes) -> str:
        if not isinstance(path, str | bytes):
            raise TypeError(f"can't convert '{type(path).__name__}' object to str implicitly")
        text = path.decode() if isinstance(path, bytes) else path
        return "/" + posixpath.normpath(posixpath.join(self.folder, text)).lstrip("/")

    def in_flash(self, path: str | bytes) -> Path:
        return (self.root or self.shadow.scratch()).joinpath(*self.absolute(path).split("/"))

    def on_host(self, path: str | bytes) -> Path:
        if self._scratch.in_use and isinstance(path, os.PathLike):
            path = os.fspath(path)
        own = self.in_flash(path)
        if self._scratch.in_use and (self.core.paused or not self.core.on_restart):
            # A test is calling, and may hand over a path of the host's, or have moved to one.
            hosts = Path(os.path.abspath(os.fsdecode(path)))
            meant = hosts in self._scratch or (os.path.isabs(path) and len(hosts.parts) > 3)
            if meant and (hosts.exists() or not self.shadow.find(own)) and hosts.parent.is_dir():
                return hosts
        return own

    def to_change(self, path: str) -> Path:
        if self.read_only and self.on_host(path) not in self._scratch:
            raise board_error("EROFS")
        return self.on_host(path)

    def reserve(self, path: Path, size: int) -> None:
        blocks = -(-size // BLOCK) or 1
        if blocks - self.blocks.get(path, 0) > self.free_blocks:
            raise board_error("ENOSPC")
        self.blocks[path] = blocks

    def open(self, *args: Any, **options: Any) -> Any:
        if self._scratch.in_use and builtins.open is not io.open:  # a test has mocked it
            return builtins.open(*args, **options)
        return self._open(*args, **options)

    def _open(
        self, file: str, mode: str = "r", buffering: int = -1, encoding: object = None
    ) -> "File":
        return File(self, file, mode)

    def _reset(self, restart: Restart) -> None:
        self.folder = "/"
        if restart.is_hard:
            self.power_cuts += 1
            self.read_only = self._boots_read_only


class File(Stream, Fake):
    """What is written reaches the flash at `flush` or `close`, so a hard reset before loses it."""

    _unsaved = 0

    def __init__(self, files: FileSystem, name: str, mode: str) -> None:
        self._core, self._files, self._power_cuts = files.core, files, files.power_cuts
        self._appends = "a" in mode
        self._reads = "r" in mode or "+" in mode
        self._writes = bool(set(mode) & set("wax+"))
        self._path = files.to_change(name) if self._writes else files.on_host(name)
        with board_errors():
            super().__init__(self._open(mode), "b" not in mode)
        self._data.seek(0, io.SEEK_END if self._appends else io.SEEK_SET)

    @call("open")
    def _open(self, mode: str) -> bytes:
        files = self._files
        found = files.shadow.find(self._path)
        if found and (found.is_dir() or "x" in mode):
            raise board_error("EISDIR" if found.is_dir() else "EEXIST")
        if "r" not in mode and ("w" in mode or not found):
            copy = files.shadow.writable(self._path, keep=False)
            files.reserve(self._path, 0)
            copy.write_bytes(b"")
        found = files.shadow.existing(self._path)
        if not found.is_file() or found.stat().st_size > files.size:
            raise board_error("EFBIG")
        return found.read_bytes()

    @call("file.write")
    def _write(self, data: memoryview) -> int:
        if not self._writes:
            raise board_error("EBADF")
        self._data.seek(0, io.SEEK_END if self._appends else io.SEEK_CUR)
        end = max(self._data.tell() + len(data), self._data.getbuffer().nbytes)
        self._files.reserve(self._path, end)
        written = super()._write(data)
        self._unsaved += written
        return written

    @call("file.flush")
    def flush(self) -> None:
        self._core.clock.advance(-(-self._unsaved // BLOCK) * _BLOCK_NS)
        self._save()

    def close(self) -> None:
        self.flush()
        super().close()

    def __del__(self) -> None:
        with suppress(OSError):
            self._save()

    def _save(self) -> None:
        if self._unsaved and self._power_cuts == self._files.power_cuts:
            self._files.shadow.writable(self._path, keep=False).write_bytes(self._data.getvalue())
        self._unsaved = 0

    def _given(self, data: bytes) -> str | bytes:
        if not self._reads:
            raise board_error("EBADF")
        self._files.heap.allocate(len(data))
        return super()._given(data)
