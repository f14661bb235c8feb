"""How `set` and `get` ask a running service.

A request is one datagram of JSON. With it go a socket for the answer and, to change the light,
the light's `brightness` file opened for writing. So that file's permissions alone decide who may.
"""

import json
import os
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from host_sim.chips import ChipSpec
from host_sim.values import InputError

from ..hardware.pi.change import Change
from ..hardware.pi.memory import wiring
from ..hardware.pi.wired import Shown
from .places import SOCKET, named_dir, usual_dirs

MAX_BYTES = 2048
_TIMEOUT_SECONDS = 10.0


@contextmanager
def socket_path(directory: Path) -> Iterator[str]:
    """A short name for the directory's socket: an address may have only 107 bytes."""
    fd = os.open(directory, os.O_PATH | os.O_DIRECTORY)
    try:
        yield f"/proc/self/fd/{fd}/{SOCKET}"
    finally:
        os.close(fd)


def ask(
    given: Path | None, name: str, spec: ChipSpec, change: Change | None = None, fade: float = 0
) -> Shown | None:
    """What the light shows once the change is over. None if no service has this light."""
    if sys.platform != "linux":
        return None
    request: dict[str, Any] = {"chip": name, "wiring": wiring(spec)}
    if change:
        request |= {"amount": change.amount, "relative": change.relative, "fade": fade}
    named = named_dir(given)
    for directory in [named] if named else usual_dirs():
        with ExitStack() as stack:
            line = stack.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
            try:
                line.connect(stack.enter_context(socket_path(directory)))
            except (FileNotFoundError, NotADirectoryError, ConnectionRefusedError):
                continue
            except PermissionError:
                raise InputError(f"no permission to reach the service in {directory}") from None
            answer = _exchange(line, request, directory)
        if "shown" in answer:
            return Shown(*answer["shown"])
        if named or not answer.get("elsewhere"):
            raise InputError(f"the service in {directory} says: {answer['error']}")
    return None


def _exchange(line: socket.socket, request: dict[str, Any], directory: Path) -> dict[str, Any]:
    ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    line.settimeout(_TIMEOUT_SECONDS)
    ours.settimeout(_TIMEOUT_SECONDS + request.get("fade", 0))
    try:
        with ours:
            with theirs, ExitStack() as stack:
                fds = [theirs.fileno()]
                if "amount" in request:
                    fds += _permit(directory / request["chip"] / "brightness", stack)
                socket.send_fds(line, [json.dumps(request).encode()], fds)
            data = ours.recv(MAX_BYTES)
    except TimeoutError:
        raise InputError(f"the service in {directory} does not answer") from None
    if not data:
        raise InputError(f"the service in {directory} stopped before it had answered")
    answer: dict[str, Any] = json.loads(data)
    return answer


def _permit(path: Path, stack: ExitStack) -> list[int]:
    try:
        fd = os.open(path, os.O_WRONLY | os.O_NOFOLLOW)
    except FileNotFoundError:
        return []  # the service will say which lights it has
    except PermissionError:
        raise InputError(
            f"no permission to write {path}. Join the group that `ls -l` shows for it, as in "
            "`sudo usermod -aG video $USER`, then log out and in again"
        ) from None
    stack.callback(os.close, fd)
    return [fd]
