"""Makes one of the host's modules, such as `time`, look like the platform's to firmware alone.

The module's class is swapped for one with a property for each name that differs, and each property
looks at who is asking. The module's own dictionary is never touched, so the host's libraries get
the real functions, and it does not matter when or how anyone imported the module.
"""

import builtins
from collections.abc import Mapping
from dataclasses import dataclass
from sys import _getframe
from threading import get_ident
from types import ModuleType
from typing import Any

from .callers import is_firmware

ABSENT = object()  # the platform lacks it
_PATCHERS = ("unittest.mock", "pytest_mock.plugin")  # they look on a test's behalf


@dataclass(frozen=True)
class InProgram:
    """What a program run from a firmware file sees. A test keeps the host's own."""

    fake: object


class _Overlaid(ModuleType):
    __slots__ = ()

    def __new__(cls, *args: Any) -> Any:
        # The import system makes every new module with `type(sys)(name)`.
        return ModuleType(*args)


class Overlay:
    def __init__(self, module: ModuleType, members: Mapping[str, object]) -> None:
        self._module = module
        self._class = type(module)
        self._thread = get_ident()
        self._real = vars(module)
        public = self._real.get("__all__") or [n for n in self._real if not n.startswith("_")]
        exported = [
            name
            for name in dict.fromkeys((*public, *members))
            if members.get(name) not in (ABSENT, InProgram(ABSENT))
        ]
        self._members = {**members, "__all__": exported}

    def apply(self) -> None:
        switches = {name: self._switch(name, fake) for name, fake in self._members.items()}
        self._module.__class__ = type("module", (_Overlaid,), {"__slots__": (), **switches})

    def remove(self) -> None:
        self._module.__class__ = self._class

    def replacements(self) -> dict[int, object]:
        """The platform's function for each of the host's, by the id of the host's."""
        return {
            id(self._real[name]): fake
            for name, fake in self._members.items()
            if callable(fake) and name in self._real
        }

    def _switch(self, name: str, fake: object) -> property:
        real, thread = self._real, self._thread
        original = real.get(name, ABSENT)

        def get(module: ModuleType) -> Any:
            value = real.get(name, ABSENT)
            # A value that is not the original is a test's own patch, which everyone should see.
            if value is original and get_ident() == thread:
                caller = _getframe(1)
                if isinstance(fake, InProgram):
                    # Only a program run from a firmware file has builtins of its own.
                    if caller.f_builtins is not vars(builtins):
                        value = fake.fake if is_firmware(caller.f_code.co_filename) else value
                elif is_firmware(caller.f_code.co_filename) or (
                    fake is not ABSENT and caller.f_globals.get("__name__") in _PATCHERS
                ):
                    value = fake
            if value is ABSENT:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return value

        def put(_: ModuleType, value: object) -> None:
            real[name] = value
            if value is fake:  # firmware-side code is putting back what it had read
                real[name] = original
                if original is ABSENT:
                    del real[name]

        return property(get, put, lambda _: real.__delitem__(name))


def host_only(module: ModuleType) -> dict[str, object]:
    """Hides all of a module's public names; the platform's own are then laid over these."""
    return {name: InProgram(ABSENT) for name in vars(module) if not name.startswith("_")}
