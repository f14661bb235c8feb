"""Sends the operations in which the board's own types differ from CPython's through helpers."""

import ast

from ..quirks import MAKERS, METHODS
from .tree import call, is_constant, placed
from .viper import Viper


class Quirks:
    def __init__(self, runtime: str, viper: Viper) -> None:
        self._truncates = runtime == "micropython"  # CircuitPython checks what a buffer is given
        self._viper = viper
        self._in_const = False

    def enter_Call(self, node: ast.Call) -> None:
        self._in_const |= _is_const(node)

    def leave_Call(self, node: ast.Call) -> None:
        self._in_const &= not _is_const(node)
        match node.func:
            case ast.Attribute(owner, name) if name in METHODS:
                node.func = placed(call("__method__", owner, name), node.func)
            case ast.Name(name) if name in MAKERS:
                node.func = placed(call("__maker__", node.func), node)

    def leave_BinOp(self, node: ast.BinOp) -> ast.AST | None:
        left, right = node.left, node.right
        if self._in_const:
            return None
        match node.op:
            case ast.Add() if self._may_join_text(left, right):
                return call("__plus__", left, right)
            case ast.Mod() if is_constant(left, bytes):
                return call("__percent__", left, right)
            case ast.Mult() if _is_sequence(left):
                return call("__times__", left, right)
            case ast.Mult() if _is_sequence(right):
                return call("__times__", right, left)
        return None

    def leave_AugAssign(self, node: ast.AugAssign) -> ast.AST | None:
        if not (isinstance(node.op, ast.Add) and self._may_join_text(node.target, node.value)):
            return None
        before: ast.expr
        match node.target:
            case ast.Name(name):
                before = ast.Name(name, ast.Load())
            case ast.Attribute(ast.Name() as owner, name):
                before = ast.Attribute(owner, name, ast.Load())
            case _:
                return None
        return ast.Assign([node.target], call("__plus_in_place__", before, node.value))

    def leave_Compare(self, node: ast.Compare) -> None:
        match node:
            case ast.Compare(left, [ast.In() | ast.NotIn()], [right]) if not _is_number(left):
                if not isinstance(right, ast.Tuple | ast.List | ast.Set):
                    node.comparators = [placed(call("__haystack__", right), node)]

    def leave_Subscript(self, node: ast.Subscript) -> None:
        if isinstance(node.slice, ast.Slice):
            if node.slice.step:
                node.value = placed(call("__stepped__", node.value, node.slice.step), node)
        elif self._truncates and isinstance(node.ctx, ast.Store):
            if not (is_constant(node.slice, str) or hasattr(node, "fits")):
                node.value = placed(call("__cells__", node.value), node)

    def leave_ListComp(self, node: ast.ListComp) -> ast.AST:
        return call("__on_heap__", node)

    def leave_For(self, node: ast.For) -> None:
        match node:
            case ast.For(ast.Name(), ast.Call(ast.Name("range"), bounds, []) as counting):
                if len(bounds) < 3 or isinstance(bounds[2], ast.Constant | ast.UnaryOp):
                    counting.func = placed(call("__counter__", counting.func), node)
            case _ if any(map(_may_remove, node.body)):
                node.iter = placed(call("__snapshot__", node.iter), node)

    def _may_join_text(self, left: ast.expr, right: ast.expr) -> bool:
        """Could this be bytes + str?"""
        plain = is_constant(left, str) or _is_number(left) or _is_number(right)
        return not (plain or self._viper.inside)


def _is_const(node: ast.Call) -> bool:
    return isinstance(node.func, ast.Name) and node.func.id == "const"


def _may_remove(statement: ast.stmt) -> bool:
    return any(
        isinstance(node, ast.Delete)
        or (isinstance(node, ast.Constant) and node.value in ("pop", "remove"))  # of `__method__`
        or (isinstance(node, ast.Attribute) and node.attr == "discard")
        for node in ast.walk(statement)
    )


def _is_number(node: ast.expr) -> bool:
    if isinstance(node, ast.BinOp):
        return not isinstance(node.op, ast.Add | ast.Mod | ast.Mult)
    return is_constant(node, int, float) or isinstance(node, ast.UnaryOp)


def _is_sequence(node: ast.expr) -> bool:
    match node:
        case ast.List() | ast.Tuple() | ast.Constant(bytes() | str()):
            return True
        case ast.Call(ast.Call(ast.Name("__maker__"))):
            return True
    return False
