"""A board's `sys`, and its console. The importer adds `argv`, `path` and `modules`."""

import sys
import traceback
from collections.abc import Iterator
from types import SimpleNamespace
from typing import IO, Any

from ...board import Mcu
from ...mcu.core import Core
from ..fake import Fake
from ..runtime import Members, Runtime


class Keyboard(Fake):
    """`sys.stdin`. Nobody types at a simulated board."""

    def __init__(self, core: Core) -> None:
        self._core = core
        self.buffer = self

    def input(self, prompt: object = "", /) -> None:
        print(prompt, end="")
        self.read()

    def read(self, *_: object) -> None:
        self._core.circuit.log.note("firmware", "waits for input, which never comes")
        self._core.wait(lambda: False)

    readline = readinto = read

    def ioctl(self, request: int, flags: int) -> int:
        return 0


class Screen:
    """`sys.stdout`, which is whatever the host's is at the time."""

    def __init__(self) -> None:
        self.buffer = self

    def write(self, data: Any, /) -> int:
        sys.stdout.write(data if isinstance(data, str) else bytes(data).decode(errors="replace"))
        return len(data)

    def flush(self) -> None:
        pass


class _Implementation(SimpleNamespace):
    """On a board it is a tuple too."""

    def __getitem__(self, index: int) -> object:
        return tuple(self)[index]

    def __iter__(self) -> Iterator[object]:
        return iter(vars(self).values())


def product(mcu: Mcu) -> str:
    return f"{mcu.product} with {mcu.name.replace('-', '')}"


def release(runtime: Runtime) -> str:
    return ".".join(map(str, runtime.VERSION))


def _print_exception(error: BaseException, file: IO[str] | None = None, /) -> None:
    traceback.print_exception(error, file=file or sys.stdout)


def overlay(runtime: Runtime) -> Members:
    implementation = _Implementation(
        name=runtime.name, version=(*runtime.VERSION, ""), _machine=product(runtime.mcu), _mpy=6
    )
    own = {"print_exception": _print_exception} if runtime.name == "micropython" else {}
    return {"platform": runtime.sys_platform, "implementation": implementation, **own}


def members(runtime: Runtime) -> Members:
    screen, micropython = Screen(), runtime.name == "micropython"
    return {
        **runtime.once(overlay),
        **{"stdin": Keyboard(runtime.core), "stdout": screen, "stderr": screen},
        **{"byteorder": "little", "maxsize": (1 << 31) - 1, "exit": sys.exit},
        **({"ps1": ">>> ", "ps2": "... "} if micropython else {}),
        "version": f"3.4.0; {runtime.TITLE} {'v' * micropython}{release(runtime)}",
        "version_info": (3, 4, 0),
    }
