"""A Python runtime on an MCU, built from a table of its modules."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from importlib import import_module
from types import ModuleType
from typing import ClassVar, TypeVar, cast

from ..board import Mcu
from ..host.copy_on_write import CopyOnWrite
from ..host.overlay import ABSENT
from ..host.scratch_folders import ScratchFolders
from ..mcu.core import Core
from ..mcu.restart import Restart
from ..mcu.system import SystemController
from ..values.errors import InputError
from .stand_ins import StandIns, offer
from .unsimulated import ModuleNotSimulated, explain

T = TypeVar("T")
Members = Mapping[str, object]


class Scope(Flag):
    """Who can import a module."""

    GLOBAL = auto()  # a program and a test, since the host has no module of its name
    PROGRAM = auto()  # only a program; a test gets the host's
    OVERLAY = auto()  # its members are laid over the host's module, where only firmware sees them


GLOBAL, PROGRAM, OVERLAY = Scope


def _always(mcu: Mcu) -> bool:
    return True


@dataclass(frozen=True)
class Module:
    """A row of a runtime's table. `alias` is a second name, under which a test can import it."""

    name: str
    members: Callable[["Runtime"], Members]
    scope: Scope = GLOBAL
    when: Callable[[Mcu], object] = _always
    alias: str = ""


@dataclass(frozen=True)
class Refused:
    """A row for modules that raise `error` or, without one, that exist and are not simulated."""

    names: str
    when: Callable[[Mcu], object] = _always
    error: Exception | None = None


def new_module(name: str, members: Members) -> ModuleType:
    """A member that is itself made here, under a dotted name, becomes a submodule."""
    module = ModuleType(name)
    vars(module).update({key: value for key, value in members.items() if value is not ABSENT})
    return module


def subset(module: str, names: str) -> Callable[["Runtime"], Members]:
    """The members of a module that is the host's own, with less in it."""
    return lambda _: {name: getattr(import_module(module), name) for name in names.split()}


class Runtime:
    TITLE: ClassVar[str]
    VERSION: ClassVar[tuple[int, ...]] = ()
    TABLE: ClassVar[Sequence[Module | Refused]]

    def __init__(self, core: Core, system: SystemController) -> None:
        self.core, self.system, self.mcu = core, system, core.mcu
        self.name = core.circuit.board.target.runtime
        self.scratch = ScratchFolders()
        self.shadow = CopyOnWrite(self.scratch)
        self.stand_ins = StandIns(core, self._sleep_in_a_task)
        self.builtins: dict[str, object] = {}
        # What a module does when the runtime has started, when the program has ended, at a
        # restart, and when its tasks must be unwound.
        self.on_boot: list[Callable[[], None]] = []
        self.on_exit: list[Callable[[], None]] = []
        self.on_reset: list[Callable[[Restart], None]] = []
        self.on_abandon: list[Callable[[], None]] = []
        self._made: dict[object, object] = {}
        rows = [row for row in self.TABLE if row.when(self.mcu)]
        self._rows = [row for row in rows if isinstance(row, Module)]
        self._refused = {
            name: row.error
            for row in rows
            if isinstance(row, Refused)
            for name in row.names.split()
        }
        self.modules: dict[str, ModuleType] = {}  # those that go into `sys.modules`
        self.overlays: dict[ModuleType, Members] = {}
        for row in self._rows:
            self._refused.pop(row.name, None)
            if OVERLAY in row.scope:
                self.overlays[import_module(row.name)] = self.once(row.members)
            if row.scope is GLOBAL:
                self.modules |= self._build(row)
            if row.alias:
                self.modules[row.alias] = self.modules.get(row.name) or self._build(row)[row.name]

    @property
    def sys_platform(self) -> str:
        return self.mcu.port

    def once(self, make: Callable[["Runtime"], T]) -> T:
        """`make(runtime)`, made once for each bench. This is how modules share their state."""
        if make not in self._made:
            self._made[make] = make(self)
        return cast(T, self._made[make])

    def bind(self, fake: type[T], name: str, **shared: object) -> type[T]:
        """This bench's own copy of a `Fake` class, under the platform's dotted name for it."""
        module, _, leaf = name.rpartition(".")
        own = {"_runtime": self, "_core": self.core, "_system": self.system, "__module__": module}
        return type(leaf, (fake,), own | shared)

    def classes(self, module: str, *fakes: type, **shared: object) -> dict[str, type]:
        """Binds each class under its own name."""
        return {f.__name__: self.bind(f, f"{module}.{f.__name__}", **shared) for f in fakes}

    def program_modules(self) -> dict[str, ModuleType]:
        """Those that a program imports and `sys.modules` does not hold. Each boot has new ones."""
        # An overlaid module answers according to who asks, so a test's patches reach the program.
        modules = {module.__name__: module for module in self.overlays}
        for row in self._rows:
            if PROGRAM in row.scope:
                modules |= {row.name: self.modules[row.alias]} if row.alias else self._build(row)
        return modules

    def refusal(self, name: str) -> Exception | None:
        """The error, if any, for the import of a module that the table refuses."""
        if name not in self._refused:
            return None
        usual = ModuleNotSimulated(f"{explain(f'the module {name}')}. {offer(name)}")
        error = self._refused[name] or usual
        return error.with_traceback(None)

    def at_hard_reset(self, forget: Callable[[], None]) -> None:
        self.on_reset.append(lambda restart: forget() if restart.is_hard else None)

    def booted(self) -> None:
        for start in self.on_boot:
            start()

    def end_program(self) -> None:
        for end in self.on_exit:
            end()

    def reset(self, restart: Restart) -> None:
        """Forget what the restart wipes out. The pads' own reset follows."""
        for forget in self.on_reset:
            forget(restart)

    def abandon_tasks(self) -> None:
        with self.core.clock.stopped():  # so that no `finally` in a task changes a pin
            for abandon in self.on_abandon:
                abandon()

    def send_signal(self, signal: int | str) -> None:
        if str(signal).upper() not in ("SIGINT", "INT", "2"):
            raise InputError(f"a microcontroller takes only SIGINT, for Ctrl-C, not {signal!r}")
        if self.core.on_restart:
            self.core.circuit.log.note("firmware", "Ctrl-C")
            self.core.interrupt(_keyboard_interrupt)

    def _sleep_in_a_task(self, seconds: float) -> object:
        asyncio = import_module("asyncio")
        sleep = self.overlays[asyncio].get("sleep", asyncio.sleep)
        return cast(Callable[[float], object], sleep)(seconds)

    def _build(self, row: Module) -> dict[str, ModuleType]:
        """A module and its submodules, by their dotted names."""
        members = {**self.once(row.members), **self.stand_ins.within(row.name)}
        return {row.name: new_module(row.name, members)} | {
            f"{row.name}.{name}": member
            for name, member in members.items()
            if type(member) is ModuleType and member.__name__.startswith(f"{row.name}.")
        }


def _keyboard_interrupt() -> None:
    raise KeyboardInterrupt
