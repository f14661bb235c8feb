"""The base of every fake: a class, or a module's functions, that firmware can call."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from ..mcu.core import Core
from ..mcu.system import SystemController
from .runtime import Members, Runtime

Method = TypeVar("Method", bound=Callable[..., Any])


class Fake:
    """Something that firmware can call. `Runtime.bind` gives a class its bench."""

    _runtime: Runtime
    _core: Core
    _system: SystemController


class Functions(Fake):
    """A module's functions, written as methods."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime, self._core, self._system = runtime, runtime.core, runtime.system

    def members(self) -> Members:
        names = set(dir(self)) - set(dir(Functions))
        return {name: getattr(self, name) for name in sorted(names) if not name.startswith("_")}


def call(name: str) -> Callable[[Method], Method]:
    """Make a method of a `Fake` one platform call."""

    def decorate(method: Method) -> Method:
        @wraps(method)
        def platform_call(self: Fake, /, *args: object, **keywords: object) -> Any:
            core = self._core
            core.begin(name, core.call_ns)
            result = method(self, *args, **keywords)
            core.end(name)
            return result

        return cast(Method, platform_call)

    return decorate
