"""MicroPython mangles no `__private` name, calls no `__del__`, and has a shallow stack."""

import ast

from .tree import call, placed, prepend, statements

_UNMANGLED = "___"  # CPython mangles nothing in a class whose name is all underscores
_NEVER_CALLED = "__del_by_hand__"


class Classes:
    def __init__(self) -> None:
        self._private = [False]
        self._functions = [""]
        self._recursive: set[str] = set()

    def enter_ClassDef(self, node: ast.ClassDef) -> None:
        self._private.append(False)

    def leave_ClassDef(self, node: ast.ClassDef) -> list[object] | None:
        for member in node.body:
            if isinstance(member, ast.FunctionDef) and member.name == "__del__":
                member.name = _NEVER_CALLED
        if not self._private.pop():
            return None
        name, node.name = node.name, _UNMANGLED
        node.decorator_list.append(placed(call("__named__", name), node))
        return [node, *statements(f"{name} = {_UNMANGLED}; del {_UNMANGLED}")]

    def enter_Attribute(self, node: ast.Attribute) -> None:
        self._see(node.attr)
        if node.attr == "__del__":
            node.attr = _NEVER_CALLED

    def enter_Name(self, node: ast.Name) -> None:
        self._see(node.id)

    def enter_FunctionDef(self, node: ast.FunctionDef) -> None:
        self._see(node.name)
        self._functions.append(node.name)

    def enter_Call(self, node: ast.Call) -> None:
        match node.func:
            case ast.Name(name) | ast.Attribute(ast.Name("self"), name):
                self._recursive |= {name} & {self._functions[-1]}

    def leave_FunctionDef(self, node: ast.FunctionDef) -> None:
        if self._functions.pop() in self._recursive:
            self._recursive.remove(node.name)
            prepend(node.body, [ast.Expr(call("__deeper__"))], node)

    def _see(self, name: str) -> None:
        if name.startswith("__") and not name.endswith("__"):
            self._private[-1] = True
