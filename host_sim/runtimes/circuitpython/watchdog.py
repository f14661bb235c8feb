"""`watchdog`, whose one timer is `microcontroller.watchdog`."""

from enum import Enum, auto

from ...wires.clock import to_ns
from ..fake import Fake, call
from ..runtime import Members, Runtime


class WatchDogMode(Enum):
    RAISE = auto()
    RESET = auto()


class WatchDogTimeout(Exception):
    pass


class WatchDogTimer(Fake):
    _mode: WatchDogMode | None = None
    _timeout = 0.0

    @call("WatchDogTimer.feed")
    def feed(self) -> None:
        self._system.watchdog.feed()

    @property
    def timeout(self) -> float:
        return self._timeout

    @timeout.setter
    @call("WatchDogTimer.timeout")
    def timeout(self, seconds: float) -> None:
        if int(seconds) < 0:
            raise ValueError("timeout must be >= 0")
        longest = (self._core.mcu.longest_watchdog_ms or 0) // 1000
        if longest and int(seconds) > longest:
            raise ValueError(f"timeout must be <= {longest}")
        self._timeout = float(seconds)
        self._set(self._mode)

    @property
    def mode(self) -> WatchDogMode | None:
        return self._mode

    @mode.setter
    @call("WatchDogTimer.mode")
    def mode(self, mode: object) -> None:
        if not (mode is None or isinstance(mode, WatchDogMode)):
            raise TypeError(f"mode must be of type WatchDogMode, not {type(mode).__name__}")
        if mode is WatchDogMode.RAISE and self._core.mcu.port == "rp2":
            raise NotImplementedError
        if mode is not self._mode:
            self._set(mode)

    def _set(self, mode: WatchDogMode | None) -> None:
        self._mode = mode
        if mode is WatchDogMode.RESET:
            self._system.start_watchdog(to_ns(self._timeout))
        elif mode is WatchDogMode.RAISE:
            self._system.watchdog.start(to_ns(self._timeout), self._time_out)
        else:
            self._system.watchdog.stop()

    def _time_out(self) -> None:
        def raise_timeout() -> None:
            raise WatchDogTimeout

        self._mode = None
        self._core.interrupt(raise_timeout)


def watchdog_timer(runtime: Runtime) -> WatchDogTimer:
    timer = runtime.bind(WatchDogTimer, "watchdog.WatchDogTimer")()
    runtime.on_exit.append(lambda: timer._set(None))
    runtime.on_reset.append(lambda _: timer._set(None))
    return timer


def members(runtime: Runtime) -> Members:
    timer = type(runtime.once(watchdog_timer))
    return {
        "WatchDogMode": WatchDogMode,
        "WatchDogTimeout": WatchDogTimeout,
        "WatchDogTimer": timer,
    }
