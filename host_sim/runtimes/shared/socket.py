"""A board's socket. It reaches nobody but, once the board has joined a network, a time server."""

import ipaddress
from typing import Any, NoReturn, Self

from ...mcu.core import Core, timeout_ns
from ..buffers import writable
from ..fake import Fake, call
from .radio import NTP_PORT, SERVER, Station

AF_INET, SOCK_STREAM = 2, 1
CONSTANTS = {
    **{"AF_INET": AF_INET, "AF_INET6": 10, "SOCK_STREAM": SOCK_STREAM, "SOCK_DGRAM": 2},
    **{"SOCK_RAW": 3, "SOL_SOCKET": 0xFFF, "SO_REUSEADDR": 4, "SO_BROADCAST": 0x20},
    **{"IPPROTO_IP": 0, "IPPROTO_TCP": 6, "IPPROTO_UDP": 17, "TCP_NODELAY": 1},
    "IP_ADD_MEMBERSHIP": 3,
}


def network_error(core: Core, name: str) -> OSError:
    return OSError(core.circuit.board.target.errno[name], name)


def look_up(station: Station, host: str, port: int, unknown: OSError) -> list[tuple[object, ...]]:
    """Only an address in figures needs no name server."""
    try:
        address = ipaddress.IPv4Address(host or "0.0.0.0")
    except ValueError:
        if not station.joined:
            raise unknown from None
        address = ipaddress.IPv4Address(SERVER)
    return [(AF_INET, SOCK_STREAM, 0, "", (str(address), port))]


class Socket(Fake):
    @call("socket")
    def __init__(self, family: int = AF_INET, type: int = SOCK_STREAM, proto: int = 0) -> None:
        self._stream = type == SOCK_STREAM
        self._timeout: float | None = None
        self._peer: Any = None
        self.arrived = b""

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
    def connect(self, address: Any) -> None:
        if self._stream or not self._runtime.once(Station).joined:
            raise network_error(self._core, "EHOSTUNREACH")
        self._peer = address

    def sendto(self, data: bytes, address: Any) -> int:
        self.connect(address)
        return self.send(data)

    @call("socket.send")
    def send(self, data: bytes, *_: object) -> int:
        if self._peer is None:
            raise network_error(self._core, "ENOTCONN")
        if self._peer[1] == NTP_PORT:
            self.arrived = self._runtime.once(Station).ntp_reply()
        return len(data)

    @call("socket.accept")
    def accept(self) -> NoReturn:
        self._core.sleep(timeout_ns(self._timeout))
        raise network_error(self._core, "ETIMEDOUT" if self._timeout else "EAGAIN")

    def recv(self, size: int | None = None, *_: object) -> bytes:
        if self._stream:
            raise network_error(self._core, "ENOTCONN")
        if not self.arrived:
            self.accept()
        data, self.arrived = self.arrived[:size], b""
        return data

    def recvfrom(self, size: int) -> tuple[bytes, object]:
        return self.recv(size), self._peer

    def recv_into(self, buffer: object, *_: object) -> int:
        data = self.recv(len(writable(buffer)))
        writable(buffer)[: len(data)] = data
        return len(data)

    def recvfrom_into(self, buffer: object) -> tuple[int, object]:
        return self.recv_into(buffer), self._peer

    bind = listen = setsockopt = close = _agree
    sendall = write = send
    read = readline = recv
    readinto = recv_into
