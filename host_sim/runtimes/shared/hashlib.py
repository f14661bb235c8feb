"""A board's `hashlib`."""

import hashlib
from functools import partial

from ..buffers import view
from ..runtime import Members, Runtime


class Hash:
    def __init__(self, name: str, data: object = b"", /) -> None:
        self._hash = hashlib.new(name, view(data))
        self.digest, self.digest_size = self._hash.digest, self._hash.digest_size

    def update(self, data: object, /) -> None:
        self._hash.update(view(data))


def members(runtime: Runtime) -> Members:
    if runtime.name == "circuitpython":
        return {"new": Hash}
    return {name: partial(Hash, name) for name in ("md5", "sha1", "sha256")}
