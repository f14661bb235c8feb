"""Finding a chip family's rules."""

from types import ModuleType

from host_sim.chips.spec import ChipSpec
from host_sim.errors import InputError

from ..parts import part_module


def family_module(spec: ChipSpec | type[ChipSpec], name: str) -> ModuleType:
    module = part_module(spec.FAMILY, name)
    if module is None:
        raise InputError(f"the {spec.PARTS[0]} has no {name} rules")
    return module
