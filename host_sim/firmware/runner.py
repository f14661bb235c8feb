"""A firmware file on the board: from its first line, through every reset, until it is stopped."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from greenlet import getcurrent, greenlet

from ..host.memory_cap import MemoryCap
from ..mcu.restart import Restart
from ..mcu.threads import switch
from ..runtimes.blinka.subprocess import confinement
from ..runtimes.platform import Platform
from ..runtimes.shared.file_system import FileSystem
from ..wires.clock import Clock, Halted
from ..wires.log import Log
from .advice import advice_for
from .errors import FirmwareError, explain
from .importer import modules_for
from .importer.modules import Modules
from .source import read_source

_BOOT = "boot.py"
# CPython's objects are larger than a board's, and the simulator's own work counts too.
_SPARE_BYTES, _BYTES_PER_BYTE, _PI_BYTES = 200_000_000, 30, 2_000_000_000


def run_program(
    path: Path, clock: Clock, log: Log, platform: Platform, end: int
) -> FirmwareError | None:
    """Returns with the clock at `end`."""
    program = RunningFirmware(path, platform)
    try:
        program._run_until(end)
    finally:
        program._stop()
    clock.advance_to(end)
    return program.error


class RunningFirmware:
    """A program that runs whenever a test lets time pass, and is paused in between.

    If it fails, the call that let time pass raises its `FirmwareError`.
    """

    def __init__(self, path: Path, platform: Platform) -> None:
        read_source(path)  # a bad file is refused before anything has changed
        self._path, self._platform = path, platform
        self._clock, self._log = platform.clock, platform.circuit.log
        self._runtime = runtime = platform.runtime
        if isinstance(platform.program, RunningFirmware):
            platform.program.stop()
        platform.program = self
        self._on_pi = runtime.name == "blinka"
        runtime.once(FileSystem).root = Path(os.path.abspath(path.parent))
        runtime.once(FileSystem).folder = "/"
        heap = _SPARE_BYTES + _BYTES_PER_BYTE * platform.heap.size
        self._memory = MemoryCap(_PI_BYTES if self._on_pi else heap)
        self._files: set[str] = set()
        self._modules = modules_for(runtime, path.parent, self._files)
        self._error: FirmwareError | None = None
        self._raised = self._stopped = self._interrupted = self._in_script = False
        self._restart: Restart | None = None
        self._inside = greenlet(self._live)  # the thread that was paused
        self._outside = getcurrent()
        platform.background_error = None
        platform.on_restart, platform.paused = self._on_restart, self._run_on

    @property
    def running(self) -> bool:
        """False once the script has returned, failed or been stopped."""
        return not self._stopped and (self._in_script or not (self._inside or self._inside.dead))

    @property
    def error(self) -> FirmwareError | None:
        # A board only prints what a handler or an unawaited task raises; here it fails the run.
        if not self._error and (unheard := self._platform.background_error):
            self._error = self._explain(unheard)
        return self._error

    @property
    def variables(self) -> dict[str, object]:
        """The script's global variables."""
        main = self._modules.loaded.get("__main__")
        return vars(main) if main else {}

    def read_file(self, name: str) -> bytes:
        """A file as the program has left it on the board."""
        runtime = self._runtime
        if self._on_pi:
            return runtime.once(confinement).read(name)
        return runtime.shadow.existing(runtime.once(FileSystem).on_host(name)).read_bytes()

    def stop(self) -> None:
        """End the program where it is. Its `finally` and `with` blocks move no pin."""
        if not self._stopped:
            self._stop()
            self._raise_new_error()

    def interrupt(self) -> None:
        """The user has pressed Ctrl-C, which is meant for the simulator. Any thread may call it."""
        self._interrupted = True
        self._clock.halt()

    def _explain(self, error: BaseException) -> FirmwareError:
        if isinstance(error, MemoryError):
            self._memory.lift()
        return explain(error, self._clock.seconds, self._files, advice_for(error, self._runtime))

    def _run_on(self, end: int) -> None:
        self._run_until(end)
        self._clock.advance_to(end)
        self._raise_new_error()

    def _raise_new_error(self) -> None:
        if self.error and not self._raised:
            self._raised = True
            raise self.error

    def _run_until(self, end: int) -> None:
        alarm = self._clock.call_at(end, self._pause)
        try:
            self._enter()
        finally:
            alarm.cancel()
        if self._inside.dead:
            self._stop()
        if self._interrupted:
            raise KeyboardInterrupt

    def _stop(self) -> None:
        if self._stopped:
            return
        self._stopped = True
        self._clock.halt()
        try:
            if self._inside:
                self._enter()
            self._unwind()
        finally:
            self._clock.resume()
            self._platform.on_restart = self._platform.paused = None

    def _enter(self) -> None:
        self._outside, self._platform.paused = getcurrent(), None
        with ExitStack() as surroundings:
            surroundings.callback(setattr, self._platform, "paused", self._run_on)
            surroundings.enter_context(self._stopping_on_ctrl_c())
            if self._on_pi:
                surroundings.enter_context(self._runtime.once(confinement).running(self._path.name))
            surroundings.enter_context(self._memory.applied())
            switch(self._inside)
        self._modules.guards.tell_what_was_hidden(self.error and self.error.__cause__)

    def _pause(self) -> None:
        self._inside = getcurrent()
        switch(self._outside)

    def _on_restart(self, restart: Restart) -> None:
        self._restart = restart
        self._clock.halt()
        if not self._platform.paused:
            raise Halted
        self._run_until(self._clock.now)

    def _live(self) -> None:
        main = getcurrent()
        restart = None
        while True:
            try:
                self._boot(restart)
            except Restart as raised:  # an ordinary exception on the board, which nothing caught
                restart = raised
                continue
            except (Halted, KeyboardInterrupt):
                pass
            self._in_script = False
            restart, self._restart = self._restart, None
            if self._stopped or self._interrupted or restart is None:
                break
            self._unwind()
            self._clock.resume()
        self._inside, main.parent = main, self._outside

    def _boot(self, restart: Restart | None) -> None:
        """Ends only by an exception."""
        platform, kind = self._platform, self._runtime.name
        if restart is None:
            platform.wait_for_boot()
        else:
            if not self._modules.guards.over:
                self._end_script()
            platform.restart(restart)
        if restart is None or restart.reruns:
            self._in_script = True
            if restart:
                self._renew()
            # CircuitPython runs boot.py only after a hard reset, and in a program of its own.
            boots = kind == "micropython" or (
                kind == "circuitpython" and not (restart and restart.kind == "soft")
            )
            booted = not boots or self._run_boot_file()
            if booted or kind != "micropython":
                self._run(self._path.name)
            self._log.note("firmware", "failed" if self._error else "ended")
            self._end_script()
        self._in_script = False
        while True:  # timers, interrupts and the second core outlive the script
            with self._firmware():
                platform.wait(lambda: False)

    def _run_boot_file(self) -> bool:
        if self._path.name == _BOOT or not self._runtime.shadow.find(
            self._runtime.once(FileSystem).on_host("/" + _BOOT)
        ):
            return True
        ran = self._run(_BOOT)
        if self._runtime.name == "circuitpython":
            self._end_script()
            self._renew()
        return ran

    def _run(self, name: str) -> bool:
        with self._firmware():
            self._modules.run_script(name)
            return True
        return False

    def _end_script(self) -> None:
        platform, on_pi = self._platform, self._on_pi
        if on_pi:
            with self._firmware():
                platform.wait(lambda: all(worker.daemon for worker in platform.threads.workers))
        with self._firmware():
            platform.end_program(self._modules.drop_variables if on_pi else None)
        if on_pi:
            platform.threads.stop()

    def _renew(self) -> None:
        self._retire(self._modules)
        self._modules = modules_for(self._runtime, self._path.parent, self._files)

    def _unwind(self) -> None:
        """With the clock halted."""
        self._platform.threads.stop()
        self._platform.runtime.abandon_tasks()
        self._retire(self._modules)

    def _retire(self, modules: Modules) -> None:
        modules.guards.tell_what_was_hidden(self.error and self.error.__cause__)
        modules.close()

    @contextmanager
    def _firmware(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # What is raised while a reset or the end of the run unwinds the program is no fault.
            if not self._clock.halted:
                if isinstance(error, Restart):
                    raise
                meant = isinstance(error, KeyboardInterrupt) or (
                    isinstance(error, SystemExit) and not error.code
                )
                if not (meant or self._error):
                    self._error = self._explain(error)
        if self._clock.halted:
            raise Halted

    @contextmanager
    def _stopping_on_ctrl_c(self) -> Iterator[None]:
        """Ctrl-C is meant for the simulator, so the firmware's own handlers must not swallow it."""

        def interrupt(*_: object) -> None:
            self.interrupt()
            raise KeyboardInterrupt

        ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if ours:
            signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
