"""Finds `error is not None` and `isinstance(error, ...)`, which Python tells no object about.

The source says where such a test is made, and the frame's variables say which object it was of.
"""

import ast
import inspect
import linecache
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any

_PYTEST = ("_pytest", "pluggy")
_STORING = ("append", "add", "insert", "extend", "setdefault")
_COLLECTING = ("len", "list", "tuple", "enumerate", "zip")
_NOTHING = object()


class Caller:
    """A frame of the test's, as it waits for a call that leads to `run_firmware`."""

    def __init__(self, frame: FrameType) -> None:
        self._frame, self._line = frame, frame.f_lineno
        self._parents = _parents(frame.f_code.co_filename)
        self._call = _call_or_assert(self._parents, inspect.getframeinfo(frame, 0))

    @property
    def returns_the_result(self) -> bool:
        return isinstance(self._user(), ast.Return | ast.Lambda)

    @property
    def tests_the_result(self) -> bool:
        if isinstance(self._call, ast.Assert):
            return True
        user = self._user()
        return user is not None and any(_operands(user))

    def has_compared(self, error: object) -> bool:
        """In the lines that the frame has passed since the call."""
        frame, last = self._frame, self._frame.f_lineno
        if not any(frame is running for running, _ in traceback.walk_stack(sys._getframe())):
            last = _last_line(frame.f_code)
        elif last <= self._line:  # it has come round again
            loops = [n for n in self._above() if isinstance(n, ast.For | ast.While)]
            last = (loops[0].end_lineno or last) if loops else last
        names = {**frame.f_globals, **frame.f_locals}
        return _compared(frame.f_code, range(self._line, last + 1), names, error)

    def _above(self) -> Iterator[ast.AST]:
        node = self._call
        while node in self._parents:
            node = self._parents[node]
            yield node

    def _user(self) -> ast.AST | None:
        passing = ast.NamedExpr | ast.IfExp | ast.keyword
        return next((node for node in self._above() if not isinstance(node, passing)), None)


def callers(frame: FrameType | None) -> list[Caller]:
    """From `frame` up to pytest's own."""
    found = []
    while frame and not frame.f_globals.get("__name__", "").startswith(_PYTEST):
        found.append(Caller(frame))
        frame = frame.f_back
    return found


def compares_argument(test: Callable[..., Any], given: Mapping[str, Any], error: object) -> bool:
    """For an error that a fixture handed to the test."""
    code = getattr(inspect.unwrap(test), "__code__", None)
    if code is None:
        return False
    return _compared(code, range(code.co_firstlineno, _last_line(code) + 1), given, error)


def _last_line(code: CodeType) -> int:
    return max(line or 0 for _, _, line in code.co_lines())


def _compared(code: CodeType, lines: range, names: Mapping[str, Any], error: object) -> bool:
    nodes = [n for n in _parents(code.co_filename) if getattr(n, "lineno", 0) in lines]
    items: dict[str, list[object]] = {}  # what each variable of a loop has stood for
    for node in nodes:
        for loop in [node] if isinstance(node, ast.For) else getattr(node, "generators", ()):
            held = [item for part in ast.walk(loop.iter) for item in _items(_value(part, names))]
            items |= {n.id: held for n in ast.walk(loop.target) if isinstance(n, ast.Name)}
    for operand in (operand for node in nodes for operand in _operands(node)):
        looped = items.get(operand.id, []) if isinstance(operand, ast.Name) else []
        if any(value is error for value in (_value(operand, names), *looped)):
            return True
    return False


def _operands(node: ast.AST) -> list[ast.expr]:
    """What a node compares, or hands to a function that may."""
    if isinstance(node, ast.Compare):
        return [node.left, *node.comparators]
    if isinstance(node, ast.Raise) and node.exc:
        return [node.exc]
    if isinstance(node, ast.Match):
        return [node.subject]
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
        if name not in (*_STORING, *_COLLECTING):
            return [*node.args, *(keyword.value for keyword in node.keywords)]
    return []


def _value(node: ast.AST, names: Mapping[str, Any]) -> Any:
    """Of a name, an attribute or an item, found without running any of the test's code."""
    match node:
        case ast.Constant(value=value):
            return value
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(number))):
            return -number
        case ast.Name(id=name):
            return names.get(name, _NOTHING)
        case ast.Attribute(value=owner, attr=name):
            return inspect.getattr_static(_value(owner, names), name, _NOTHING)
        case ast.Subscript(value=owner, slice=index):
            container, key = _value(owner, names), _value(index, names)
            if type(container) in (list, tuple) and type(key) is int:
                return container[key] if -len(container) <= key < len(container) else _NOTHING
            if type(container) is dict and type(key) in (int, str):
                return container.get(key, _NOTHING)
    return _NOTHING


def _items(value: Any) -> list[object]:
    if type(value) is dict:
        return [*value.values()]
    return [*value] if type(value) in (list, tuple) else []


def _call_or_assert(parents: Mapping[ast.AST, ast.AST], at: inspect.Traceback) -> ast.AST | None:
    """pytest rewrites an assert, and all of its parts then have the place of the whole."""
    end = at.positions and (at.positions.end_lineno, at.positions.end_col_offset)
    nodes = [node for node in parents if isinstance(node, ast.Assert | ast.Call)]
    asserts = (n for n in nodes if isinstance(n, ast.Assert))
    around = next((n for n in asserts if n.lineno <= at.lineno <= (n.end_lineno or 0)), None)
    return around or next((n for n in nodes if (n.end_lineno, n.end_col_offset) == end), None)


@lru_cache(maxsize=16)
def _parents(filename: str) -> dict[ast.AST, ast.AST]:
    try:
        tree = ast.parse("".join(linecache.getlines(filename)))
    except SyntaxError:
        return {}
    return {child: node for node in ast.walk(tree) for child in ast.iter_child_nodes(node)}
