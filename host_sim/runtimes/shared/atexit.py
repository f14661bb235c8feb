"""`atexit`, whose functions run when the program ends and before its pins are released."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ..runtime import Members, Runtime

Function = TypeVar("Function", bound=Callable[..., object])


class ExitHandlers:
    def __init__(self, runtime: Runtime) -> None:
        self._core = runtime.core
        self._waiting: list[partial[object]] = []
        runtime.on_reset.append(lambda _: self._waiting.clear())

    def register(self, func: Function, /, *args: object, **keywords: object) -> Function:
        self._waiting.append(partial(func, *args, **keywords))
        return func

    def unregister(self, func: Callable[..., object], /) -> None:
        self._waiting[:] = [each for each in self._waiting if each.func != func]

    def run(self) -> None:
        while self._waiting:
            try:
                self._waiting.pop()()
            except SystemExit:
                pass
            except Exception as error:
                self._core.report("an atexit function", error)


def members(runtime: Runtime) -> Members:
    handlers = runtime.once(ExitHandlers)
    return {"register": handlers.register, "unregister": handlers.unregister}
