"""machine.PWM on the ESP32s: channels that share a few timers."""

from typing import Any, ClassVar

from .... import rules
from ....board.mcu import Ledc
from ....mcu.hazards import Disturbance
from ....mcu.pwm import Channel, Counter, ledc_timer, pwm_clock
from ....mcu.restart import Restart
from ....wires.clock import NS
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from .pin import gpio_of

_FULL = 1 << 16
_FIRST_HZ = 5000
_LOWEST_FROM_THE_BUS_HZ = 10
_SLOW_TICK_HZ = 1_000_000


class Esp32PWM(Fake):
    _ledc: ClassVar[Ledc]
    _active: ClassVar[dict[int, "Esp32PWM"]]  # by GPIO

    @call("PWM")
    def __init__(self, dest: Any, /, *args: Any, **keywords: Any) -> None:
        self._pad = self._core.pad(gpio_of(self._core, dest))
        self._channel = Channel(Counter(self._core.clock))
        self._lightsleep = False
        self._hertz = self._bits = 0
        self._duty = _FULL // 2
        self._duty_ns: int | None = None
        self._configure(*args, **keywords)

    def __repr__(self) -> str:
        return f"PWM(Pin({self._pad.gpio}), freq={self._hertz}, duty_u16={self._duty})"

    @call("PWM.init")
    def init(self, *args: Any, **keywords: Any) -> None:
        self._configure(*args, **keywords)

    @call("PWM.deinit")
    def deinit(self) -> None:
        cause = f"PWM.deinit() on GPIO{self._pad.gpio}"
        remedy = "Make the pin a plain output at its dark level, with Pin.init(), straight after."
        with self._system.hazards.watching(
            Disturbance(rules.PWM_STOPPED, cause, remedy, mendable=True)
        ):
            self._channel.invert = False  # or it would end high, as it does at a soft reset
            self._stop()

    @call("PWM.freq")
    def freq(self, value: int = OMITTED, /) -> int | None:
        self._check_active()
        if value is OMITTED:
            return round(self._channel.counter.frequency)
        self._set_frequency(integer(value))
        self._apply()
        return None

    @call("PWM.duty")
    def duty(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return self._read() >> 6
        return self._write("duty", value)

    @call("PWM.duty_u16")
    def duty_u16(self, value: int = OMITTED, /) -> int | None:
        return self._read() if value is OMITTED else self._write("duty_u16", value)

    @call("PWM.duty_ns")
    def duty_ns(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return round(self._read() * NS / (_FULL * self._hertz))
        return self._write("duty_ns", value)

    def _configure(
        self,
        freq: int = -1,
        *,
        duty: int = -1,
        duty_u16: int = -1,
        duty_ns: int = -1,
        invert: bool | None = None,
        lightsleep: bool | None = None,
    ) -> None:
        gpio = self._pad.gpio
        if lightsleep is not None:
            self._lightsleep = bool(lightsleep)
        if gpio in self._core.mcu.input_only:
            raise OSError(-258, "ESP_ERR_INVALID_ARG")
        if gpio not in self._active and len(self._active) == self._ledc.channels:
            raise RuntimeError(f"out of PWM channels:{self._ledc.channels}")
        if integer(freq) == -1:
            freq = self._active[gpio]._hertz if gpio in self._active else _FIRST_HZ
        self._set_frequency(freq)
        for unit, value in (("duty", duty), ("duty_ns", duty_ns), ("duty_u16", duty_u16)):
            if integer(value) >= 0:
                self._ask(unit, value)
        if invert is not None:
            self._channel.invert = bool(invert)
        self._active[gpio] = self
        self._apply()
        self._channel.connect(self._pad)

    def _set_frequency(self, hertz: int) -> None:
        if not 1 <= hertz <= 40_000_000:
            raise ValueError("frequency must be from 1Hz to 40MHz")
        ledc, counter = self._ledc, self._channel.counter
        others = [pwm for gpio, pwm in self._active.items() if gpio != self._pad.gpio]
        if len({hertz, *(other._hertz for other in others)}) > ledc.timers:
            raise RuntimeError(f"out of PWM timers:{ledc.timers}")
        follows = ledc.one_clock and others
        in_sleep = others[0]._channel.counter.own_oscillator if follows else self._lightsleep
        source = ledc.oscillator_hz if in_sleep else pwm_clock(self._core.mcu, self._system.cpu_hz)
        if hertz < _LOWEST_FROM_THE_BUS_HZ and not in_sleep:
            if ledc.one_clock:
                raise OSError(1, "ESP_FAIL")
            source = _SLOW_TICK_HZ
        if hertz > source // 2:
            raise ValueError(f"frequency must be from 1Hz to {source // 2_000_000}MHz")
        self._hertz, counter.own_oscillator = hertz, in_sleep
        self._channel.tuned, self._bits = ledc_timer(hertz, source, ledc.most_bits)
        counter.set_frequency(self._channel.tuned)

    def _ask(self, unit: str, value: int) -> None:
        top = {"duty": 1023, "duty_u16": _FULL - 1, "duty_ns": round(NS / self._hertz)}[unit]
        if not 0 <= integer(value) <= top:
            raise ValueError(f"{unit} must be from 0 to {top}")
        self._duty_ns = value if unit == "duty_ns" else None
        self._duty = _FULL if value == top else value * _FULL // (top + 1)

    def _apply(self) -> None:
        if self._duty_ns is not None:
            self._duty = min(round(self._duty_ns * self._hertz * _FULL / NS), _FULL)
        self._channel.duty = (self._duty >> (16 - self._bits)) / (1 << self._bits)
        self._channel.counter.start()

    def _write(self, unit: str, value: int) -> int | None:
        self._check_active()
        self._ask(unit, value)
        self._apply()
        return None

    def _read(self) -> int:
        self._check_active()
        return min(round(self._channel.duty * _FULL), _FULL - 1)

    def _check_active(self) -> None:
        if not self._channel.counter.running:
            raise RuntimeError("PWM is inactive")

    def _stop(self) -> None:
        if self._channel.counter.running:
            self._channel.duty = 0.0
            self._channel.counter.stop()
            self._duty, self._duty_ns, self._lightsleep = _FULL // 2, None, False
            if self._active.get(self._pad.gpio) is self:
                del self._active[self._pad.gpio]


def members(runtime: Runtime) -> Members:
    active: dict[int, Esp32PWM] = {}

    def reset(restart: Restart) -> None:
        if restart.is_hard:
            active.clear()
        for pwm in list(active.values()):
            pwm._stop()

    runtime.on_reset.append(reset)
    return {"PWM": runtime.bind(Esp32PWM, "machine.PWM", _active=active, _ledc=runtime.mcu.ledc)}
