"""Lets a test's `mock.patch("os.remove")` reach a board's module, which has the board's `os`."""

import sys
from types import FunctionType, ModuleType

from ...host.callers import is_firmware


def with_mocks(module: ModuleType) -> ModuleType:
    """The board's module, except for the names that a test has patched in the host's."""

    def member(name: str) -> object:
        host = getattr(sys.modules.get(module.__name__), "__dict__", {}).get(name)
        return host if _is_a_tests(host) else getattr(module, name)

    front = ModuleType(module.__name__)
    public = [name for name in vars(module) if not name.startswith("_")]
    vars(front).update(__getattr__=member, __all__=public, __dir__=lambda: public)
    return front


def _is_a_tests(value: object) -> bool:
    if isinstance(value, FunctionType):
        return hasattr(value, "mock") or is_firmware(value.__code__.co_filename)
    return type(value).__module__ == "unittest.mock"
