"""`RPi.GPIO`, on the simulated pins and clock."""

from collections.abc import Callable
from typing import Any

from ...mcu.core import FOR_EVER
from ...mcu.edges import Edges
from ...mcu.pad import DOWN, UP, Pad
from ...mcu.pwm import Channel, Counter
from ..fake import Fake, Functions, call
from ..runtime import Members, Runtime, new_module
from .pwmio import drive_low

_CONSTANTS = {
    **{"LOW": 0, "HIGH": 1, "OUT": 0, "IN": 1, "BOARD": 10, "BCM": 11, "UNKNOWN": -1},
    **{"PUD_OFF": 20, "PUD_DOWN": 21, "PUD_UP": 22, "RISING": 31, "FALLING": 32, "BOTH": 33},
    **{"SERIAL": 40, "SPI": 41, "I2C": 42, "HARD_PWM": 43, "VERSION": "0.7.1", "RPI_REVISION": 3},
    "RPI_INFO": {"P1_REVISION": 3, "TYPE": "Pi 4 Model B", "REVISION": "c03111"},
}
_OUT, _IN, _BOARD, _BCM, _RISING, _BOTH = 0, 1, 10, 11, 31, 33
_PULLS = {20: None, 21: DOWN, 22: UP}
# The GPIO on each pin of the header, from pin 1. A dash is a supply or ground.
_HEADER = (
    "- - 2 - 3 - 4 14 - 15 17 18 27 - 22 23 - 24 10 - 9 25 11 8 - 7 0 1 5 - 6 12 13 - 19 16 26 20 "
    "- 21"
).split()
_MS = 1_000_000


class _Detector:
    """Edge detection on one pin. Its callbacks run in a thread, as the library's do."""

    def __init__(self, gpio: "Gpio", pad: Pad, channel: int, edge: int, bounce_ms: int) -> None:
        self.callbacks: list[Callable[[int], object]] = []
        self.seen = False
        self._gpio, self._channel, self._edge = gpio, channel, edge
        self._bounce_ns, self._ready_at = max(bounce_ms, 0) * _MS, 0
        self.edges = Edges(gpio._core.clock, pad.net, self._changed)

    def _changed(self, level: int) -> None:
        core = self._gpio._core
        wanted = self._edge == _BOTH or (self._edge == _RISING) == bool(level)
        if wanted and core.clock.now >= self._ready_at:
            self.seen, self._ready_at = True, core.clock.now + self._bounce_ns
            core.start_thread(lambda: [action(self._channel) for action in self.callbacks])


