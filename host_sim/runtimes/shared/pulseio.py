"""`pulseio`: the lengths of pulses on a pin. Blinka has only `PulseIn`."""

from collections import deque
from collections.abc import Sequence

from ..fake import call
from ..numbers import integer
from ..runtime import Members, Runtime
from .claims import OnPins, deinit

_LONGEST_PULSE_US = 65_535


class PulseIn(OnPins):
    deinit = deinit("PulseIn")
    paused = False

    @call("PulseIn")
    def __init__(self, pin: object, maxlen: int = 2, *, idle_state: bool = False) -> None:
        self._open("the input of PulseIn", pin)
        self._pulses: deque[int] = deque(maxlen=integer(maxlen))
        self._idle_level = int(bool(idle_state))
        self._last_edge: int | None = None
        self._listen(None, self._changed)

    @property
    def maxlen(self) -> int | None:
        return self._pulses.maxlen

    @call("PulseIn.pause")
    def pause(self) -> None:
        self.paused = True

    @call("PulseIn.resume")
    def resume(self, trigger_duration: int = 0) -> None:
        if trigger_duration:
            self.paused = True
            self._pad.as_output(1 - self._idle_level)
            self._core.clock.advance(integer(trigger_duration) * 1000)
            self._pad.as_input()
        self.paused, self._last_edge = False, None

    @call("PulseIn.clear")
    def clear(self) -> None:
        self._pulses.clear()

    @call("PulseIn.popleft")
    def popleft(self) -> int:
        return self._pulses.popleft()

    @call("PulseIn.__len__")
    def __len__(self) -> int:
        return len(self._pulses)

    def __bool__(self) -> bool:
        return len(self) > 0

    def __getitem__(self, index: int) -> int:
        return self._pulses[index]

    def _changed(self, level: int) -> None:
        now = self._core.clock.now
        if self.paused or (self._last_edge is None and level == self._idle_level):
            return
        if self._last_edge is not None:
            self._pulses.append(min((now - self._last_edge) // 1000, _LONGEST_PULSE_US))
        self._last_edge = now


class PulseOut(OnPins):
    deinit = deinit("PulseOut")

    @call("PulseOut")
    def __init__(self, pin: object, *, frequency: int = 38_000, duty_cycle: int = 1 << 15) -> None:
        self._open("the output of PulseOut", pin)
        self._pad.route(self, 0)

    @call("PulseOut.send")
    def send(self, pulses: Sequence[int]) -> None:
        self._check_live()
        self._core.clock.advance(sum(pulses) * 1000)


def members(runtime: Runtime) -> Members:
    classes = (PulseIn,) if runtime.name == "blinka" else (PulseIn, PulseOut)
    return runtime.classes("pulseio", *classes)
