"""A firmware file, with the modules and the data that it needs, found without running it."""

import ast
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.util import find_spec, resolve_name
from itertools import islice
from pathlib import Path

from ..board import Board
from ..firmware import parse_leniently, read_source
from ..values import InputError, unknown
from .data_files import files_in, find_data

MAX_MODULES = 200
MAX_FILES, MAX_BYTES = 2_000, 16_000_000  # that are copied as they are; no board has more flash
_BOOT = "boot.py"
DRIVER_FOLDER = "lib/ledboost/"
# The drivers are only files here: the simulator never imports them.
_DRIVERS = Path(getattr(find_spec("ledboost"), "origin", None) or "ledboost/__init__.py").parent


@dataclass(frozen=True)
class Module:
    origin: Path
    path: str  # on the board, from the top of its filesystem
    source: bytes
    as_is: bool = False  # data, a ready-made .mpy, or source that nothing is known to import

    @property
    def may_compile(self) -> bool:
        return not self.as_is and self.path != _BOOT  # a board runs that by its name

    @property
    def is_driver(self) -> bool:
        return self.origin.is_relative_to(_DRIVERS)


@dataclass
class Program:
    entry: Module
    modules: list[Module] = field(default_factory=list)
    others: set[str] = field(default_factory=set)  # imported, and left for the board to supply
    left_out: list[str] = field(default_factory=list)  # files that may be data, but are too many


def load_program(board: Board) -> Program:
    if board.firmware is None:
        usual = board.target.entry_point
        raise InputError(
            f'{board.path}: firmware: missing. Name the program, as in firmware = "{usual}"'
        )
    return find_program(board.firmware, board.target.entry_point)


def find_program(firmware: Path, entry_point: str, *, whole_lib: bool = False) -> Program:
    """`entry_point` is the name under which the board runs `firmware`.

    All of lib/ is taken with `whole_lib`, and wherever the program's imports cannot be seen.
    """
    return _Finder(firmware, entry_point, whole_lib).follow()


