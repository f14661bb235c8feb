"""A socket on a board that has no network: nobody is reached, and nobody calls."""

import ipaddress
from typing import NoReturn, Self

from ...mcu.core import Core, timeout_ns
from ..fake import Fake, call

SEARCH_NS = 2_500_000_000  # for an access point, through all the channels; assumed
AF_INET, SOCK_STREAM = 2, 1
CONSTANTS = {
    **{"AF_INET": AF_INET, "AF_INET6": 10, "SOCK_STREAM": SOCK_STREAM, "SOCK_DGRAM": 2},
    **{"SOCK_RAW": 3, "SOL_SOCKET": 0xFFF, "SO_REUSEADDR": 4, "SO_BROADCAST": 0x20},
    **{"IPPROTO_IP": 0, "IPPROTO_TCP": 6, "IPPROTO_UDP": 17, "TCP_NODELAY": 1},
    "IP_ADD_MEMBERSHIP": 3,
}


def note_search(core: Core) -> None:
    core.circuit.log.note("firmware", "looks for a Wi-Fi access point; the simulator has none")


def network_error(core: Core, name: str) -> OSError:
    return OSError(core.circuit.board.target.errno[name], name)


def look_up(host: str, port: int, unknown: OSError) -> list[tuple[object, ...]]:
    """Only an address in figures needs no name server."""
    try:
        address = ipaddress.IPv4Address(host or "0.0.0.0")
    except ValueError:
        raise unknown from None
    return [(AF_INET, SOCK_STREAM, 0, "", (str(address), port))]


class Socket(Fake):
    @call("socket")
    def __init__(self, family: int = AF_INET, type: int = SOCK_STREAM, proto: int = 0) -> None:
        self._stream = type == SOCK_STREAM
        self._timeout: float | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def settimeout(self, value: float | None) -> None:
        self._timeout = value

    def setblocking(self, flag: bool) -> None:
        self._timeout = None if flag else 0

    def makefile(self, *_: object) -> Self:
        return self

    @call("socket.bind")
    def _agree(self, *_: object) -> None:
        pass

    @call("socket.connect")
    def _unreachable(self, *_: object) -> NoReturn:
        raise network_error(self._core, "EHOSTUNREACH")

    @call("socket.send")
    def _unconnected(self, *_: object) -> NoReturn:
        raise network_error(self._core, "ENOTCONN")

    @call("socket.accept")
    def accept(self) -> NoReturn:
        self._core.sleep(timeout_ns(self._timeout))
        raise network_error(self._core, "ETIMEDOUT" if self._timeout else "EAGAIN")

    def _receive(self, *_: object) -> NoReturn:
        if self._stream:
            self._unconnected()
        self.accept()

    bind = listen = setsockopt = close = _agree
    connect = sendto = _unreachable
    send = sendall = write = _unconnected
    recv = recvfrom = recv_into = recvfrom_into = read = readinto = readline = _receive
