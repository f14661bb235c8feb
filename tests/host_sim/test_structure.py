"""The rules of the simulator's layout that ruff and import-linter cannot state."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGES = ("emulator", "firmware", "host", "mcu", "program", "runtimes")
# Other people's private names, each of which has a test that fails if it goes.
FOREIGN = {"_getframe", "_get_running_loop", "_set_running_loop", "_out_endpoint"}
AST_FIELDS = {"_fields", "_attributes"}


@pytest.fixture(scope="module")
def trees():
    paths = (path for name in PACKAGES for path in (ROOT / "host_sim" / name).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes())
        for path in paths
    }


def is_private(name):
    return name.startswith("_") and not name.startswith("__")


def trespasses(tree):
    """The private names that a file imports, or uses though none of its own classes has them."""
    own, used = FOREIGN | AST_FIELDS, set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Name("self" | "cls") | ast.Call(ast.Name("super")), name):
                own.add(name)
            case ast.FunctionDef(name) | ast.Name(name, ast.Store()):
                own.add(name)
            case ast.Attribute(_, name):
                used.add(name)
            case ast.ImportFrom(names=names, level=level) if level:
                used |= {f"{alias.name} (imported)" for alias in names}
    return sorted(name for name in used - own if is_private(name))


def patches(tree):
    """The lines that change a module in a runtime's `modules` or `overlays`."""

    def is_built(node):
        return any(
            isinstance(each, ast.Attribute)
            and each.attr in ("modules", "overlays")
            and ast.unparse(each.value).endswith("runtime")
            for each in ast.walk(node)
        )

    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Name("vars" | "setattr"), [target, *_]) if is_built(target):
                yield node.lineno
            case ast.Call(ast.Attribute(target, "update" | "setdefault")) if is_built(target):
                yield node.lineno
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()) if is_built(node):
                yield node.lineno


def imported(name, tree, known):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
            for alias in node.names:
                member = f"{base}.{alias.name}"
                options = (member, f"{member}.__init__", base, f"{base}.__init__")
                yield from [option for option in options if option in known][:1]


def test_no_file_uses_anothers_private_members(trees):
    assert {name: found for name, tree in trees.items() if (found := trespasses(tree))} == {}


def test_no_module_is_patched_after_it_is_built(trees):
    assert {name: found for name, tree in trees.items() if (found := list(patches(tree)))} == {}


def test_no_files_import_in_a_circle(trees):
    graph = {name: set(imported(name, tree, trees)) for name, tree in trees.items()}
    assert "host_sim.mcu.core" in graph["host_sim.runtimes.runtime"]
    TopologicalSorter(graph).prepare()  # raises CycleError, which lists the circle


def test_the_checks_see_what_they_look_for():
    bad = ast.parse(
        "from .pin import _number\n"
        "vars(runtime.modules['machine']).update(SPI=spi._latest)\n"
        "runtime.overlays[os] = {}"
    )
    assert trespasses(bad) == ["_latest", "_number (imported)"]
    assert set(patches(bad)) == {2, 3}