class _Finder:
    def __init__(self, firmware: Path, entry_point: str, whole_lib: bool) -> None:
        self._folder = firmware.parent
        self._program = Program(_read(firmware, entry_point))
        self._queue = deque([(self._program.entry, "")])  # each with its package
        self._seen: set[str] = set()
        self._texts: set[str] = set()
        self._whole_folders = {"lib"} if whole_lib else set()
        self._bytes = 0
        if firmware.name != _BOOT and (self._folder / _BOOT).is_file():
            self._add("boot", certain=True)

    def follow(self) -> Program:
        self._follow_imports()
        for folder in sorted(self._whole_folders):
            for path in islice(files_in(self._folder / folder), MAX_FILES + 1):
                self._copy(f"{folder}/{path}")
        self._follow_imports()
        data, self._program.left_out = find_data(self._folder, self._texts)
        for path in data:
            self._copy(path)
        self._program.modules.sort(key=lambda module: module.path)
        return self._program

    def _follow_imports(self) -> None:
        while self._queue:
            module, package = self._queue.popleft()
            tree = _parse(module)
            for node in _imports(tree):
                try:
                    for name in _names(node, package):
                        # The drivers import asyncio only inside what a program must await.
                        if module.is_driver and name == "asyncio":
                            continue
                        self._add(name, certain=True)
                        for member in node.names if isinstance(node, ast.ImportFrom) else ():
                            self._add(f"{name}.{member.name}", certain=False)
                except (ImportError, InputError) as error:
                    raise InputError(f"{module.origin}, line {node.lineno}: {error}") from None
            if not module.is_driver:
                self._read_names(module, tree)

    def _read_names(self, module: Module, tree: ast.AST) -> None:
        """A program's strings may name its data, and modules that it imports by name."""
        nodes = list(ast.walk(tree))
        texts = {text for node in nodes if (text := _text(node))}
        self._texts |= texts
        if any(isinstance(node, ast.Name) and node.id == "__import__" for node in nodes):
            self._whole_folders |= {"lib", module.path.rpartition("/")[0] or "lib"}
            for text in sorted(texts):
                if len(text) < 200 and text.isidentifier() and self._locate(text):
                    self._add(text, certain=False)

    def _copy(self, path: str) -> None:
        """Take a file as it is. Code that is taken so is searched for the drivers that it names."""
        program, origin = self._program, self._folder / path
        taken = {program.entry.path, *(module.path for module in program.modules)}
        if path in taken or re.sub(r"\.mpy$", ".py", path) in taken:  # source comes first
            return
        self._bytes += origin.stat().st_size
        if self._bytes > MAX_BYTES or len(taken) > MAX_FILES:
            raise InputError(
                f"{origin}: a program's data and libraries may be at most {MAX_FILES:,} files "
                f"and {MAX_BYTES:,} bytes"
            )
        program.modules.append(module := Module(origin, path, origin.read_bytes(), as_is=True))
        if path.endswith((".py", ".mpy")) and b"ledboost" in module.source:
            for driver in sorted(_DRIVERS.glob("[!_]*.py")):
                if re.search(rb"%s\b" % driver.stem.encode(), module.source):
                    self._add(f"ledboost.{driver.stem}", certain=False)

    def _add(self, name: str, certain: bool) -> None:
        """`certain` is false for the `b` of `from a import b`, which need not be a module."""
        parent, _, leaf = name.rpartition(".")
        if parent:
            self._add(parent, certain)
        if name in self._seen or leaf == "*":
            return
        found = self._locate(name)
        if found is None:
            if certain and parent == "ledboost":
                public = sorted(path.stem for path in _DRIVERS.glob("[!_]*.py"))
                raise InputError(unknown("ledboost module", leaf, public))
            if not parent:
                self._program.others.add(name)
            return
        self._seen.add(name)
        if len(self._seen) > MAX_MODULES:
            raise InputError(f"a program may have at most {MAX_MODULES} modules")
        if found[1].endswith(".mpy"):
            self._whole_folders.add("lib")
            self._copy(found[1])
            return
        module = _read(*found)
        if module.path == self._program.entry.path:
            if module.origin != self._program.entry.origin:
                raise InputError(f"on the board the firmware itself is {module.path}; rename this")
            return
        self._program.modules[:] = [m for m in self._program.modules if m.path != module.path]
        self._program.modules.append(module)
        self._queue.append((module, name if module.origin.name == "__init__.py" else parent))

    def _locate(self, name: str) -> tuple[Path, str] | None:
        """The file here and its path on the board, searched in the board's own order."""
        top, stem = name.partition(".")[0], name.replace(".", "/")
        roots = [(self._folder, ""), (self._folder / "lib", "lib/")]
        if top == "ledboost" and not any((r / top / "__init__.py").is_file() for r, _ in roots):
            roots = [(_DRIVERS.parent, "lib/")]
        for root, prefix in roots:
            for relative in (
                f"{stem}{end}" for end in ("/__init__.py", "/__init__.mpy", ".py", ".mpy")
            ):
                if (root / relative).is_file():
                    return root / relative, prefix + relative
        return None


def _read(origin: Path, path: str) -> Module:
    # A board reads plain UTF-8 only, so a byte-order mark or UTF-16 must not reach it.
    clean = read_source(origin).encode()
    saved = origin.read_bytes()
    return Module(origin, path, saved if saved.replace(b"\r\n", b"\n") == clean else clean)


def _parse(module: Module) -> ast.AST:
    try:
        return parse_leniently(module.source.decode(), str(module.origin))
    except SyntaxError as error:
        raise InputError(f"{module.origin}, line {error.lineno}: {error.msg}") from None
    except (RecursionError, MemoryError):
        raise InputError(f"{module.origin} is nested too deeply") from None


def _imports(tree: ast.AST) -> Iterator[ast.Import | ast.ImportFrom]:
    """Those inside functions too, but not those that only a type checker sees."""
    nodes = [tree]
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield node
        elif isinstance(node, ast.If) and _never(node.test):
            nodes += node.orelse
        elif not isinstance(node, ast.expr):
            nodes += ast.iter_child_nodes(node)


def _text(node: ast.AST) -> str:
    if isinstance(node, ast.JoinedStr):
        return "".join(_text(part) or "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def _never(test: ast.expr) -> bool:
    if isinstance(test, ast.Constant):
        return not test.value
    return "TYPE_CHECKING" in (getattr(test, "id", ""), getattr(test, "attr", ""))


def _names(node: ast.Import | ast.ImportFrom, package: str) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    return [resolve_name("." * node.level + (node.module or ""), package)]
