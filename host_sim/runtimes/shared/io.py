"""A board's `io`."""

from ..runtime import Members, Runtime
from .file_system import FileSystem
from .streams import BytesIO, StringIO


class IOBase:
    pass


def members(runtime: Runtime) -> Members:
    streams = {"BytesIO": BytesIO, "StringIO": StringIO, "IOBase": IOBase}
    return {**streams, "open": runtime.once(FileSystem).open}
