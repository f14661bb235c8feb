"""`ntptime`, which reaches no server."""

from functools import partial

from ..runtime import Members, Runtime
from .socket import Resolver


def members(runtime: Runtime) -> Members:
    ask = partial(Resolver(runtime).reach, "pool.ntp.org")
    return {"host": "pool.ntp.org", "timeout": 1, "time": ask, "settime": ask}
