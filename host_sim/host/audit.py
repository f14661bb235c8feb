"""The one place where firmware's writes, sockets and processes are stopped: CPython's audit hook.

It keeps an honest program from doing harm, and is no sandbox: C code passes it by.
"""

import errno
import os
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any, Protocol
from urllib.parse import unquote, urlsplit

from ..values.errors import NotSimulated
from ..wires.clock import Clock

GUARD = "__guard__"  # the name under which a program's built-ins hold its `Guard`
WRITES = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
HARMLESS = ("/dev/null", "/dev/stdout", "/dev/stderr")
DEVICES = (("dev",), ("proc",), ("sys",))
# For each event, the arguments that are a path which it changes, and that path's folder descriptor.
_CHANGES: dict[str, tuple[tuple[int, int | None], ...]] = {
    **{f"os.{name}": ((0, 1),) for name in ("remove", "rmdir")},
    **{f"os.{name}": ((0, 2),) for name in ("mkdir", "chmod")},
    **{f"os.{name}": ((0, 3),) for name in ("chown", "utime")},
    **{f"os.{name}": ((0, 2), (1, 3)) for name in ("rename", "link")},
    **{name: ((0, None),) for name in ("open", "os.truncate", "os.setxattr", "os.removexattr")},
    "sqlite3.connect": ((0, None),),
    "os.symlink": ((1, 2),),
}
_ON_THE_NAME = ("os.remove", "os.rename", "os.symlink", "os.mkdir")  # a link is not followed
_STARTS = frozenset(
    "os.exec os.fork os.forkpty os.posix_spawn os.spawn os.startfile os.system "
    "subprocess.Popen".split()
)
_LOOK_UPS = frozenset(
    f"socket.{name}" for name in ("getaddrinfo", "gethostbyaddr", "gethostbyname", "getnameinfo")
)
_WATCHED = _STARTS | _LOOK_UPS | {*_CHANGES, "socket.__new__"}


class Guard(Protocol):
    def may_change(self, path: Path) -> bool:
        """`path` is absolute, with no links in it."""


class Refused(NotSimulated, OSError):
    pass


def unreachable() -> OSError:
    return OSError(errno.ENETUNREACH, os.strerror(errno.ENETUNREACH))


def callers() -> Iterator[FrameType]:
    """The stack, up to where the clock runs the world's own events."""
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_code is not Clock.advance_to.__code__:
        yield frame
        frame = frame.f_back


def guard_of_caller() -> Guard | None:
    """That of the program on whose behalf this code runs, if any."""
    return next((frame.f_builtins[GUARD] for frame in callers() if GUARD in frame.f_builtins), None)


@cache
def listen(fallback: Callable[[], Guard | None]) -> None:
    """A hook cannot be removed, so there is one. `fallback` answers if no firmware is calling."""

    def hook(event: str, args: tuple[Any, ...]) -> None:
        if event in _WATCHED and (event != "open" or args[2] & WRITES):
            if guard := guard_of_caller() or fallback():
                _judge(guard, event, args)

    sys.addaudithook(hook)


def _judge(guard: Guard, event: str, args: tuple[Any, ...]) -> None:
    if event == "socket.__new__":
        raise unreachable()
    if event in _LOOK_UPS:
        raise socket.gaierror(socket.EAI_AGAIN, "Temporary failure in name resolution")
    if event in _STARTS:
        raise Refused("starting another process exists on the real platform but is not simulated")
    for index, folder in _CHANGES[event]:
        name = args[index]
        if isinstance(name, int) or (name := os.fsdecode(name)) in HARMLESS:
            continue
        if event == "sqlite3.connect" and not (name := _database_file(name)):
            continue
        if folder is not None and args[folder] not in (None, -1):
            with suppress(OSError):
                name = os.path.join(os.readlink(f"/proc/self/fd/{args[folder]}"), name)
        path = Path(name).absolute()
        if event == "os.mkdir" and path.exists():
            continue  # it will fail by itself, as `makedirs` expects
        on_the_name = event in _ON_THE_NAME and path.name != ".."
        path = path.parent.resolve() / path.name if on_the_name else path.resolve()
        if path.parts[1:2] in DEVICES and not guard.may_change(path):
            raise Refused(f"the device {path} exists on the real platform but is not simulated")
        if not guard.may_change(path):
            raise PermissionError(
                errno.EACCES,
                "A simulated program may change only its folder, its home and tempfile's folder",
                str(path),
            )


def _database_file(name: str) -> str:
    """Nothing for a database that is in memory or read-only."""
    if name.startswith("file:"):
        address = urlsplit(name)
        harmless = {"mode=ro", "mode=memory"} & set(address.query.split("&"))
        name = "" if harmless else unquote(address.path)
    return "" if name == ":memory:" else name
