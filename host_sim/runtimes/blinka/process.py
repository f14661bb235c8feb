"""A Pi program's process, as signals reach it. None reaches the host's process."""

import signal as host
from collections.abc import Callable
from enum import IntEnum
from functools import partial

from ...mcu.countdown import Countdown
from ...mcu.restart import Restart
from ...values.errors import InputError
from ...values.schema import unknown
from ..runtime import Runtime
from ..shared.atexit import ExitHandlers

_NAMES = (
    "HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP "
    "TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS"
)
# Linux's numbers, whatever the host is.
Numbers = IntEnum("Signals", [f"SIG{name}" for name in _NAMES.split()])  # type: ignore[misc]
# Those that stop a process, and the one that continues it, do nothing here.
_HARMLESS = {Numbers[f"SIG{name}"] for name in "CHLD CONT STOP TSTP TTIN TTOU URG WINCH".split()}

Handler = Callable[[int, None], object] | int


class Process:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime, self._core = runtime, runtime.core
        self.timer = Countdown(runtime.core.clock, self._ring)
        self.caught = 0
        self._reset()
        runtime.on_exit.append(self._reset)
        runtime.on_reset.append(lambda _: self._reset())

    def set_handler(self, signalnum: int, handler: Handler) -> Handler:
        old = self.handler(signalnum)
        if self._core.threads.current is not None:
            raise ValueError("signal only works in main thread of the main interpreter")
        if not (callable(handler) or handler in (host.SIG_DFL, host.SIG_IGN)):
            raise TypeError(
                "signal handler must be signal.SIG_IGN, signal.SIG_DFL, or a callable object"
            )
        if signalnum in (Numbers["SIGKILL"], Numbers["SIGSTOP"]):
            raise OSError(22, "Invalid argument")
        self._handlers[signalnum] = handler
        return old

    def handler(self, signalnum: int) -> Handler:
        if not 1 <= signalnum <= len(Numbers):
            raise ValueError("signal number out of range")
        return self._handlers.get(signalnum, host.SIG_DFL)

    def send(self, number: int) -> None:
        handler = self.handler(number)
        if handler is host.default_int_handler and not self._core.on_restart:
            self._core.interrupt(self._exit)  # a test stands in for the program
        elif callable(handler):
            self._core.interrupt(partial(self._catch, number))
        elif handler == host.SIG_DFL and number not in _HARMLESS:
            self.kill(Numbers(number).name)

    def kill(self, cause: str) -> None:
        self._runtime.system.request(Restart("kill", cause))

    def _exit(self) -> None:
        self._runtime.once(ExitHandlers).run()
        self._runtime.system.exit(self._runtime.end_program)

    def _reset(self) -> None:
        self._handlers: dict[int, Handler] = {
            Numbers["SIGINT"]: host.default_int_handler,
            Numbers["SIGPIPE"]: host.SIG_IGN,
        }
        self.timer.stop()
        self.interval_ns = 0

    def _ring(self) -> None:
        if self.interval_ns:
            self.timer.start(self.interval_ns)
        self.send(Numbers["SIGALRM"])

    def _catch(self, number: int) -> None:
        self.caught += 1
        if callable(handler := self.handler(number)):
            handler(int(number), None)


def signal_number(signal: int | str) -> Numbers:
    """From a number, or a name with or without its "SIG"."""
    name = f"SIG{str(signal).strip().upper().removeprefix('SIG')}"
    if name in Numbers.__members__:
        return Numbers[name]
    if isinstance(signal, int) and 1 <= signal <= len(Numbers):
        return Numbers(int(signal))
    raise InputError(unknown("signal", signal, Numbers.__members__))
