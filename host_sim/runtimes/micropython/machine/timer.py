"""machine.Timer."""

from collections.abc import Callable
from typing import Any, ClassVar, Self

from ....mcu.core import Core
from ....mcu.countdown import Countdown
from ....wires.clock import NS
from ...fake import Fake, call
from ...numbers import integer
from ...runtime import Members, Runtime

_SHORTEST_NS = 1000


class Timer(Fake):
    ONE_SHOT, PERIODIC = 0, 1
    _ids: ClassVar[range]
    _no_such_timer: ClassVar[str]
    _hardware: ClassVar[dict[int, Any]]
    _countdown: Countdown
    _period = 0

    def __new__(cls, *args: Any, **_: object) -> Self:
        # A hardware timer is one object, so setting it up again replaces its callback.
        timer: Self = super().__new__(cls)
        timer._countdown = Countdown(cls._core.clock, timer._ring)
        if "_hardware" in vars(cls) and args and args[0] in cls._ids:
            timer = cls._hardware.setdefault(args[0], timer)
        return timer

    @call("Timer.init")
    def init(self, **keywords: Any) -> None:
        self._configure(**keywords)

    @call("Timer.deinit")
    def deinit(self) -> None:
        self._stop()

    def _create(self, id: int, keywords: dict[str, Any]) -> None:
        if integer(id) not in self._ids:
            raise ValueError(self._no_such_timer.format(id))
        if keywords:
            self._configure(**keywords)

    def _configure(
        self,
        *,
        mode: int = PERIODIC,
        callback: Callable[[Any], object] | None = None,
        period: int = 0xFFFFFFFF,
        tick_hz: int = 1000,
        freq: float | None = None,
        hard: bool = False,
    ) -> None:
        ns = integer(period) * NS // integer(tick_hz) if freq is None else int(NS / freq)
        self._check(ns, hard)
        self._stop()
        self._period = max(ns // 1000 * 1000, _SHORTEST_NS)
        self._repeats = integer(mode) != self.ONE_SHOT
        if callback is not None:
            self._callback = callback
            self._core.armed[self] = self._stop
            self._countdown.start(self._period)

    def _check(self, ns: int, hard: bool) -> None:
        pass

    def _ring(self) -> None:
        self._core.schedule(self._callback, self)
        if self._repeats:
            self._countdown.start(self._period)
        else:
            self._stop()

    def _stop(self) -> None:
        self._core.armed.pop(self, None)
        self._countdown.stop()


class Rp2Timer(Timer):
    _ids = range(-1, 0)
    _no_such_timer = "Timer({}) doesn't exist"

    @call("Timer")
    def __init__(self, id: int = -1, /, **keywords: object) -> None:
        self._create(id, keywords)


class Esp32Timer(Timer):
    _no_such_timer = "invalid Timer number"

    @call("Timer")
    def __init__(self, id: int, /, **keywords: object) -> None:
        self._create(id, keywords)

    @call("Timer.value")
    def value(self) -> int:
        left = self._countdown.left
        return (self._period - left) // 1_000_000 if left else 0

    def _check(self, ns: int, hard: bool) -> None:
        if hard:
            raise ValueError("hard Timers are not implemented")
        if ns <= 0:
            raise ValueError("Timer period is too short for this timer")


def running_timers(core: Core) -> list[Countdown]:
    return [timer._countdown for timer in core.armed if isinstance(timer, Timer)]


def members(runtime: Runtime) -> Members:
    if runtime.mcu.port == "rp2":
        return {"Timer": runtime.bind(Rp2Timer, "machine.Timer")}
    ids = range(runtime.mcu.timers)
    return {"Timer": runtime.bind(Esp32Timer, "machine.Timer", _hardware={}, _ids=ids)}
