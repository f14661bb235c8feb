"""A Pi's program imports its own files, and then whatever the host has."""

import sys
from types import CodeType, ModuleType
from typing import Any

from ...host.callers import is_board_library
from ...runtimes.blinka.gpiozero import use_simulated_pins
from ...runtimes.blinka.subprocess import confinement
from ..compiler import compile_firmware
from .finder import Found, find_source
from .modules import Modules

_PI_PACE = 0.2  # of a Pico's time (assumed: the slowest Pi)


class PiModules(Modules):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self._path_before = list(sys.path)
        self._root = self._runtime.once(confinement).start_in(self._folder, self.drop_variables)

    def close(self) -> None:
        super().close()
        sys.path[:] = self._path_before
        for name, module in self.loaded.items():
            if sys.modules.get(name) is module:
                del sys.modules[name]

    def _new(self, name: str) -> ModuleType:
        module = super()._new(name)
        if name not in sys.stdlib_module_names:  # `dataclasses` and `pickle` look for it here
            sys.modules.setdefault(name, module)
        return module

    def _execute(self, module: ModuleType, found: Found) -> None:
        try:
            super()._execute(module, found)
        except BaseException:
            if sys.modules.get(module.__name__) is module:
                del sys.modules[module.__name__]
            raise

    def _compile(self, source: str, filename: str, users: bool) -> tuple[CodeType, ...]:
        # The drivers keep a Pico's pace, so that polling an effect is no dearer to simulate.
        return compile_firmware(source, filename, "blinka", _PI_PACE if users else 1)

    def _load_top(self, name: str) -> object:
        found = find_source(self._shadow, self._search_path(), name)
        stand_in = name in sys.modules and getattr(sys.modules[name], "__spec__", None) is None
        if not (found or stand_in) and (error := self._runtime.refusal(name)):
            raise error
        if not found and (name == "ledboost" or not is_board_library(name)):
            found = self._installed(name)
        if found:
            return self.run(name, found)
        try:
            module = self._load_foreign(name)
        except ModuleNotFoundError as error:
            if error.name != name:
                raise
        else:
            if name == "gpiozero":
                use_simulated_pins(self._runtime)
            return module
        return self.run(name, self._last_resort(self._search_path(), name))
