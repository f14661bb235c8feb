"""A microcontroller's program imports its own files, and only what the board has."""

import builtins
import sys
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from ... import rules
from ...host.callers import is_board_library
from ...runtimes.micropython import WITH_A_U
from ...runtimes.runtime import Runtime
from ...runtimes.shared.file_system import FileSystem
from ...runtimes.stand_ins import offer
from ..compiler import compile_firmware
from ..compiler.bulk import heap_to_compile
from ..compiler.mpy_cross import check_with_mpy_cross
from .finder import find_installed, find_source
from .mocked import with_mocks
from .modules import Modules

# No file can stand in for these. CircuitPython's asyncio is a file, but must be ours all the same.
_BUILT_IN = frozenset(
    "_thread asyncio builtins framebuf gc math micropython sys uasyncio uctypes".split()
)
_MOCKABLE = frozenset("binascii gc hashlib json os random select socket ssl struct".split())
# The port's own _boot.py shares its globals with the program, and many programs lean on that.
_LEFT_BY_THE_BOOT = {"rp2": ("machine", "rp2"), "esp32": ("gc",)}


class BoardModules(Modules):
    def __init__(self, runtime: Runtime, *args: Any) -> None:
        super().__init__(runtime, *args)
        self._micropython = runtime.name == "micropython"
        self._standard = runtime.program_modules() | {"builtins": self._builtins}
        if not self._own_drivers:  # a test is importing
            names = _MOCKABLE & self._standard.keys()
            self._standard |= {name: with_mocks(self._standard[name]) for name in names}
        self._sys = vars(self._standard["sys"])
        self._sys["path"] = ["", ".frozen", "/lib"] if self._micropython else ["", "/", "/lib"]
        self._sys["argv"], self._sys["modules"] = [], self.loaded
        vars(self._builtins)["exec"] = self._exec
        if self._micropython:
            vars(self._builtins)["execfile"] = self._execfile

    def _new(self, name: str) -> ModuleType:
        module = super()._new(name)
        if name == "__main__" and self._micropython:
            left = _LEFT_BY_THE_BOOT[self._runtime.core.mcu.port]
            vars(module).update({each: self._platform_module(each) for each in left})
        return module

    def _compile(self, source: str, filename: str, users: bool) -> tuple[CodeType, ...]:
        pieces = compile_firmware(source, filename, self._runtime.name)
        if users and self._micropython:
            check_with_mpy_cross(source, filename)
        heap = self._runtime.core.heap.size
        if len(source) > heap // 2 and (needed := heap_to_compile(source)) > heap:
            self._runtime.core.circuit.log.warning(
                "firmware",
                rules.TOO_LARGE,
                f"{Path(filename).name} needs at least {needed // 1000} kB to compile, and the "
                f"board's heap is about {heap // 1000} kB. Split it, or keep its data in a file.",
            )
        return pieces

    def _load_top(self, name: str) -> object:
        folders = self._search_path()
        if name not in _BUILT_IN and (found := find_source(self._shadow, folders, name)):
            return self.run(name, found)
        if (module := self._platform_module(name)) is not None:
            return module
        if found := self._installed(name):
            return self.run(name, found)
        if name in sys.modules and find_installed(name) or name == "ledboost":
            return super()._load_foreign(name)
        return self.run(name, self._last_resort(folders, name))

    def _load_foreign(self, name: str) -> object:
        if (module := self._platform_module(name)) is not None:
            return module
        top = name.partition(".")[0]
        if self._platform_module(top) is not None:
            raise self._missing(name)
        return super()._load_foreign(name)

    def _load_members(self, name: str, members: object) -> None:
        if self._platform_module(name) is None:
            super()._load_members(name, members)

    def _platform_module(self, name: str) -> object:
        if self._micropython and name[0] == "u" and name[1:].partition(".")[0] in WITH_A_U:
            name = name[1:]
        # A module with no spec is the platform's own, or a test's stand-in.
        placed = sys.modules.get(name)
        if placed and name != "__main__" and getattr(placed, "__spec__", None) is None:
            return placed
        if name in self._standard:
            return self._standard[name]
        if (error := self._runtime.refusal(name)) and not is_board_library(name):
            raise error
        return None

    def _search_path(self) -> list[Path]:
        return [self._runtime.once(FileSystem).in_flash(entry) for entry in self._sys["path"]]

    def _file_attribute(self, path: Path) -> str:
        if not path.is_relative_to(self._root):
            return f"/lib/{path.name}"
        relative = path.relative_to(self._root).as_posix()
        return f"/{relative}" if relative.startswith("lib/") else relative

    def _missing(self, name: str) -> ImportError:
        hint = "" if name.startswith("ledboost") else f". {offer(name)}"
        if name in sys.stdlib_module_names:
            hint = f" ({self._runtime.TITLE} does not have it)"
        return ImportError(f"no module named {name!r}{hint}", name=name)

    def _exec(self, source: Any, globals: Any = None, locals: Any = None, /) -> None:
        if globals is None:
            caller = sys._getframe(1)
            globals, locals = caller.f_globals, locals or caller.f_locals
        globals.setdefault("__builtins__", vars(self._builtins))
        source = source.decode() if isinstance(source, bytes) else source
        is_text = isinstance(source, str)
        for code in (
            compile_firmware(source, "<string>", self._runtime.name) if is_text else [source]
        ):
            builtins.exec(code, globals, locals)

    def _execfile(self, name: str, globals: object = None, locals: object = None, /) -> None:
        source = self._runtime.once(FileSystem).open(name).read()
        self._exec(source, sys._getframe(1).f_globals if globals is None else globals, locals)
