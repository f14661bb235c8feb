"""The service's directory: the lock that keeps a second copy out, and the socket for `client`."""

import fcntl
import json
import os
import socket
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from host_sim.chips import ChipSpec
from host_sim.values import InputError, unknown

from ..hardware.pi.change import FADE, Change
from ..hardware.pi.memory import wiring
from .backlight import Backlight, Setting
from .client import MAX_BYTES, socket_path
from .log import Log, quoted
from .loop import Loop
from .places import SOCKET


class Control:
    def __init__(
        self, directory: Path, chips: Mapping[str, ChipSpec], loop: Loop, log: Log
    ) -> None:
        self.lights: dict[str, Backlight] = {}
        self._directory, self._loop, self._log = directory, loop, log
        self._wiring = {name: wiring(spec) for name, spec in chips.items()}
        self._held = ExitStack()
        self._lock = -1

    def open(self) -> None:
        """Take the directory. Called again, it mends what has been removed."""
        path = self._directory / SOCKET
        with suppress(OSError):
            if os.path.samestat(os.fstat(self._lock), self._directory.stat()) and path.is_socket():
                return
        self.close()
        try:
            self._directory.mkdir(parents=True, exist_ok=True)
            self._lock = os.open(self._directory, os.O_RDONLY | os.O_DIRECTORY)
            self._held.callback(os.close, self._lock)
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if path.is_socket():
                path.unlink()  # a service that was killed left it
            line = self._held.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
            with socket_path(self._directory) as address:
                line.bind(address)
            path.chmod(0o666)  # anyone may ask; `_permitted` guards a change
        except BlockingIOError:
            self.close()
            raise InputError(
                f"another `ledboost serve` is already running in {self._directory}"
            ) from None
        except OSError as error:
            self.close()
            raise InputError(
                f"cannot use {self._directory}: {error.strerror}. Choose another --dir"
            ) from None
        self._held.callback(self._remove_socket, self._lock)
        self._loop.watch(line.fileno(), lambda: self._receive(line))
        self._held.callback(self._loop.unwatch, line.fileno())

    def close(self) -> None:
        self._lock = -1
        self._held.close()

    def _remove_socket(self, directory: int) -> None:
        with suppress(OSError):
            os.unlink(SOCKET, dir_fd=directory)

    def _receive(self, line: socket.socket) -> None:
        data, fds, _, _ = socket.recv_fds(line, MAX_BYTES, 2)
        with ExitStack() as stack:
            for fd in fds:
                stack.callback(os.close, fd)
            try:
                name, wired, change, fade = _parse(data)
                answer = socket.fromfd(fds[0], socket.AF_UNIX, socket.SOCK_SEQPACKET)
            except (ValueError, TypeError, LookupError, OSError, RecursionError):
                self._log(SOCKET, f"ignored: {quoted(data)} is not from `ledboost set` or `get`")
                return
            permitted = name in self.lights and any(self._permitted(name, fd) for fd in fds[1:])
        if name not in self.lights:
            _reply(answer, error=unknown("light", name, self.lights), elsewhere=True)
        elif wired != self._wiring[name]:
            _reply(answer, error=f"its {name} is another part, or on other pins", elsewhere=True)
        elif not change:
            _reply(answer, shown=self.lights[name].shown)
        elif not permitted:
            _reply(answer, error=f"a change needs the right to write {name}/brightness")
        else:
            _change(self.lights[name], change, fade, answer)

    def _permitted(self, name: str, fd: int) -> bool:
        with suppress(OSError):
            same = os.path.samestat(os.fstat(fd), (self._directory / name / "brightness").lstat())
            return same and fcntl.fcntl(fd, fcntl.F_GETFL) & os.O_ACCMODE == os.O_WRONLY
        return False


def _parse(data: bytes) -> tuple[str, str, Change | None, float]:
    request = json.loads(data)
    name, wired = str(request["chip"]), str(request["wiring"])
    if "amount" not in request:
        return name, wired, None, 0.0
    if not -1 <= request["amount"] <= 1:
        raise ValueError("amount")
    change = Change(float(request["amount"]), bool(request["relative"]))
    return name, wired, change, float(FADE.read(request["fade"]))


def _change(light: Backlight, change: Change, fade: float, answer: socket.socket) -> None:
    def done(problem: str | None) -> None:
        if problem:
            _reply(answer, error=problem)
        else:
            _reply(answer, shown=light.shown)

    # From where a fade is going, so that quick presses of a key add up.
    old = light.setting
    brightness = change.applied_to(old.target)
    # A light that is off and stays off keeps the brightness that it will come back at.
    light.request(Setting(brightness) if brightness or old.target else old, fade, done)


def _reply(answer: socket.socket, **fields: Any) -> None:
    with answer, suppress(OSError):  # the client has gone
        answer.send(json.dumps(fields).encode(), socket.MSG_DONTWAIT | socket.MSG_NOSIGNAL)
