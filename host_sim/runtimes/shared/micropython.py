"""`micropython` as CircuitPython and Blinka have it."""

from typing import TypeVar

from ..runtime import Members, Runtime

T = TypeVar("T")


def const(expr: T, /) -> T:
    return expr


def members(runtime: Runtime) -> Members:
    return {"const": const, **({"native": const} if runtime.name == "blinka" else {})}
