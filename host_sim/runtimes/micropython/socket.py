"""`socket`."""

from typing import NoReturn

from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..shared.radio import Station
from ..shared.socket import CONSTANTS, Socket, look_up, network_error


class Resolver(Functions):
    """Whatever needs a server fails on looking up its name or, on a network, on reaching it."""

    @call("socket.getaddrinfo")
    def getaddrinfo(
        self, host: str, port: int, *_: object, **__: object
    ) -> list[tuple[object, ...]]:
        unknown = OSError(-2 if self._core.mcu.port == "rp2" else -202)
        return look_up(self._runtime.once(Station), host, port, unknown)

    def reach(self, host: str, *_: object, **__: object) -> NoReturn:
        self.getaddrinfo(host, 0)
        raise network_error(self._core, "EHOSTUNREACH")


def members(runtime: Runtime) -> Members:
    socket = runtime.bind(Socket, "socket.socket")
    return {**CONSTANTS, "socket": socket, "getaddrinfo": Resolver(runtime).getaddrinfo}
