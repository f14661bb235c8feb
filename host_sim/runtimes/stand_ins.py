"""The board file's `stand_ins`: modules that accept everything and do nothing."""

import builtins
import dis
import re
import sys
from collections.abc import Callable, Generator, Iterator
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from ..mcu.core import Core

_ABOUT_A_LIGHT = re.compile(r"back_?light|bright|(\b|_)bl(\b|_)", re.IGNORECASE)
_AN_EXCEPTION = re.compile(r"[A-Z]\w*(Error|Exception)")
_MOST_NOTED = 20
_AWAIT_SECONDS = 0.01  # assumed; a task that only awaits stand-ins must let the others run
_OPERATORS = "add sub mul matmul truediv floordiv mod pow lshift rshift and or xor".split()


class StandIns:
    """`sleep` is asyncio's."""

    def __init__(self, core: Core, sleep: Callable[[float], Any]) -> None:
        self._core, self._sleep = core, sleep
        self._names = core.circuit.board.stand_ins
        self._noted: set[str] = set()

    def covers(self, module: str) -> bool:
        return any(module == name or module.startswith(f"{name}.") for name in self._names)

    def within(self, module: str) -> dict[str, "StandIn"]:
        """Those that replace one member of a module, as "machine.I2S" does."""
        parts = (name.rpartition(".") for name in self._names)
        return {
            leaf: StandIn(self, f"{module}.{leaf}") for parent, _, leaf in parts if parent == module
        }

    def module(self, name: str) -> ModuleType:
        module, whole = ModuleType(name), StandIn(self, name)

        def member(key: str) -> object:
            return _unbound_names(sys._getframe(1)) if key == "__all__" else getattr(whole, key)

        vars(module).update(__getattr__=member, __path__=[])
        return module

    def swallow(self, name: str, shown: str) -> None:
        self._core.spend(self._core.call_ns)
        if name not in self._noted and len(self._noted) < _MOST_NOTED:
            if _ABOUT_A_LIGHT.search(shown):
                self._noted.add(name)
                text = f"a stand-in swallowed {shown}, so that changes no light here"
                self._core.circuit.log.note("firmware", text)

    def pause(self) -> Generator[Any, Any, None]:
        steps = self._sleep(_AWAIT_SECONDS)
        yield from steps.__await__() if hasattr(steps, "__await__") else steps


class _Anything:
    """Has every attribute. This is all that a program's subclass of a stand-in inherits."""

    _stand_ins: StandIns
    _stands_for: str

    def __init__(self, *_: object, **__: object) -> None:
        pass

    def __init_subclass__(cls, **_: object) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        made: object = StandIn(self._stand_ins, f"{self._stands_for}.{name}")
        if _AN_EXCEPTION.fullmatch(name):
            made = type(name, (Exception,), {})
        return vars(self).setdefault(name, made)

    def __enter__(self) -> object:
        return self

    def __exit__(self, *_: object) -> None:
        pass


class StandIn(_Anything, int):
    """As a number it is 0, and so it is false. What is worked out from it is a stand-in too."""

    def __new__(cls, stand_ins: StandIns, name: str) -> "StandIn":
        made = int.__new__(cls)
        vars(made).update(_stand_ins=stand_ins, _stands_for=name)
        return made

    def __repr__(self) -> str:
        return f"<stand-in {self._stands_for}>"

    def __str__(self) -> str:
        return "0"

    def __call__(self, *args: object, **keywords: object) -> object:
        given = [*map(_brief, args), *(f"{key}={_brief(value)}" for key, value in keywords.items())]
        self._stand_ins.swallow(self._stands_for, f"{self._stands_for}({', '.join(given)})")
        if len(args) == 1 and isinstance(args[0], FunctionType) and not keywords:
            return args[0]  # it may be a decorator
        return StandIn(self._stand_ins, self._stands_for.rpartition(".")[2])

    def __setattr__(self, name: str, value: object) -> None:
        whole = f"{self._stands_for}.{name}"
        self._stand_ins.swallow(whole, f"{whole} = {_brief(value)}")
        vars(self)[name] = value

    def __mro_entries__(self, _: object) -> tuple[type]:
        own = {"_stand_ins": self._stand_ins, "_stands_for": self._stands_for}
        return (type(self._stands_for, (_Base,), own),)

    def __instancecheck__(self, other: object) -> bool:
        return isinstance(other, _Anything)

    def __iter__(self) -> Iterator["StandIn"]:
        """Empty, except that it unpacks into as many names as are asked for."""
        caller = sys._getframe(1)
        return iter([self] * _unpacked(caller.f_code).get(caller.f_lasti, 0))

    def __len__(self) -> int:
        return 0

    def __await__(self) -> Generator[Any, Any, "StandIn"]:
        yield from self._stand_ins.pause()
        return self

    async def __aenter__(self) -> object:
        return self

    async def __aexit__(self, *_: object) -> None:
        pass

    async def __anext__(self) -> None:
        raise StopAsyncIteration

    def _itself(self, *_: object) -> "StandIn":
        return self

    __getitem__ = __setitem__ = __delitem__ = __aiter__ = __next__ = _itself


class _Base(_Anything):
    """`super()` does not ask `__getattr__`, so this has the methods that are usually called so."""

    def _accept(self, *_: object, **__: object) -> None:
        pass

    init = deinit = close = start = stop = show = update = draw = clear = _accept


for _name in _OPERATORS:
    for _form in (f"__{_name}__", f"__r{_name}__"):
        setattr(StandIn, _form, StandIn.__getitem__)


def _brief(value: object) -> str:
    plain = type(value) in (int, float, bool, type(None))
    return repr(value) if plain else "..."


@lru_cache(maxsize=256)
def _unpacked(code: CodeType) -> dict[int, int]:
    """How many values each instruction that unpacks needs, by its offset."""
    counts = {}
    for each in dis.get_instructions(code):
        if each.opname in ("UNPACK_SEQUENCE", "UNPACK_EX"):
            counts[each.offset] = sum(divmod(each.arg or 0, 256))
    return counts


def _unbound_names(frame: Any) -> list[str]:
    """For `from module import *`: the names that the importer uses and does not have."""
    codes, names = [frame.f_code], set()
    for code in codes:
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
        loads = (i for i in dis.get_instructions(code) if i.opname in ("LOAD_NAME", "LOAD_GLOBAL"))
        names |= {each.argval for each in loads}
    known = {*frame.f_globals, *frame.f_builtins, *vars(builtins)}
    return sorted(name for name in names - known if not name.startswith("__"))


def offer(name: str) -> str:
    """The advice that goes with every refusal of a module or of one of its members."""
    return f'If the light does not need it, add stand_ins = ["{name}"] at the top of the board file'
