"""Where a Raspberry Pi keeps a saved brightness. Only CPython loads this."""

import os

from ._store import File

if False:
    from typing import Any


class PiFile(File):
    def __init__(self, key: bytes, name: str) -> None:
        state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
        super().__init__(key, os.path.join(state, "ledboost", name))

    def write(self, number: int) -> None:
        os.makedirs(os.path.dirname(self._path), exist_ok=True)
        super().write(number)

    def _sync(self, file: "Any") -> None:
        file.flush()
        os.fsync(file.fileno())
