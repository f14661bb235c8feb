"""The built-ins of a program on a board: fewer than CPython's, and the compiler's helpers."""

import builtins
from collections.abc import Generator
from types import coroutine
from typing import Any

from ..host.audit import GUARD
from ..runtimes.blinka.subprocess import confinement
from ..runtimes.runtime import Runtime
from ..runtimes.shared.file_system import FileSystem
from ..runtimes.shared.sys import Keyboard
from .quirks import BuiltinQuirks
from .viper_casts import casts

_SHARED = """
    ArithmeticError AssertionError AttributeError BaseException EOFError Ellipsis Exception
    GeneratorExit ImportError IndentationError IndexError KeyError KeyboardInterrupt LookupError
    MemoryError NameError NotImplemented NotImplementedError OSError OverflowError RuntimeError
    StopAsyncIteration StopIteration SyntaxError SystemExit TypeError UnicodeError ValueError
    ZeroDivisionError __build_class__ abs all any bin bool bytearray bytes callable chr classmethod
    compile complex delattr dict dir divmod enumerate eval filter float frozenset getattr
    globals hasattr hash hex id int isinstance issubclass iter len list locals map max memoryview
    min next object oct ord pow print property range repr reversed round set setattr slice sorted
    staticmethod str sum super tuple type zip
"""
_CIRCUITPYTHON = "BrokenPipeError ConnectionError FutureWarning TimeoutError Warning"
_HOSTS_INPUT = input


def of_program(runtime: Runtime) -> dict[str, object]:
    """All but `__import__` and `exec`, which the importer adds."""
    keyboard = Keyboard(runtime.core)
    own = {"input": keyboard.input} if builtins.input is _HOSTS_INPUT else {"input": input}
    if runtime.name == "blinka":
        guard = runtime.once(confinement)
        return {**vars(builtins), **own, "open": guard.open, GUARD: guard}
    names = f"{_SHARED} {_CIRCUITPYTHON if runtime.name == 'circuitpython' else ''}"
    return {
        **{name: getattr(builtins, name) for name in names.split()},
        **own,
        **runtime.builtins,
        **BuiltinQuirks(runtime.name == "micropython", runtime.core.heap).helpers(),
        **{f"__{name}_cast__": cast for name, cast in casts(runtime).items()},
        **({"print": _print} if runtime.name == "micropython" else {}),
        "open": runtime.once(FileSystem).open,
        "help": lambda *_: None,
        "__coroutine__": coroutine,
        "__awaited__": _awaited,
        "__next_item__": _next_item,
    }


def _print(*values: object, sep: str = " ", end: str = "\n", file: Any = None) -> None:
    print(*values, sep=sep, end=end, file=file)


def _awaited(awaitable: object) -> Any:
    return awaitable.__await__() if hasattr(awaitable, "__await__") else awaitable


def _next_item(iterator: Any) -> Generator[object, object, tuple[object, ...]]:
    """For `async for`: the next item alone in a tuple, or an empty one at the end."""
    try:
        return ((yield from _awaited(iterator.__anext__())),)
    except StopAsyncIteration:
        return ()
