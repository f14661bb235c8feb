"""A board's `os`."""

import os
import random
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..unsimulated import unsimulated
from .file_system import BLOCK, FileSystem, board_error, board_errors
from .random import SEED
from .settings import Settings
from .sys import product, release


class Os(Functions):
    """The functions of `os` that work on files."""

    sep = "/"

    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._files, self._shadow = runtime.once(FileSystem), runtime.shadow

    def getcwd(self) -> str:
        return self._files.folder

    def chdir(self, path: str, /) -> None:
        if not stat.S_ISDIR(self.stat(path)[0]):
            raise board_error("ENOENT")
        self._files.folder = self._files.absolute(path)

    @call("os.stat")
    @board_errors()
    def stat(self, path: str, /) -> tuple[int, ...]:
        kind, _, size = _describe(self._shadow.existing(self._files.on_host(path)))
        return (kind, 0, 0, 0, 0, 0, size, 0, 0, 0)

    @call("os.ilistdir")
    @board_errors()
    def ilistdir(self, path: str = "", /) -> Iterator[tuple[Any, ...]]:
        entries = self._shadow.entries(self._files.on_host(path))
        # What an editor or git leaves in the folder is not copied to a board.
        shown = [name for name in entries if not name.startswith((".", "__pycache__"))]
        return iter([(name, *_describe(entries[name])) for name in shown])

    def listdir(self, path: str = "", /) -> list[str]:
        return [entry[0] for entry in self.ilistdir(path)]

    @call("os.mkdir")
    @board_errors()
    def mkdir(self, path: str, /) -> None:
        folder = self._files.to_change(path)
        self._files.reserve(folder, 0)
        self._shadow.make_folder(folder)

    @call("os.remove")
    @board_errors()
    def remove(self, path: str, /) -> None:
        self._shadow.remove(self._files.to_change(path))
        self._files.blocks.pop(self._files.on_host(path), None)

    rmdir = unlink = remove

    @call("os.rename")
    @board_errors()
    def rename(self, old: str, new: str, /) -> None:
        source, target = self._files.to_change(old), self._files.on_host(new)
        self._shadow.rename(source, target)
        self._files.blocks[target] = self._files.blocks.pop(source, 0)

    def statvfs(self, path: str, /) -> tuple[int, ...]:
        free = self._files.free_blocks
        return (BLOCK, BLOCK, self._files.size // BLOCK, free, free, 0, 0, 0, 0, 255)

    def sync(self) -> None:
        pass


def _describe(path: Path) -> tuple[int, int, int]:
    return (stat.S_IFDIR, 0, 0) if path.is_dir() else (stat.S_IFREG, 0, path.stat().st_size)


def overlay(runtime: Runtime) -> Members:
    system, version = runtime.sys_platform.lower(), release(runtime)
    uname = os.uname_result((system, system, version, version, product(runtime.mcu)))
    return {"uname": lambda: uname, "urandom": random.Random(SEED).randbytes}


def members(runtime: Runtime) -> Members:
    own: Members = {"dupterm": lambda *_: None, **unsimulated("os", "VfsFat VfsLfs2 mount umount")}
    if runtime.name == "circuitpython":
        own = {"getenv": Settings(runtime.once(FileSystem)).getenv, "utime": lambda *_: None}
    return {**Os(runtime).members(), **runtime.once(overlay), **own}
