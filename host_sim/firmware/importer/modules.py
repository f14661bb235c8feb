"""One boot's modules: what `import` finds, and the built-ins that they run with.

They are kept out of `sys.modules`, so a `secrets.py` or a `code.py` neither hides the host's
module of that name nor is hidden by it, and none outlives the boot.
"""

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from importlib.util import resolve_name
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from ... import rules
from ...host.callers import is_board_library
from ...host.unused_settings import DRIVER_MODULES, watch_settings
from ...runtimes.runtime import Runtime
from ...runtimes.stand_ins import offer
from ...runtimes.unsimulated import ModuleNotSimulated
from ..builtins import of_program
from ..compiler.bulk import NUMBERS, numbers
from ..guards import Guards
from ..source import read_source
from .finder import Found, find_compiled, find_folder, find_installed, find_source

_KEPT = (ModuleType, FunctionType, type, int, float, str, bytes)


class Modules(ABC):
    def __init__(self, runtime: Runtime, folder: Path, files: set[str], own_drivers: bool) -> None:
        self.loaded: dict[str, Any] = {}
        self._foreign: dict[str, Any] = {}  # the platform's and the host's, once found
        self.guards = Guards(runtime.core, files)
        self._runtime, self._shadow = runtime, runtime.shadow
        self._folder, self._root = folder, Path(os.path.abspath(folder))
        self._files, self._own_drivers = files, own_drivers
        self._builtins = ModuleType("builtins")
        vars(self._builtins).update(of_program(runtime), **self.guards.builtins())
        vars(self._builtins).update({"__import__": self._import, NUMBERS: numbers})

    def run_script(self, name: str) -> None:
        """Runs a file of the folder as `__main__`, with the names that the last one left."""
        path = self._root / name
        if "__main__" not in self.loaded:
            self.loaded["__main__"] = self._new("__main__")
        self._execute(self.loaded["__main__"], Found(path, self._shadow.existing(path), False))

    def load(self, name: str) -> Any:
        if name in self.loaded:
            return self.loaded[name]
        if name in self._foreign:
            return self._foreign[name]
        stand_ins = self._runtime.stand_ins
        module = self._stand_in(name) if stand_ins.covers(name) else self._load(name)
        if not self._is_own(module):
            self._foreign[name] = module
        return module

    def _stand_in(self, name: str) -> ModuleType:
        module = self._runtime.stand_ins.module(name)
        parent, _, leaf = name.rpartition(".")
        if parent:
            vars(self.load(parent)).setdefault(leaf, module)
        return module

    def _load(self, name: str) -> Any:
        parent_name, _, leaf = name.rpartition(".")
        if not parent_name:
            return self._load_top(name)
        parent = self.load(parent_name)
        if name in self.loaded:
            return self.loaded[name]
        if not self._is_own(parent):
            return self._load_foreign(name)
        folders = [Path(folder) for folder in vars(parent).get("__path__", ())]
        found = find_source(self._shadow, folders, leaf)
        if not found and self._runtime.name == "blinka" and sys.modules.get(parent_name) is parent:
            return self._load_foreign(name)  # an extension in C, or a bare folder
        return self.run(name, found or self._last_resort(folders, name), parent)

    def run(self, name: str, found: Found, parent: ModuleType | None = None) -> ModuleType:
        module = self.loaded[name] = self._new(name)
        module.__package__ = name if found.package else name.rpartition(".")[0]
        if found.package:
            module.__path__ = [str(found.path.parent)]
        leaf, outer = name.rpartition(".")[2], vars(parent) if parent else {}
        outer[leaf] = module  # early, for `from . import x` in a circle
        try:
            self._execute(module, found)
        except BaseException:
            self.loaded.pop(name, None)
            outer.pop(leaf, None)
            raise
        if name in DRIVER_MODULES:
            log = self._runtime.core.circuit.log
            watch_settings(module, partial(log.warning, "firmware", rules.UNUSED_SETTING))
        return module

    def relocated(self, found: Found) -> Found:
        """A file of the user's folder, where the program has it."""
        if not found.path.is_relative_to(self._folder):
            return found
        return Found(self._root / found.path.relative_to(self._folder), found.source, found.package)

    def drop_variables(self) -> None:
        """As CPython does at exit, so that `__del__` methods run. Plain values stay to be read."""
        for module in filter(self._is_own, list(self.loaded.values())):
            for name, value in list(vars(module).items()):
                if not (name.startswith("__") or isinstance(value, _KEPT)):
                    del vars(module)[name]

    def close(self) -> None:
        self.guards.over = True

    def _new(self, name: str) -> ModuleType:
        module = ModuleType(name)
        vars(module)["__builtins__"] = vars(self._builtins)
        return module

    def _is_own(self, module: object) -> bool:
        return getattr(module, "__dict__", {}).get("__builtins__") is vars(self._builtins)

    def _execute(self, module: ModuleType, found: Found) -> None:
        if found.source is None:
            return
        inside = found.path.is_relative_to(self._root)
        shown = str(self._folder / found.path.relative_to(self._root) if inside else found.path)
        users = inside or not is_board_library(module.__name__)
        if users:
            self._files.add(shown)
        module.__file__ = self._file_attribute(found.path)
        source = read_source(found.source)
        for code in self._compile(source, shown, users):
            exec(code, vars(module))

    @abstractmethod
    def _compile(self, source: str, filename: str, users: bool) -> tuple[CodeType, ...]: ...

    def _import(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: object = None,
        fromlist: object = (),
        level: int = 0,
    ) -> Any:
        """MicroPython goes by the caller when it is given no globals, and takes any `fromlist`."""
        if not (name or level):
            raise ValueError("Empty module name")
        if level:
            scope = globals or sys._getframe(1).f_globals
            name = resolve_name("." * level + name, scope.get("__package__"))
        elif "/" in name:
            name = name.strip("/").replace("/", ".")
            fromlist = True
        module = self.load(name)
        if not fromlist:
            return self.load(name.partition(".")[0])
        members = fromlist if isinstance(fromlist, tuple | list) else ()
        if self._runtime.stand_ins.covers(name):
            pass
        elif not self._is_own(module):
            self._load_members(name, members)
        elif "__path__" in vars(module):
            for member in members:
                if member != "*" and not hasattr(module, member):
                    self._load_if_there(f"{name}.{member}")
        return module

    def _load_if_there(self, name: str) -> None:
        try:
            self.load(name)
        except ImportError as error:
            if error.name != name:
                raise

    def _last_resort(self, folders: list[Path], name: str) -> Found:
        leaf = name.rpartition(".")[2]
        if compiled := find_compiled(self._shadow, folders, leaf):
            raise ModuleNotSimulated(
                f"{name} is there only as {compiled.name}, which is compiled for the board. Put "
                f"its .py source in its place. {offer(name)}"
            )
        if found := find_folder(self._shadow, folders, leaf):
            return found
        raise self._missing(name)

    @abstractmethod
    def _load_top(self, name: str) -> Any: ...

    def _load_foreign(self, name: str) -> Any:
        """A module within a package that is not the program's own."""
        __import__(name)
        return sys.modules[name]

    def _load_members(self, name: str, members: Any) -> None:
        if name in sys.modules:
            __import__(name, fromlist=members)

    def _search_path(self) -> list[Path]:
        return [self._root, self._root / "lib"]

    def _file_attribute(self, path: Path) -> str:
        return str(path)

    def _missing(self, name: str) -> ImportError:
        return ModuleNotFoundError(f"No module named {name!r}. {offer(name)}", name=name)

    def _installed(self, name: str) -> Found | None:
        """What a test has imported already is shared with it. The drivers may be compiled anew."""
        if name in sys.modules and not is_board_library(name):
            return None
        return find_installed(name) if self._own_drivers or name != "ledboost" else None
