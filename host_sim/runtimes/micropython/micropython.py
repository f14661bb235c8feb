"""`micropython`. The heap is the host's, so locking it is counted and has no effect."""

from collections.abc import Callable
from typing import Any

from ..fake import Functions, call
from ..numbers import OMITTED, integer
from ..runtime import Members, Runtime
from ..shared.micropython import const
from ..unsimulated import Unsimulated, unsimulated


class MicropythonModule(Functions):
    _locks = 0
    _level = 0

    @call("micropython.schedule")
    def schedule(self, func: Callable[[Any], object], arg: object, /) -> None:
        if not self._core.schedule(func, arg):
            raise RuntimeError("schedule queue full")

    def alloc_emergency_exception_buf(self, size: int, /) -> None:
        integer(size)

    def kbd_intr(self, chr: int, /) -> None:
        integer(chr)

    def opt_level(self, level: int = OMITTED, /) -> int | None:
        if level is OMITTED:
            return self._level
        self._level = integer(level)
        return None

    def heap_lock(self) -> None:
        self._locks += 1

    def heap_unlock(self) -> int:
        self._locks -= 1
        return self._locks


def _assembler(function: Any) -> Unsimulated:
    return Unsimulated(f"the assembler of {function.__name__}()")


def members(runtime: Runtime) -> Members:
    return {
        **MicropythonModule(runtime).members(),
        **unsimulated("micropython", "RingIO"),
        **dict.fromkeys(("const", "native", "viper", "bytecode"), const),
        **dict.fromkeys(("asm_thumb", "asm_xtensa", "asm_rv32"), _assembler),
        **dict.fromkeys(("mem_info", "qstr_info"), lambda *_: None),
        "stack_use": lambda: 500,
    }
