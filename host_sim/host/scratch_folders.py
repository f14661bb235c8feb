"""The folders that a test may hand to a board's module, such as pytest's `tmp_path`."""

import os
import tempfile
from pathlib import Path

_STARTED_IN = os.path.realpath(os.curdir)


class ScratchFolders:
    """A path is scratch if the nearest folder above it that is known here is. No project is."""

    def __init__(self) -> None:
        self.in_use = False  # only once a test has imported one of the board's modules
        self._known: dict[str, bool] = {}

    def add(self, folder: Path, scratch: bool) -> None:
        self._known[os.path.realpath(folder)] = scratch

    def start_using(self) -> None:
        usual = {os.path.realpath(tempfile.gettempdir()): True, _STARTED_IN: False}
        self._known, self.in_use = usual | self._known, True

    def __contains__(self, path: Path) -> bool:
        if not self.in_use:
            return False
        real = Path(os.path.realpath(path))
        nearest = (self._known.get(str(folder)) for folder in (real, *real.parents))
        return bool(next((scratch for scratch in nearest if scratch is not None), False))
