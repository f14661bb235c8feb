"""Moves a Pi's program into its working copy, and ends what it leaves behind while it is there."""

import builtins
import gc
import io
import logging
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, MutableMapping
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from . import audit
from .scratch_folders import ScratchFolders
from .working_copy import WorkingCopy

_XDG = ("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR")
_ending: list["Confinement"] = []  # while its libraries' objects are finalised


class Confinement:
    """`command` stands in for `subprocess.Popen`."""

    def __init__(self, scratch: ScratchFolders, command: Callable[..., Any]) -> None:
        self._scratch, self._command = scratch, command
        self._project = self._cwd = Path()
        self._projects: dict[Path, Path] = {}  # a relative path keeps the meaning that it first had
        self._drops: list[Callable[[], object]] = []
        self._closed = False
        self._writers: WeakValueDictionary[int, Any] = WeakValueDictionary()

    @property
    def used(self) -> bool:
        return "_copy" in vars(self)

    @cached_property
    def _copy(self) -> WorkingCopy:
        audit.listen(_guard_of_finalisers)
        self._loggers = {logger: (list(logger.handlers), logger.level) for logger in _loggers()}
        return WorkingCopy()

    def start_in(self, project: Path, drop: Callable[[], object]) -> Path:
        """Returns the copy of `project`, in which a program then starts.

        `drop` lets go of that program's objects.
        """
        self._drops.append(drop)
        self._cwd = self._projects.setdefault(project, Path(os.path.abspath(project)))
        if not self._cwd.is_relative_to(self._copy.top):
            self._project = self._cwd
            self._scratch.add(self._project, False)
            self._cwd = self._copy.take(self._project)
        return self._cwd

    @contextmanager
    def running(self, script: str | None = None) -> Iterator[None]:
        """The process is the program's: its folder, home, arguments and commands."""
        copy = self._copy
        if copy.is_small:
            copy.take(self._project)  # a test may have changed a file meanwhile
        with ExitStack() as undo:
            if script or Path.cwd() not in self._scratch:
                undo.callback(os.chdir, Path.cwd())
                os.chdir(self._cwd if self._cwd.is_dir() else copy.home)
                undo.callback(self._note_cwd)
            places = {"HOME": str(copy.home), "TMPDIR": str(copy.tmp), **dict.fromkeys(_XDG)}
            _swap(undo, os.environ, places)
            _swap(undo, vars(tempfile), {"tempdir": str(copy.tmp)})
            _swap(undo, vars(sys), {"argv": [script] if script else sys.argv})
            popen = _for_firmware(subprocess.Popen, self._command)
            system = _for_firmware(os.system, lambda line: self._command(line).returncode)
            _swap(undo, vars(subprocess), {"Popen": popen})
            _swap(undo, vars(os), {"system": system})
            yield

    def may_change(self, path: Path) -> bool:
        if self._closed:
            return False
        for frame in audit.callers():
            # A shelf, for one, opens its files again by their relative names when it is dropped.
            owner = frame.f_locals.get("self") if "self" in frame.f_code.co_varnames else None
            if hasattr(type(owner), "__del__") and audit.GUARD not in frame.f_builtins:
                with suppress(TypeError):
                    self._writers[id(owner)] = owner
        return path.is_relative_to(self._copy.top) or path in self._scratch

    def open(self, file: Any, mode: str = "r", *args: Any, **options: Any) -> Any:
        """A Pi has folders, such as /home/pi and /var/log, for which the copy has room."""
        if builtins.open is io.open and isinstance(file, str | Path) and os.path.isabs(file):
            path = Path(os.path.abspath(file))
            if not (self._closed or path.parts[1:2] in audit.DEVICES or self.may_change(path)):
                inside = path.is_relative_to(self._project)
                place = self._copy.place_of(path) if inside else self._elsewhere(path, mode)
                file = place if inside or place.exists() or "r" not in mode else file
        return builtins.open(file, mode, *args, **options)

    def read(self, name: str) -> bytes:
        return (self._cwd / name).read_bytes()

    def close(self) -> None:
        if not self.used or self._closed:
            return
        with self.running("the end"), ExitStack() as after:
            _ending.append(self)
            after.callback(_ending.pop)
            _swap(after, vars(sys), {"unraisablehook": lambda _: None})  # time has stopped
            self._end_logs()
            while self._drops:
                self._drops.pop()()
            gc.collect(1)  # the older objects that wrote a file are finalised by hand
            for writer in reversed(list(self._writers.values())):
                with suppress(Exception):
                    writer.__del__()
        self._closed = True
        self._copy.close()

    def _elsewhere(self, path: Path, mode: str) -> Path:
        place = self._copy.top.joinpath("elsewhere", *path.parts[1:])
        if set(mode) & set("wax+") and not place.exists():
            place.parent.mkdir(parents=True, exist_ok=True)
            if "w" not in mode and path.is_file():
                place.write_bytes(path.read_bytes())
        return place

    def _note_cwd(self) -> None:
        with suppress(OSError):
            self._cwd = Path.cwd()

    def _end_logs(self) -> None:
        for logger in _loggers():
            before, level = self._loggers.get(logger, ([], logging.NOTSET))
            for handler in [each for each in logger.handlers if each not in before]:
                if not type(handler).__module__.startswith("_pytest"):
                    logger.removeHandler(handler)
                    with suppress(Exception):
                        handler.close()
            logger.setLevel(level)


def _guard_of_finalisers() -> Confinement | None:
    return _ending[-1] if _ending else None


def _loggers() -> list[logging.Logger]:
    named = logging.root.manager.loggerDict.values()
    return [logging.root, *(each for each in named if isinstance(each, logging.Logger))]


def _for_firmware(real: Callable[..., Any], instead: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *args, **options: (instead if audit.guard_of_caller() else real)(*args, **options)


def _swap(undo: ExitStack, names: MutableMapping[str, Any], values: dict[str, Any]) -> None:
    """None removes a name."""
    for name, value in values.items():
        if name in names:
            undo.callback(names.update, {name: names[name]})
        else:
            undo.callback(names.pop, name, None)
        if value is None:
            names.pop(name, None)
        else:
            names[name] = value
