"""Where a module's source is: among the board's files, or installed on the host."""

import importlib.util
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...host.callers import is_board_library, is_firmware
from ...host.copy_on_write import CopyOnWrite


@dataclass(frozen=True)
class Found:
    path: Path  # as the program knows it
    source: Path | None  # where to read it; None for a folder without `__init__.py`
    package: bool


def find_source(shadow: CopyOnWrite, folders: Iterable[Path], name: str) -> Found | None:
    for folder in folders:
        for path in (folder / name / "__init__.py", folder / f"{name}.py"):
            source = shadow.find(path)
            if source and source.is_file():
                return Found(path, source, package=path.parent != folder)
    return None


def find_compiled(shadow: CopyOnWrite, folders: Iterable[Path], name: str) -> Path | None:
    paths = (
        folder / leaf for folder in folders for leaf in (f"{name}/__init__.mpy", f"{name}.mpy")
    )
    return next(filter(shadow.find, paths), None)


def find_folder(shadow: CopyOnWrite, folders: Iterable[Path], name: str) -> Found | None:
    for folder in folders:
        found = shadow.find(folder / name)
        if found and found.is_dir():
            return Found(folder / name / "__init__.py", None, package=True)
    return None


def find_installed(name: str) -> Found | None:
    """The drivers, a library for boards, or a module of the user's on the host's own path."""
    try:
        spec = importlib.util.find_spec(name)
    except ValueError:  # it was put in sys.modules by hand
        return None
    if spec is None:
        return None
    if spec.origin and spec.origin.endswith(".py") and is_firmware(spec.origin):
        path, package = Path(spec.origin), spec.submodule_search_locations is not None
        by_pip = any(path.parents[package].glob("*.dist-info"))
        return Found(path, path, package) if is_board_library(name) or not by_pip else None
    if spec.origin is None and is_board_library(name):
        for folder in spec.submodule_search_locations or ():
            return Found(Path(folder, "__init__.py"), None, package=True)
    return None
