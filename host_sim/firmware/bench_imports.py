"""Lets a test import the modules beside its board file and in `lib/`, compiled as firmware."""

import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType

from .. import rules
from ..host.callers import is_board_library
from ..host.unused_settings import DRIVER_MODULES, watch_settings
from ..runtimes.blinka.subprocess import confinement
from ..runtimes.platform import Platform
from ..runtimes.shared.file_system import FileSystem
from ..wires.clock import NS
from .errors import FirmwareError, own_frames
from .importer import modules_for
from .importer.finder import Found, find_folder, find_installed, find_source
from .importer.modules import Modules
from .runner import RunningFirmware
from .source import read_source

_LONGEST_IMPORT_SECONDS = 30
_TEST_NAME = re.compile(r"conftest|tests?|test_.*|.*_test")
_IMPORT = re.compile(r"^(?:import|from) +(\w+)", re.MULTILINE)


@contextmanager
def attached(platform: Platform) -> Iterator[None]:
    """For as long as a bench is open. At the end its program and its threads are stopped."""
    runtime, finder = platform.runtime, _Finder(platform)
    with ExitStack() as undo:
        undo.callback(runtime.shadow.close)
        undo.callback(_end_confinement, platform)
        undo.callback(finder.surroundings.close)
        undo.callback(platform.threads.stop)
        warn = partial(platform.circuit.log.warning, "firmware", rules.UNUSED_SETTING)
        for module in filter(None, map(sys.modules.get, DRIVER_MODULES)):
            undo.callback(watch_settings(module, warn))
        undo.callback(finder.forget)
        sys.meta_path.insert(0, finder)
        undo.callback(sys.meta_path.remove, finder)
        platform.runtime.on_reset.append(finder.forget)
        undo.callback(platform.runtime.on_reset.remove, finder.forget)
        try:
            yield
        finally:
            if isinstance(platform.program, RunningFirmware):
                platform.program.stop()


def _end_confinement(platform: Platform) -> None:
    with platform.clock.stopped():  # so that no finaliser moves a pin
        platform.runtime.once(confinement).close()


class _Finder(Loader):
    def __init__(self, platform: Platform) -> None:
        self._platform, self._runtime = platform, platform.runtime
        board = platform.circuit.board
        self._folder = board.path.parent.absolute() if board.path else None
        self._runtime.once(FileSystem).root = self._folder
        self.surroundings = ExitStack()  # a Pi's module works in its copy until the bench closes
        self._moved = False
        self._files: set[str] = set()
        self._modules: Modules | None = None
        self._looking = False

    def forget(self, *_: object) -> None:
        if self._modules:
            self._modules.guards.tell_what_was_hidden()
            self._modules.close()
            for name, module in self._modules.loaded.items():
                if sys.modules.get(name) is module:
                    del sys.modules[name]
        self._modules = None

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if (self._modules and top in self._modules.loaded) or self._runtime.stand_ins.covers(name):
            return ModuleSpec(name, self)
        # The host's own libraries come through here too, and must not be given the user's files.
        if self._looking or top != name or top in sys.stdlib_module_names or top == "ledboost":
            return None
        self._looking = True
        try:
            found = self._find(name)
            if found and found.source and self._is_test_code(name, found.source):
                return None if find_spec(name) else spec_from_file_location(name, found.source)
        finally:
            self._looking = False
        if found is None:
            return None
        origin = str(found.path) if found.source else None
        return ModuleSpec(name, self, origin=origin, loader_state=found, is_package=found.package)

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        found: Found | None = spec.loader_state
        if self._modules is None:
            folder = self._folder or (found.path.parent if found else Path.cwd())
            self._runtime.once(FileSystem).root = self._runtime.once(FileSystem).root or folder
            self._modules = modules_for(self._runtime, folder, self._files, own_drivers=False)
            self._move_in(folder)
        with self._not_for_ever(spec.name):
            modules = self._modules
            found = found and modules.relocated(found)
            module: ModuleType = modules.run(spec.name, found) if found else modules.load(spec.name)
        modules.guards.tell_what_was_hidden()
        return module

    def exec_module(self, module: ModuleType) -> None:
        """It ran when it was made."""

    def _move_in(self, folder: Path) -> None:
        platform, runtime = self._platform, self._runtime
        if self._moved or (platform.on_restart and not platform.paused):  # a program is importing
            return
        self._moved = True
        runtime.scratch.add(folder, False)
        runtime.scratch.start_using()
        if runtime.name == "blinka":
            self.surroundings.enter_context(runtime.once(confinement).running())

    def _find(self, name: str) -> Found | None:
        shadow = self._runtime.shadow
        folders = [self._folder, self._folder / "lib"] if self._folder else []
        found = find_source(shadow, folders, name)
        if not found and name == "main":
            return find_installed(name)
        bare = find_folder(shadow, folders, name) if not found else None
        return found or (bare if bare and not _TEST_NAME.fullmatch(name) and _free(name) else None)

    def _is_test_code(self, name: str, source: Path) -> bool:
        """By its name, or because it plainly imports what only the host has."""
        if _TEST_NAME.fullmatch(name):
            return True
        imported = set(_IMPORT.findall(read_source(source)))
        if imported & {"pytest", "host_sim", "unittest"}:
            return True
        if self._runtime.name == "blinka" or name == "main" or is_board_library(name):
            return False
        runtime = self._runtime
        on_board = {*runtime.program_modules(), *runtime.modules, "builtins"}
        on_board |= {name for name in imported if runtime.refusal(name)}
        return any(_host_only(module) and not self._find(module) for module in imported - on_board)

    @contextmanager
    def _not_for_ever(self, name: str) -> Iterator[None]:
        clock = self._platform.clock
        if self._platform.on_restart and not self._platform.paused:  # a program is importing it
            yield
            return
        alarm = clock.call_at(clock.now + _LONGEST_IMPORT_SECONDS * NS, clock.halt)
        try:
            yield
        except BaseException as error:
            if not clock.halted:
                raise
            self._platform.runtime.abandon_tasks()
            raise FirmwareError(
                f"`import {name}` had not returned after {_LONGEST_IMPORT_SECONDS} simulated "
                "seconds, so it seems to run for ever. Run it with bench.run_firmware() or "
                'bench.start_firmware(), or put its loop under `if __name__ == "__main__":`.',
                clock.seconds,
                own_frames(error, self._files),
            ) from None
        finally:
            alarm.cancel()
            clock.resume()


def _host_only(name: str) -> bool:
    try:
        return name in sys.stdlib_module_names or bool(find_spec(name) and not find_installed(name))
    except (ImportError, ValueError):  # another platform's module, or a test's stand-in
        return False


def _free(name: str) -> bool:
    """A folder without `__init__.py` gives way to any real module of its name."""
    spec = find_spec(name)
    return spec is None or spec.origin is None
