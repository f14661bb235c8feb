"""What the commands know of each chip: one package a family, one module a command."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def part_module(family: str, name: str) -> ModuleType | None:
    """The module `name` of a chip family, such as ("ncp5008", "spice"), if it has one."""
    package = f"{__name__}.{family}"
    found = find_spec(package) and find_spec(f"{package}.{name}")
    return import_module(f"{package}.{name}") if found else None
