"""Finds, compiles and runs a program's modules."""

from pathlib import Path

from ...runtimes.runtime import Runtime
from .board import BoardModules
from .modules import Modules
from .pi import PiModules

__all__ = ["Modules", "modules_for"]


def modules_for(
    runtime: Runtime, folder: Path, files: set[str], own_drivers: bool = True
) -> Modules:
    """`files` grows by each of the user's own. Without `own_drivers` a test's are shared."""
    kind = PiModules if runtime.name == "blinka" else BoardModules
    return kind(runtime, folder, files, own_drivers)
