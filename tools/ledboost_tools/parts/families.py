"""The table of chip families."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from host_sim.chips import ChipSpec
from host_sim.values import InputError

from ..part_kit.family import Family
from .ncp5008.family import Ncp5008
from .ncp5608.family import Ncp5608
from .ncs29001.family import Ncs29001

_FAMILIES: dict[str, Family[Any]] = {
    "ncp5008": Ncp5008(),
    "ncp5608": Ncp5608(),
    "ncs29001": Ncs29001(),
}


def family_of(spec: ChipSpec | type[ChipSpec]) -> Family[Any]:
    return _FAMILIES[spec.FAMILY]


def part_module(family: str, name: str) -> ModuleType | None:
    """The module `name` of a chip family, such as ("ncp5008", "spice"), if it has one."""
    package = f"{__package__}.{family}"
    found = find_spec(package) and find_spec(f"{package}.{name}")
    return import_module(f"{package}.{name}") if found else None


def family_module(spec: ChipSpec | type[ChipSpec], name: str) -> ModuleType:
    module = part_module(spec.FAMILY, name)
    if module is None:
        raise InputError(f"the {spec.PARTS[0]} has no {name} rules")
    return module
