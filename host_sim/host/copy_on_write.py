"""The user's files as a board's flash. Whatever a program changes goes to a temporary folder."""

import errno
import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from .scratch_folders import ScratchFolders


def failure(code: int, path: Path) -> OSError:
    return OSError(code, os.strerror(code), str(path))


class CopyOnWrite:
    """Paths are the host's, and absolute."""

    def __init__(self, scratch: ScratchFolders) -> None:
        self._scratch = scratch
        self._folder: TemporaryDirectory[str] | None = None
        self._removed: set[Path] = set()

    def close(self) -> None:
        if self._folder:
            self._folder.cleanup()
        self._folder, self._removed = None, set()

    def holds(self, path: Path) -> bool:
        """Is this path changed where it is? That goes for our own folder, and a test's scratch."""
        own = self._folder is not None and path.is_relative_to(self._folder.name)
        return own or path in self._scratch

    def find(self, path: Path) -> Path | None:
        """Where to read `path`; None if there is no such file or folder."""
        own = path not in self._removed and os.path.lexists(path)
        if self._folder and os.path.lexists(copy := self._copy_of(path)):
            return path if own and path.is_dir() else copy
        return path if own else None

    def existing(self, path: Path) -> Path:
        found = self.find(path)
        if found is None:
            raise failure(errno.ENOENT, path)
        return found

    def writable(self, path: Path, keep: bool = True) -> Path:
        """Where to write `path`. With `keep`, what it holds now is there."""
        if not self.existing(path.parent).is_dir():
            raise failure(errno.ENOTDIR, path)
        found, copy = self.find(path), self._copy_of(path)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if found and found.is_dir():
            copy.mkdir(exist_ok=True)
        elif found and found != copy:
            shutil.copyfile(found, copy) if keep else copy.touch()
        return copy

    def entries(self, path: Path) -> dict[str, Path]:
        """Each name in a folder, with where to read it."""
        folders = [self.existing(path), *([self._copy_of(path)] if self._folder else [])]
        names = set(os.listdir(folders[0])).union(*(os.listdir(f) for f in folders if f.is_dir()))
        return {name: found for name in sorted(names) if (found := self.find(path / name))}

    def make_folder(self, path: Path) -> None:
        if self.find(path):
            raise failure(errno.EEXIST, path)
        self.writable(path).mkdir()

    def remove(self, path: Path) -> None:
        """Removes a file or an empty folder."""
        if self.existing(path).is_dir() and self.entries(path):
            raise failure(errno.ENOTEMPTY, path)
        if not self.holds(path):
            self._removed.add(path)
        if (copy := self._copy_of(path)).exists():
            copy.rmdir() if copy.is_dir() else copy.unlink()

    def rename(self, old: Path, new: Path) -> None:
        found = self.existing(old)
        if new.is_relative_to(old):
            if new != old:
                raise failure(errno.EINVAL, new)
            return
        if found.is_dir():
            self.make_folder(new)
            for name in self.entries(old):
                self.rename(old / name, new / name)
        else:
            shutil.copyfile(found, self.writable(new, keep=False))
        self.remove(old)

    def scratch(self) -> Path:
        """The temporary folder, which is made when it is first needed."""
        if self._folder is None:
            self._folder = TemporaryDirectory(prefix="ledboost-", ignore_cleanup_errors=True)
        return Path(self._folder.name)

    def _copy_of(self, path: Path) -> Path:
        return path if self.holds(path) else self.scratch().joinpath(*path.parts[1:])
