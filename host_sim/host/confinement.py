"""A Pi's program has all of CPython, yet must reach neither the user's files nor the network.

While it runs, the functions that take a path are pointed at the shadow. An audit hook refuses
whatever gets past them. This keeps an honest program from doing harm, and is no sandbox.
"""

import builtins
import errno
import io
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial, wraps
from importlib import import_module
from pathlib import Path
from typing import Any

from ..values.errors import NotSimulated
from ..wires.clock import Clock
from .copy_on_write import CopyOnWrite, failure

_WRITES = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
_HARMLESS = ("/dev/null", "/dev/stdout", "/dev/stderr")
_DEVICES = ("dev", "proc", "sys")
_CHANGES = frozenset(
    f"os.{name}"
    for name in "chmod chown link mkdir remove rename rmdir symlink truncate utime".split()
)
_STARTS = frozenset(
    "os.exec os.fork os.forkpty os.posix_spawn os.spawn os.startfile os.system "
    "subprocess.Popen".split()
)
_LOOK_UPS = frozenset(
    f"socket.{name}" for name in ("getaddrinfo", "gethostbyaddr", "gethostbyname", "getnameinfo")
)
_WATCHED = _CHANGES | _STARTS | _LOOK_UPS | {"open", "socket.__new__"}
_running: list["Confinement"] = []


class _Refused(NotSimulated, OSError):
    pass


class Confinement:
    def __init__(self, shadow: CopyOnWrite, command: Callable[..., Any]) -> None:
        self._shadow, self._command = shadow, command
        self._busy = False
        self.folder = Path.cwd()
        self.open = self._redirected(io.open, self._open)

    @contextmanager
    def running(self, script: Path) -> Iterator[None]:
        """The program is started from its own folder, with no arguments."""
        _listen()
        changed = partial(self._through, self._shadow.writable)
        command = self._command
        redirections: dict[tuple[object, str], Callable[..., Any]] = {
            **{(os, name): self._look for name in ("access", "lstat", "stat")},
            **{(os, name): changed for name in ("chmod", "truncate", "utime")},
            **{(os, name): self._remove for name in ("remove", "rmdir", "unlink")},
            **{(os, name): self._rename for name in ("rename", "replace")},
            **{(module, "open"): self._open for module in (builtins, io)},
            (os, "open"): self._open_descriptor,
            (os, "mkdir"): self._make_folder,
            (os, "listdir"): lambda _, path=".": list(self._shadow.entries(_absolute(path))),
            (os, "system"): lambda _, line: command(line).returncode,
            (subprocess, "Popen"): lambda _, *args, **options: command(*args, **options),
        }
        with suppress(ImportError):
            redirections[import_module("sqlite3"), "connect"] = self._connect
        with ExitStack() as undo:
            for (module, name), instead in redirections.items():
                undo.callback(vars(module).update, {name: vars(module)[name]})
                vars(module)[name] = self._redirected(vars(module)[name], instead)
            undo.callback(os.chdir, Path.cwd())
            os.chdir(self.folder)
            undo.callback(lambda: setattr(self, "folder", Path.cwd()))
            undo.callback(setattr, sys, "argv", sys.argv)
            sys.argv = [script.name]
            scratch = str(self._shadow.scratch())  # `tempfile` keeps functions from before
            undo.callback(setattr, tempfile, "tempdir", tempfile.tempdir)
            tempfile.tempdir = scratch
            _running.append(self)
            undo.callback(_running.pop)
            yield

    def audit(self, event: str, args: tuple[Any, ...]) -> None:
        if event == "open" and (isinstance(args[0], int) or not args[2] & _WRITES):
            return
        if not self._applies():
            return
        if event == "socket.__new__":
            raise unreachable()
        if event in _LOOK_UPS:
            raise socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution")
        if event in _STARTS:
            raise _Refused(
                "starting another process exists on the real platform but is not simulated"
            )
        path = _absolute(args[0]) if isinstance(args[0], str | bytes | os.PathLike) else None
        if path and not (self._shadow.holds(path) or str(path) in _HARMLESS):
            raise PermissionError(errno.EACCES, "The simulator changes no real file", str(path))

    def _applies(self) -> bool:
        """Not to the simulator's own work, nor to what a test has the clock do."""
        if self._busy or self not in _running:
            return False
        frame: Any = sys._getframe()
        while frame and frame.f_code is not Clock.advance_to.__code__:
            frame = frame.f_back
        return frame is None

    def _redirected(self, real: Callable[..., Any], instead: Callable[..., Any]) -> Any:
        @wraps(real, updated=())
        def either(*args: object, **options: object) -> Any:
            if not self._applies() or (args and isinstance(args[0], int)):
                return real(*args, **options)
            if any(value is not None for key, value in options.items() if "dir_fd" in key):
                raise _Refused("a path from a folder's descriptor is not simulated")
            self._busy = True
            try:
                return instead(real, *args, **options)
            finally:
                self._busy = False

        return either

    def _through(
        self, place: Callable[[Path], Path], real: Any, path: Any, *a: Any, **k: Any
    ) -> Any:
        return real(place(_absolute(path)), *a, **k)

    def _look(self, real: Any, path: Any, *args: Any, **options: Any) -> Any:
        found = self._shadow.find(_absolute(path))
        if found is None and real.__name__ != "access":
            raise failure(errno.ENOENT, path)
        return found is not None and real(found, *args, **options)

    def _open(self, real: Any, file: object, mode: str = "r", *args: Any, **options: Any) -> Any:
        place = self._place(file, writes=bool(set(mode) & set("wax+")), keep="w" not in mode)
        self._busy = False  # an `opener` may choose a path of its own
        return real(place, mode, *args, **options)

    def _open_descriptor(self, real: Any, path: Any, flags: int, *args: Any, **options: Any) -> Any:
        return real(self._place(path, bool(flags & _WRITES)), flags, *args, **options)

    def _connect(self, real: Any, database: Any, *args: Any, **options: Any) -> Any:
        in_memory = database in ("", ":memory:")
        return real(database if in_memory else self._place(database, True), *args, **options)

    def _place(self, file: object, writes: bool, keep: bool = True) -> Path:
        path = _absolute(file)
        if not writes or str(path) in _HARMLESS:
            return self._shadow.existing(path)
        if path.parts[1:2] in [(name,) for name in _DEVICES]:
            raise _Refused(f"the device {path} exists on the real platform but is not simulated")
        self._assume_folders(path)
        return self._shadow.writable(path, keep)

    def _assume_folders(self, path: Path) -> None:
        """A Pi has folders, such as /home/pi, that this computer does not."""
        if not path.is_relative_to(self.folder):
            for folder in reversed(path.parents):
                if not self._shadow.find(folder):
                    self._shadow.make_folder(folder)

    def _make_folder(self, _: object, path: object, *args: object, **options: object) -> None:
        self._shadow.make_folder(_absolute(path))

    def _remove(self, _: object, path: object, **options: object) -> None:
        self._shadow.remove(_absolute(path))

    def _rename(self, _: object, src: object, dst: object, **options: object) -> None:
        self._shadow.rename(_absolute(src), _absolute(dst))


def _absolute(path: Any) -> Path:
    return Path(os.path.abspath(os.fsdecode(path)))


@cache
def _listen() -> None:
    """An audit hook cannot be removed, so there is one, from the first program on."""

    def hook(event: str, args: tuple[Any, ...]) -> None:
        if _running and event in _WATCHED:
            _running[-1].audit(event, args)

    sys.addaudithook(hook)


def unreachable() -> OSError:
    return OSError(errno.ENETUNREACH, os.strerror(errno.ENETUNREACH))
