"""The brightness that a light returns to when the service starts."""

import threading
from contextlib import suppress
from pathlib import Path

from . import files
from .backlight import Backlight
from .log import Log
from .loop import Loop, Timer

LOWEST_AT_START = 0.05
REST_SECONDS = 2.0  # a slider that is being dragged wears no SD card


def saved_brightness(path: Path, name: str, log: Log) -> float:
    """Never dark. Full, if nothing has been saved."""
    data = files.read(path)
    if data is None:
        return 1.0
    with suppress(ValueError):
        if 0 <= (brightness := float(data)) <= 1:
            return max(brightness, LOWEST_AT_START)
    log(name, f"{path} holds no brightness from 0 to 1, so the light starts at full")
    return 1.0


class Saver:
    """Writes a light's last lit brightness once it has rested, and when it is closed."""

    def __init__(self, path: Path, light: Backlight, loop: Loop, log: Log) -> None:
        self._path, self._light, self._loop, self._log = path, light, loop, log
        self._seen = self._saved = light.last_lit
        self._writer: threading.Thread | None = None
        self._timer = Timer(loop, self._save)
        light.watchers.append(self._changed)

    def close(self) -> None:
        if self._writer:
            self._writer.join()
        if self._light.last_lit != self._saved:
            self._write(self._light.last_lit)

    def _changed(self) -> None:
        if self._light.last_lit != self._seen:
            self._seen = self._light.last_lit
            self._timer.set(REST_SECONDS)

    def _save(self) -> None:
        if self._writer and self._writer.is_alive():
            self._timer.set(REST_SECONDS)
        elif self._seen != self._saved:
            # An SD card can take a second to sync, and the light must not wait for it.
            self._writer = threading.Thread(target=self._write, args=[self._seen])
            self._writer.start()

    def _write(self, brightness: float) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            files.replace(self._path, f"{brightness!r}\n".encode(), 0o644, durable=True)
            self._saved = brightness
        except OSError as error:
            self._log(self._light.name, f"cannot save the brightness: {error}")
