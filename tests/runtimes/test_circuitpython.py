"""The drivers' text, checked against the names that CircuitPython has on any of its boards."""

import ast
import builtins

import pytest

from host_sim.board import bundled_boards, load_board
from tests.support.programs import ROOT

from .circuitpython_names import BUILTINS, CALLS, MEMBERS, MODULES

ALL = sorted((ROOT / "drivers" / "ledboost").glob("*.py"))
DRIVERS = [path for path in ALL if not path.name.startswith("_pi_")]
BOARDS = [load_board(path) for path in bundled_boards().values()]
FIRMWARE = sorted({b.firmware.resolve() for b in BOARDS if b.target.runtime == "circuitpython"})
# Reached only once a pin or a module has shown itself to be MicroPython's or CPython's.
ELSEWHERE = {"machine", "OUT", "init", "duty_u16", "freq", "sleep_us", "perf_counter_ns"}
ELSEWHERE |= {"threading", "_thread", "start", "stack_size", "is_alive", "IN", "__dict__"}
ELSEWHERE |= {"start_new_thread"}
ELSEWHERE |= {"SCL", "SDA", *(f"D{gpio}" for gpio in range(28))}  # the Raspberry Pi's pins


def running_nodes(source):
    """Without annotations and `if False:`, which the compiler drops."""
    nodes = [ast.parse(source)]
    for node in nodes:
        if not (isinstance(node, ast.If) and ast.unparse(node.test) == "False"):
            yield node
            for field, value in ast.iter_fields(node):
                children = value if isinstance(value, list) else [value]
                if field not in ("annotation", "returns"):
                    nodes += [child for child in children if isinstance(child, ast.AST)]


def defined_by_the_drivers():
    for node in (node for path in DRIVERS for node in running_nodes(path.read_text())):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
        if isinstance(node, ast.ClassDef):
            for line in node.body:
                if isinstance(line, ast.Assign | ast.AnnAssign):
                    yield ast.unparse(line.targets[0] if hasattr(line, "targets") else line.target)


ATTRIBUTES = {"setter", *defined_by_the_drivers()}.union(*MEMBERS.values())


def lacking(source):
    """What the source uses and CircuitPython is not known to have."""
    top_level = {ast.dump(node) for node in ast.parse(source).body}
    for node in running_nodes(source):
        match node:
            case ast.Import(names):
                lazy = set() if ast.dump(node) in top_level else ELSEWHERE
                yield from {alias.name for alias in names} - MODULES.keys() - lazy
            case ast.ImportFrom(module, names, 0) if not module.startswith("ledboost"):
                if module not in ELSEWHERE or ast.dump(node) in top_level:
                    absent = {alias.name for alias in names} - MODULES.get(module, set())
                    yield from (f"{module}.{name}" for name in absent)
            case ast.Attribute(ast.Name(module), name) if module in MODULES:
                if name not in MODULES[module] | ELSEWHERE:
                    yield f"{module}.{name}"
            case ast.Attribute(_, name) if name not in ATTRIBUTES | ELSEWHERE:
                yield f".{name}"
            case ast.Call(ast.Name("setattr"), [_, ast.Constant(name), _]):
                yield from {name} - ATTRIBUTES
            case ast.Call(ast.Name(name) | ast.Attribute(_, name), args, keywords) if name in CALLS:
                most, known = CALLS[name]
                if len(args) > most or not {keyword.arg for keyword in keywords} <= known:
                    yield f"{name}()"
            case ast.Name(name, ast.Load()) if hasattr(builtins, name) and name not in BUILTINS:
                yield name


@pytest.mark.parametrize("path", DRIVERS + FIRMWARE, ids=lambda p: f"{p.parent.name}/{p.name}")
def test_circuitpython_has_all_that_is_imported_and_called(path):
    assert list(lacking(path.read_text())) == []


def test_no_board_loads_a_module_that_is_for_a_pi():
    at_import = [node for path in DRIVERS for node in ast.parse(path.read_text()).body]
    modules = {node.module for node in at_import if isinstance(node, ast.ImportFrom)}
    assert [name for name in modules if name.startswith("_pi_")] == []


def test_only_one_module_needs_async_and_nothing_loads_it_unasked():
    """A SAMD21's build cannot compile the keyword."""
    trees = {path.stem: ast.parse(path.read_text()) for path in DRIVERS}
    needing = [
        name
        for name, tree in trees.items()
        if any(isinstance(node, ast.AsyncFunctionDef) for node in ast.walk(tree))
    ]
    at_import = [node for tree in trees.values() for node in tree.body]
    assert needing == ["_async"]
    assert "_async" not in {node.module for node in at_import if isinstance(node, ast.ImportFrom)}


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("import typing", "typing"),
        ("from machine import Pin", "machine.Pin"),
        ("def f():\n from time import ticks_ms", "time.ticks_ms"),
        ("import micropython\n@micropython.native\ndef f(): pass", "micropython.native"),
        ("i2c.writevto(5)", ".writevto"),
        ("setattr(pwm, 'period', 1)", "period"),
        ("PWMOut(pin, 200)", "PWMOut()"),
        ("pwmio.PWMOut(pin, freq=200)", "PWMOut()"),
        ("raise PermissionError", "PermissionError"),
    ],
)
def test_the_check_finds_what_circuitpython_lacks(source, found):
    assert list(lacking(source)) == [found]
