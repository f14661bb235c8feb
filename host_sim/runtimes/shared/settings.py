"""CircuitPython's settings.toml."""

import tomllib
from contextlib import suppress

from ...values.encoding import read_text
from .file_system import FileSystem


class Settings:
    def __init__(self, files: FileSystem) -> None:
        self._files = files

    def get_setting(self, key: str, default: object = None) -> object:
        text = self._text(key)
        return default if text is None else tomllib.loads(f"value = {text}")["value"]

    def getenv(self, key: str, default: object = None) -> object:
        text = self._text(key)
        if text is None:
            return default
        with suppress(ValueError):
            if isinstance(value := self.get_setting(key), str):
                return value
        return text.partition("#")[0].strip()

    def _text(self, key: str) -> str | None:
        """The board looks for the key's own line, so a fault in another line does not matter."""
        path = self._files.shadow.find(self._files.on_host("/settings.toml"))
        for line in read_text(path, self._files.size).split("\n") if path else ():
            name, _, text = line.strip().partition("=")
            if name.startswith("["):
                break
            if name.strip() == key:
                return text
        return None
