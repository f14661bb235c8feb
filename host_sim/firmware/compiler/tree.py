"""Walks a syntax tree once for several passes, and builds the nodes that they put in."""

import ast
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

Node = TypeVar("Node", bound=ast.AST)


class Walk:
    """Calls each pass's `enter_Kind(node)` before a node's children and `leave_Kind(node)` after.

    A `leave` that returns something replaces the node, and the later passes do not see it.
    """

    def __init__(self, *passes: object) -> None:
        self._hooks: dict[str, dict[type, list[Callable[[Any], Any]]]] = {
            "enter": defaultdict(list),
            "leave": defaultdict(list),
        }
        for each in passes:
            for name in dir(each):
                when, _, kind = name.partition("_")
                if when in self._hooks and hasattr(ast, kind):
                    self._hooks[when][getattr(ast, kind)].append(getattr(each, name))

    def visit(self, node: ast.AST) -> Any:
        for hook in self._hooks["enter"][type(node)]:
            hook(node)
        for field in node._fields:
            value = getattr(node, field, None)
            if type(value) is list:
                setattr(node, field, self._visit_all(value))
            elif isinstance(value, ast.AST) and value._fields:
                setattr(node, field, self.visit(value))
        for hook in self._hooks["leave"][type(node)]:
            if (replacement := hook(node)) is not None:
                return placed(replacement, node)
        return node

    def _visit_all(self, nodes: list[Any]) -> list[Any]:
        visited = []
        for node in nodes:
            result = self.visit(node) if isinstance(node, ast.AST) else node
            visited += result if type(result) is list else [result]
        return visited


def placed(new: Any, place: Any) -> Any:
    """Gives whatever has no line yet, in a node or a list of them, the line of `place`."""
    if type(new) is list:
        for node in new:
            placed(node, place)
    elif not hasattr(new, "lineno"):
        if new._attributes:
            new.lineno = new.end_lineno = place.lineno
            new.col_offset = new.end_col_offset = place.col_offset
        for child in ast.iter_child_nodes(new):
            placed(child, place)
    return new


def call(helper: str, *arguments: Any) -> ast.Call:
    """A call of one of the helpers among a program's built-ins. Plain values become constants."""
    nodes = [each if isinstance(each, ast.expr) else ast.Constant(each) for each in arguments]
    return ast.Call(ast.Name(helper, ast.Load()), nodes, [])


def statements(template: str, **holes: object) -> list[ast.stmt]:
    """Parses `template`, with each name in `holes` replaced by a node or a block of statements."""

    class Fill(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> Any:
            word = node.value if isinstance(node, ast.Expr) else node
            if isinstance(word, ast.Name) and word.id in holes:
                return holes[word.id]
            vars(node).pop("lineno", None)
            return self.generic_visit(node)

    return list(Fill().visit(ast.parse(template)).body)


def prepend(body: list[ast.stmt], new: list[ast.stmt], place: ast.AST) -> None:
    """Puts statements at the head of a block, but after its docstring."""
    documented = isinstance(body[0], ast.Expr) and is_constant(body[0].value, str)
    body[documented:documented] = placed(new, place)


def is_constant(node: ast.AST | None, *kinds: type) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, kinds)


def emitter(function: ast.FunctionDef | ast.AsyncFunctionDef) -> str | None:
    """The `native` of `@micropython.native`, and the like."""
    for decorator in function.decorator_list:
        match decorator:
            case ast.Attribute(ast.Name("micropython"), name):
                return name
    return None


def reject(node: Any, message: str) -> NoReturn:
    raise SyntaxError(message, (None, node.lineno, None, None))
