"""A real temporary copy of a project's folder, with a home beside it, for a Pi's program."""

import os
import shutil
from collections import deque
from contextlib import suppress
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

MAX_ENTRIES, MAX_BYTES = 2_000, 100_000_000  # what lies beyond is linked, and can only be read
_PREFIX = "ledboost-copy-"
_LINKED = frozenset((".git", "node_modules", "site-packages"))
_PARENTS, _NEIGHBOURS = 2, 200  # how far up `../` reaches, and how much it finds at each step
_FEW = 100


class WorkingCopy:
    """The copy has the original's whole path beneath `top`, so its name and its parents' hold."""

    def __init__(self) -> None:
        self._temporary = TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True)
        self.top = Path(self._temporary.name).resolve()
        self.home, self.tmp = self.top / "home", self.top / "tmp"
        self.home.mkdir()
        self.tmp.mkdir()
        self._taken: dict[Path, object] = {}  # how each original was when it was copied

    @property
    def is_small(self) -> bool:
        return len(self._taken) <= _FEW

    def place_of(self, path: Path) -> Path:
        """Where an absolute path of the host's is in the copy."""
        return self.top.joinpath("files", *path.parts[1:])

    def take(self, folder: Path) -> Path:
        """Copy what is new or has changed in `folder`, the shallowest first. Returns its copy."""
        if not self.place_of(folder).exists():
            self._make_way(folder)
        queue, entries, size = deque([folder]), 0, 0
        while queue:
            for path in _entries(queue.popleft(), MAX_ENTRIES):
                entries += 1
                with suppress(OSError):  # what cannot be read is left out
                    size += self._take(path, folder, queue, entries > MAX_ENTRIES, MAX_BYTES - size)
        return self.place_of(folder)

    def close(self) -> None:
        self._temporary.cleanup()

    def _take(self, path: Path, root: Path, queue: deque[Path], enough: bool, room: int) -> int:
        """Returns the bytes that it needs."""
        copy, found = self.place_of(path), path.lstat()
        if path.is_symlink():
            target, real_root = path.resolve(), root.resolve()
            if target.is_relative_to(real_root):
                target = self.place_of(root / target.relative_to(real_root))
            self._link(path, target)
        elif path.is_dir() and not (enough or _is_tooling(path)):
            if self._is_new(path, "folder"):
                copy.mkdir(exist_ok=True)
            if not copy.is_symlink():
                queue.append(path)
        elif path.is_dir() or (path.is_file() and (enough or found.st_size > room)):
            self._link(path, path)
        elif path.is_file():
            if self._is_new(path, (found.st_ctime_ns, found.st_size)):
                copy.unlink(missing_ok=True)
                shutil.copy2(path, copy)
            return found.st_size
        return 0

    def _make_way(self, folder: Path) -> None:
        place = self.place_of(folder)
        for step in reversed((place, *place.parents)):
            if step.is_relative_to(self.top) and step.is_symlink():
                step.unlink()
        place.mkdir(parents=True)
        for parent in folder.parents[:_PARENTS]:
            for neighbour in _entries(parent, _NEIGHBOURS):
                with suppress(OSError):
                    self.place_of(neighbour).symlink_to(neighbour)

    def _link(self, path: Path, target: Path) -> None:
        if path not in self._taken and self._is_new(path, "link"):
            self.place_of(path).symlink_to(target)

    def _is_new(self, path: Path, state: object) -> bool:
        before, self._taken[path] = self._taken.get(path), state
        return before != state


def _entries(folder: Path, most: int) -> list[Path]:
    with suppress(OSError), os.scandir(folder) as entries:
        names = [entry.name for entry in islice(entries, most)]
        return [folder / n for n in sorted(names) if not n.startswith((_PREFIX, "__pycache__"))]
    return []


def _is_tooling(folder: Path) -> bool:
    return folder.name in _LINKED or (folder / "pyvenv.cfg").exists()
