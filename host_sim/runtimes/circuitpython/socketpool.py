"""`socketpool`."""

from ..fake import Fake, call
from ..runtime import Members, Runtime
from ..shared.radio import Station
from ..shared.socket import CONSTANTS, Socket, look_up
from .wifi import Radio


class SocketPool(Fake):
    EAI_NONAME = -2

    class gaierror(OSError):
        pass

    def __init__(self, radio: Radio) -> None:
        self.socket = self._runtime.bind(Socket, "socketpool.Socket")

    @call("SocketPool.getaddrinfo")
    def getaddrinfo(
        self, host: str, port: int, *_: object, **__: object
    ) -> list[tuple[object, ...]]:
        unknown = self.gaierror(self.EAI_NONAME, "Name or service not known")
        return look_up(self._runtime.once(Station), host, port, unknown)


def members(runtime: Runtime) -> Members:
    return runtime.classes("socketpool", SocketPool, **CONSTANTS)
