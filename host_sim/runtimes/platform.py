"""A runtime on a processor, as the bench handles it."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from threading import Lock, get_ident

from ..board import McuEvent
from ..circuit.circuit import Circuit
from ..host.builtins import added_builtins
from ..host.imports import Imports
from ..host.overlay import Overlay
from ..mcu.core import Core
from ..mcu.restart import Restart
from ..mcu.system import SystemController
from ..wires.clock import to_ns
from .blinka import Blinka
from .circuitpython import CircuitPython
from .micropython import MicroPython
from .runtime import Runtime
from .shared.atexit import ExitHandlers

_RUNTIMES: dict[str, type[Runtime]] = {
    "micropython": MicroPython,
    "circuitpython": CircuitPython,
    "blinka": Blinka,
}
_ONE_BENCH = Lock()


class Platform(Core):
    """The methods that act from outside take no time, so the clock's alarms can call them."""

    runtime: Runtime

    def __init__(self, circuit: Circuit, uptime_ns: int) -> None:
        super().__init__(circuit, uptime_ns)
        self._system = SystemController(self, self._forget, lambda: self.runtime.booted())
        self.calendar = self._system.calendar
        self._system.power_up()
        self.runtime = _RUNTIMES[circuit.board.target.runtime](self, self._system)
        self.program: object = None  # the latest, kept so that nothing of it is collected early
        self._imports: Imports | None = None
        self._undo = ExitStack()
        actions = {"reset": self.hard_reset, "soft-reset": self.soft_reset}
        for event in circuit.board.events:
            if isinstance(event, McuEvent):
                action = actions.get(event.action) or partial(self.send_signal, event.action)
                self.clock.call_at(to_ns(event.at), action)

    @property
    def cpu_hz(self) -> int:
        return self._system.cpu_hz

    @property
    def last_restart(self) -> Restart | None:
        return self._system.last_restart

    def install(self) -> None:
        if not _ONE_BENCH.acquire(blocking=False):
            raise RuntimeError("a bench is already open; leave it before entering another")
        runtime = self.runtime
        with ExitStack() as undo:
            undo.callback(_ONE_BENCH.release)
            replacements: dict[int, object] = {}
            for module, members in runtime.overlays.items():
                overlay = Overlay(module, members)
                replacements |= overlay.replacements()
                overlay.apply()
                undo.callback(overlay.remove)
            self._imports = Imports(self.circuit.board.platform, runtime.modules, runtime.refusal)
            self._imports.apply(replacements)
            undo.callback(self._imports.remove)
            undo.enter_context(added_builtins(runtime.builtins))
            undo.callback(runtime.abandon_tasks)
            self._undo = undo.pop_all()
        self.thread = get_ident()

    def uninstall(self) -> None:
        self.thread = self._imports = None
        self._undo.close()

    def end_program(self, drop: Callable[[], object] | None = None) -> None:
        """The program exits. `drop` lets go of its objects, so that their `__del__` runs."""
        runtime = self.runtime
        self._system.program_ended = True
        runtime.abandon_tasks()
        runtime.once(ExitHandlers).run()
        if drop:
            drop()
        self._system.exit(runtime.end_program)

    def soft_reset(self) -> None:
        """Ctrl-C and Ctrl-D, with no `finally` block run. On a Pi, the program is started anew."""
        self._system.request(Restart("soft", "keyboard"))

    def hard_reset(self) -> None:
        """The reset pin is pulsed. The chips keep their power."""
        self._system.request(Restart("hard", "pin"))

    def send_signal(self, signal: int | str) -> None:
        self.runtime.send_signal(signal)

    def restart(self, restart: Restart) -> None:
        """For the runner, once the program has unwound. Returns when the next one can start."""
        self._system.go_down(restart)
        if restart.reruns:
            self.wait_for_boot()

    def wait_for_boot(self) -> None:
        self._system.wait_for_boot()

    def _forget(self, restart: Restart) -> None:
        runtime = self.runtime
        runtime.abandon_tasks()
        self.disarm()
        runtime.reset(restart)
        if self._imports:
            self._imports.forget_firmware()
