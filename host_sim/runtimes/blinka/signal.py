"""`signal`, for the simulated process."""

from ...host.overlay import InProgram
from ...wires.clock import NS, to_ns
from ..fake import Functions, call
from ..runtime import Members, Runtime
from ..unsimulated import unsimulated
from .process import Numbers, Process

_UNSIMULATED = (
    "pidfd_send_signal pthread_kill pthread_sigmask set_wakeup_fd siginterrupt sigpending "
    "sigtimedwait sigwait sigwaitinfo"
)


class Signals(Functions):
    ITIMER_REAL = 0

    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._process = runtime.once(Process)
        self.signal, self.getsignal = self._process.set_handler, self._process.handler

    @call("signal.raise_signal")
    def raise_signal(self, signalnum: int, /) -> None:
        self._process.send(signalnum)

    @call("signal.pause")
    def pause(self) -> None:
        caught = self._process.caught
        self._core.wait(lambda: self._process.caught != caught)

    def alarm(self, seconds: int, /) -> int:
        return -int(-self.setitimer(self.ITIMER_REAL, seconds)[0] // 1)

    @call("signal.setitimer")
    def setitimer(self, which: int, seconds: float, interval: float = 0, /) -> tuple[float, float]:
        old = self.getitimer(which)
        self._process.interval_ns = to_ns(interval)
        self._process.timer.stop()
        if seconds > 0:
            self._process.timer.start(to_ns(seconds))
        return old

    def getitimer(self, which: int, /) -> tuple[float, float]:
        if which != self.ITIMER_REAL:
            unsimulated("signal", "ITIMER_VIRTUAL")["ITIMER_VIRTUAL"]()
        return self._process.timer.left / NS, self._process.interval_ns / NS


def members(runtime: Runtime) -> Members:
    return {
        **{name: InProgram(fake) for name, fake in unsimulated("signal", _UNSIMULATED).items()},
        **Numbers.__members__,
        **Signals(runtime).members(),
        "Signals": Numbers,
    }
