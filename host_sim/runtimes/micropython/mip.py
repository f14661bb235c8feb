"""`mip`, which reaches no server."""

from functools import partial

from ..runtime import Members, Runtime
from .socket import Resolver


def members(runtime: Runtime) -> Members:
    return {"install": partial(Resolver(runtime).reach, "micropython.org")}