class Gpio(Functions):
    def __init__(self, runtime: Runtime) -> None:
        super().__init__(runtime)
        self._mode: int | None = None
        self._set_up: set[int] = set()
        self._detectors: dict[int, _Detector] = {}
        runtime.on_exit.append(self._forget)
        runtime.on_reset.append(lambda _: self._forget())

    def setmode(self, mode: int) -> None:
        if mode not in (_BOARD, _BCM):
            raise ValueError("An invalid mode was passed to setmode()")
        if self._mode not in (None, mode):
            raise ValueError("A different mode has already been set!")
        self._mode = mode

    def getmode(self) -> int | None:
        return self._mode

    def setwarnings(self, state: object) -> None:
        pass

    @call("GPIO.setup")
    def setup(
        self, channel: Any, direction: int, pull_up_down: int = 20, initial: int = -1
    ) -> None:
        if direction not in (_OUT, _IN):
            raise ValueError("An invalid direction was passed to setup()")
        for pad in map(self._pad, _each(channel)):
            self._set_up.add(pad.gpio)
            if direction == _IN:
                pad.pull(_PULLS[pull_up_down])
                pad.as_input()
            else:
                pad.as_output(pad.latch if initial == -1 else int(bool(initial)))
                pad.pull(None)

    def output(self, channel: Any, value: Any) -> None:
        channels = _each(channel)
        values = value if isinstance(value, list | tuple) else [value] * len(channels)
        for each, level in zip(channels, values, strict=True):
            self._core.write("GPIO.output", self._output(each), level)

    @call("GPIO.input")
    def input(self, channel: int) -> int:
        if self._pad(channel).gpio not in self._set_up:
            raise RuntimeError("You must setup() the GPIO channel first")
        return self._pad(channel).read()

    def gpio_function(self, channel: int) -> int:
        pad = self._pad(channel)
        return _OUT if pad.output or isinstance(pad.owner, Channel) else _IN

    @call("GPIO.cleanup")
    def cleanup(self, channel: Any = None) -> None:
        gpios = (
            list(self._set_up) if channel is None else [self._pad(n).gpio for n in _each(channel)]
        )
        for gpio in self._set_up.intersection(gpios):
            self._set_up.remove(gpio)
            self._stop_detecting(gpio)
            self._core.pad(gpio).pull(None)
            self._core.pad(gpio).as_input()
        if channel is None:
            self._mode = None

    @call("GPIO.add_event_detect")
    def add_event_detect(
        self, channel: int, edge: int, callback: Any = None, bouncetime: int | None = 0
    ) -> None:
        pad = self._pad(channel)
        if pad.gpio in self._detectors:
            raise RuntimeError("Conflicting edge detection already enabled for this GPIO channel")
        self._detectors[pad.gpio] = _Detector(self, pad, channel, edge, bouncetime or 0)
        if callback:
            self.add_event_callback(channel, callback)

    def add_event_callback(self, channel: int, callback: Callable[[int], object]) -> None:
        self._detectors[self._pad(channel).gpio].callbacks.append(callback)

    def remove_event_detect(self, channel: int) -> None:
        self._stop_detecting(self._pad(channel).gpio)

    @call("GPIO.event_detected")
    def event_detected(self, channel: int) -> bool:
        detector = self._detectors.get(self._pad(channel).gpio)
        if not (detector and detector.seen):
            return False
        detector.seen = False
        return True

    @call("GPIO.wait_for_edge")
    def wait_for_edge(
        self, channel: int, edge: int, bouncetime: int = 0, timeout: int = -1
    ) -> int | None:
        detector = _Detector(self, self._pad(channel), channel, edge, 0)
        try:
            limit = FOR_EVER if timeout < 0 else timeout * _MS
            return channel if self._core.wait(lambda: detector.seen, limit) else None
        finally:
            detector.edges.stop()

    def _pad(self, channel: int) -> Pad:
        if self._mode is None:
            raise RuntimeError(
                "Please set pin numbering mode using GPIO.setmode(GPIO.BOARD) or "
                "GPIO.setmode(GPIO.BCM)"
            )
        gpio = channel
        if self._mode == _BOARD:
            name = _HEADER[channel - 1] if 0 < channel <= len(_HEADER) else "-"
            gpio = -1 if name == "-" else int(name)
        if gpio not in self._core.mcu.gpios:
            raise ValueError("The channel sent is invalid on a Raspberry Pi")
        return self._core.pad(gpio)

    def _output(self, channel: int) -> Pad:
        if self.gpio_function(channel) != _OUT or self._pad(channel).gpio not in self._set_up:
            raise RuntimeError("The GPIO channel has not been set up as an OUTPUT")
        return self._pad(channel)

    def _stop_detecting(self, gpio: int) -> None:
        if detector := self._detectors.pop(gpio, None):
            detector.edges.stop()

    def _forget(self) -> None:
        for gpio in list(self._detectors):
            self._stop_detecting(gpio)
        self._mode = None
        self._set_up.clear()


class PWM(Fake):
    """Software PWM, without its jitter. It leaves its pin low when it stops."""

    @call("GPIO.PWM")
    def __init__(self, channel: int, frequency: float) -> None:
        self._pad = self._runtime.once(Gpio)._output(channel)
        self._channel = Channel(Counter(self._core.clock))
        self.ChangeFrequency(frequency)

    @call("PWM.start")
    def start(self, dutycycle: float) -> None:
        self.ChangeDutyCycle(dutycycle)
        self._channel.counter.start()
        self._channel.connect(self._pad)

    @call("PWM.ChangeDutyCycle")
    def ChangeDutyCycle(self, dutycycle: float) -> None:
        if not 0 <= dutycycle <= 100:
            raise ValueError("dutycycle must have a value from 0.0 to 100.0")
        self._channel.duty = dutycycle / 100
        self._channel.refresh()

    @call("PWM.ChangeFrequency")
    def ChangeFrequency(self, frequency: float) -> None:
        if frequency <= 0:
            raise ValueError("frequency must be greater than 0.0")
        self._channel.counter.set_frequency(frequency)
        self._channel.refresh()

    @call("PWM.stop")
    def stop(self) -> None:
        drive_low(self._channel)
        if self._pad.owner is self._channel:
            self._pad.as_output(0)


def _each(channel: Any) -> list[int]:
    return list(channel) if isinstance(channel, list | tuple) else [channel]


def members(runtime: Runtime) -> Members:
    own = {**runtime.once(Gpio).members(), **runtime.classes("RPi.GPIO", PWM), **_CONSTANTS}
    return {"GPIO": new_module("RPi.GPIO", own)}
