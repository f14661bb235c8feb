"""`socket` on a Pi whose network is unplugged."""

import errno
import os
from typing import NoReturn, Self

from ...host.audit import unreachable
from ...host.overlay import InProgram
from ...mcu.core import timeout_ns
from ..fake import Fake
from ..runtime import Members, Runtime


class Closable(Fake):
    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass


def do_nothing(*_: object) -> None:
    pass


class Socket(Closable):
    """It can listen, and nobody calls."""

    _timeout: float | None = None
    bind = listen = setsockopt = shutdown = close = do_nothing

    def __init__(self, *_: object, **__: object) -> None:
        pass

    def settimeout(self, seconds: float | None) -> None:
        self._timeout = seconds

    def setblocking(self, blocking: bool) -> None:
        self._timeout = None if blocking else 0

    def getsockname(self) -> tuple[str, int]:
        return ("0.0.0.0", 0)

    def connect_ex(self, address: object) -> int:
        return errno.ENETUNREACH

    def connect(self, *_: object) -> NoReturn:
        raise unreachable()

    send = sendall = sendto = connect

    def accept(self, *_: object) -> NoReturn:
        self._core.wait(lambda: False, timeout_ns(self._timeout))
        if self._timeout == 0:
            raise BlockingIOError(errno.EAGAIN, os.strerror(errno.EAGAIN))
        raise TimeoutError("timed out")

    recv = recvfrom = recv_into = accept


def members(runtime: Runtime) -> Members:
    return {"socket": InProgram(runtime.bind(Socket, "socket.socket"))}
