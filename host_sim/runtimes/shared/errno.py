"""A board's `errno`, with the board's own numbers."""

from ..runtime import Members, Runtime

_NAMES = """
    EPERM ENOENT EIO EBADF EAGAIN ENOMEM EACCES EEXIST ENODEV EISDIR EINVAL EOPNOTSUPP EADDRINUSE
    ECONNABORTED ECONNRESET ENOBUFS ENOTCONN ETIMEDOUT ECONNREFUSED EHOSTUNREACH EALREADY
    EINPROGRESS
"""


def members(runtime: Runtime) -> Members:
    names = _NAMES.split() + ["ENOSPC", "EROFS"] * (runtime.name == "circuitpython")
    numbers = {name: runtime.core.circuit.board.target.errno[name] for name in names}
    return {**numbers, "errorcode": {number: name for name, number in numbers.items()}}
