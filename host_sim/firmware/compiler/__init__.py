"""Compiles firmware for CPython so that it takes time and behaves as it does on the board."""

import linecache
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType

from .bulk import fold_tables
from .classes import Classes
from .constants import Constants
from .coroutines import Coroutines
from .parsing import parse_in_pieces
from .quirks import Quirks
from .syntax import Syntax
from .timing import Timing
from .tree import Walk
from .viper import Viper

_DEEPEST = 12_000  # Python frames; each `elif` is one level further down the tree


def compile_firmware(
    source: str, filename: str, runtime: str, pace: float = 1
) -> tuple[CodeType, ...]:
    """A module's code, in pieces to be run in order. It takes `pace` times a Pico's time."""
    linecache.cache[filename] = (len(source), None, source.splitlines(keepends=True), filename)
    try:
        with _room_to_compile():
            return _compile(source, filename, runtime, pace)
    except SyntaxError as error:
        error.filename = filename
        raise


@lru_cache(maxsize=128)
def _compile(source: str, filename: str, runtime: str, pace: float) -> tuple[CodeType, ...]:
    on_board = runtime != "blinka"
    walks = [Walk(Timing(pace))]
    if on_board:
        viper = Viper()
        syntax, quirks = Syntax(source, runtime), Quirks(runtime, viper)
        walks.append(Walk(viper, syntax, Constants(), quirks, Classes(), Coroutines()))
    pieces = []
    for tree in parse_in_pieces(fold_tables(source), filename, on_board):
        for walk in walks:
            walk.visit(tree)
        pieces.append(compile(tree, filename, "exec", dont_inherit=True))
    return tuple(pieces)


@contextmanager
def _room_to_compile() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _DEEPEST))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # a board says nothing of `"\d"` or `x is 1`
            yield
    finally:
        sys.setrecursionlimit(limit)
