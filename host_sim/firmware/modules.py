"""The firmware's own modules: those beside it and under lib/, as on a board.

They are kept out of `sys.modules`, so a `secrets.py` or a `code.py` neither hides the host's
module of that name nor is hidden by it, and none outlives the run.
"""

import builtins
from collections.abc import Mapping, Sequence
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType
from typing import Any

from .source import compile_guarded, read_source


class Modules:
    def __init__(self, folder: Path, guards: Mapping[str, object]) -> None:
        self.files: set[str] = set()
        self._roots = [str(folder), str(folder / "lib")]
        self._loaded: dict[str, ModuleType] = {}
        self._builtins = {**vars(builtins), **guards, "__import__": self._import}

    def run(self, name: str, path: Path, source: str) -> ModuleType:
        module = self._loaded[name] = ModuleType(name)
        package = path.name == "__init__.py"
        vars(module).update(
            __file__=str(path),
            __builtins__=self._builtins,
            __package__=name if package else name.rpartition(".")[0],
            **({"__path__": [str(path.parent)]} if package else {}),
        )
        self.files.add(str(path))
        try:
            exec(compile_guarded(source, path), vars(module))
        except BaseException:
            del self._loaded[name]
            raise
        return module

    def _import(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        if level:
            name = resolve_name("." * level + name, (globals or {}).get("__package__"))
        top = self._find(name.partition(".")[0])
        if top is None:
            try:
                return builtins.__import__(name, globals, locals, fromlist or (), 0)
            except ModuleNotFoundError:
                # A folder without __init__.py is the last resort, as it is for Python itself.
                top = self._find(name.partition(".")[0], bare_folder=True)
                if top is None:
                    raise
        module = self._find(name, bare_folder=True)
        if module is None:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        for member in fromlist or ():
            if member != "*" and not hasattr(module, member):
                self._find(f"{name}.{member}", bare_folder=True)
        return module if fromlist else top

    def _find(self, name: str, bare_folder: bool = False) -> ModuleType | None:
        if name in self._loaded:
            return self._loaded[name]
        parent_name, _, leaf = name.rpartition(".")
        parent = self._find(parent_name, bare_folder) if parent_name else None
        for folder in getattr(parent, "__path__", ()) if parent_name else self._roots:
            base = Path(folder, leaf)
            path = next(filter(Path.is_file, (base / "__init__.py", Path(f"{base}.py"))), None)
            if path:
                module = self.run(name, path, read_source(path))
            elif bare_folder and base.is_dir():
                module = self.run(name, base / "__init__.py", "")
            else:
                continue
            if parent:
                setattr(parent, leaf, module)
            return module
        return None
