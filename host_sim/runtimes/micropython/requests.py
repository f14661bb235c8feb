"""`requests`, which reaches no server."""

from functools import partial
from typing import NoReturn

from ..runtime import Members, Runtime
from .socket import Resolver


def members(runtime: Runtime) -> Members:
    def request(method: str, url: str, *_: object, **__: object) -> NoReturn:
        Resolver(runtime).reach(url.partition("//")[2].partition("/")[0].partition(":")[0] or url)

    methods = "get head post put patch delete".split()
    return {"request": request, **{method: partial(request, method) for method in methods}}
