"""`socket`."""

from typing import NoReturn

from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..shared.socket import CONSTANTS, Socket, look_up, network_error


class Resolver(Functions):
    """Whatever needs a server fails as it does on the board: on looking up the server's name."""

    @call("socket.getaddrinfo")
    def getaddrinfo(
        self, host: str, port: int, *_: object, **__: object
    ) -> list[tuple[object, ...]]:
        return look_up(host, port, OSError(-2 if self._core.mcu.port == "rp2" else -202))

    def reach(self, host: str, *_: object, **__: object) -> NoReturn:
        self.getaddrinfo(host, 0)
        raise network_error(self._core, "EHOSTUNREACH")


def members(runtime: Runtime) -> Members:
    socket = runtime.bind(Socket, "socket.socket")
    return {**CONSTANTS, "socket": socket, "getaddrinfo": Resolver(runtime).getaddrinfo}
