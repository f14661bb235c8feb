"""The way in to the C solver, which an installation without a compiler lacks."""

from typing import TYPE_CHECKING

from ..values.errors import SolverMissing
from .records import Clocked, Hysteretic, Parts

if TYPE_CHECKING:
    from ._native import Converter


def make_converter(parts: Parts, law: Hysteretic | Clocked, may_skip: bool) -> "Converter":
    try:
        from ._native import Converter
    except ImportError:
        raise SolverMissing from None
    return Converter(parts, law, clocked=isinstance(law, Clocked), may_skip=may_skip)
