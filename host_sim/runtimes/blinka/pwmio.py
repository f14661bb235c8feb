"""Blinka's pwmio on a Raspberry Pi: as coarse as that of 9.1, and stopping as 10.0's does."""

import gc
from threading import get_ident

from ... import rules
from ...mcu.hazards import Disturbance
from ...mcu.pwm import Channel, Counter, counters
from ...mcu.restart import Restart
from ..fake import call
from ..runtime import Members, Runtime
from ..shared.adafruit import Managed
from .microcontroller import pad_of

_REMEDY = (
    "Keep the PWMOut for as long as it dims, and when it is done make the pin a DigitalInOut at "
    "its dark level."
)


class _Collector:
    """When CPython collects a cycle is chance, and no two runs may differ."""

    busy = False

    @classmethod
    def watch(cls, phase: str, _: object) -> None:
        cls.busy = phase == "start"


class PWMOut(Managed):
    """Software PWM: the duty is a whole percentage, and each time a whole number of us."""

    _live = False

    @call("PWMOut")
    def __init__(
        self,
        pin: object,
        *,
        frequency: float = 500,
        duty_cycle: float = 0,
        variable_frequency: bool = False,
    ) -> None:
        pad = pad_of(pin)
        self._channel = Channel(Counter(self._core.clock))
        self._enabled = True
        self._apply(frequency, duty_cycle)
        self._channel.connect(pad)
        self._live = True
        if _Collector.watch not in gc.callbacks:
            gc.callbacks.append(_Collector.watch)

    def __del__(self) -> None:
        core = self._core
        if core.thread == get_ident() and not (core.clock.halted or _Collector.busy):
            by = "The program's end" if self._system.program_ended else "Losing its last reference"
            self._stop(f"{by} finalised the PWMOut, which")

    @call("PWMOut.deinit")
    def deinit(self) -> None:
        self._stop("PWMOut.deinit()")

    @property
    def duty_cycle(self) -> int:
        return int(self._duty)

    @duty_cycle.setter
    @call("PWMOut.duty_cycle")
    def duty_cycle(self, value: float) -> None:
        self._check_live()
        self._apply(self._hertz, value)

    @property
    def frequency(self) -> float:
        return self._hertz

    @frequency.setter
    @call("PWMOut.frequency")
    def frequency(self, value: float) -> None:
        self._check_live()
        self._apply(value, self._duty)

    @property
    def enabled(self) -> bool:
        return self._enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._enabled = value
        self.duty_cycle = self._duty

    @property
    def period(self) -> float:
        return 1 / self._hertz

    @period.setter
    def period(self, seconds: float) -> None:
        self.frequency = 1 / seconds

    def _check_live(self) -> None:
        if not self._live:
            raise ValueError("Object has been deinitialized")

    def _apply(self, hertz: float, duty: float) -> None:
        for name, value in (("frequency", hertz), ("duty cycle", duty)):
            if not isinstance(value, int | float):
                raise TypeError(f"Invalid {name} type, should be int or float.")
        if not 0 <= duty <= 65535:
            raise ValueError("Invalid duty cycle value, should be between 0 and 65535")
        if not 0.1 <= hertz <= 10_000:
            raise RuntimeError("bad PWM frequency")
        self._hertz: float = hertz
        self._duty: float = duty
        period_us, percent = round(1e6 / hertz), round(duty / 65535 * 100) if self._enabled else 0
        self._channel.duty = round(percent * period_us / 100) / period_us
        self._channel.counter.set_frequency(1e6 / period_us)
        self._channel.counter.start()

    def _stop(self, cause: str) -> None:
        live, self._live = self._live, False
        if live and self._channel.counter.running:  # or its process is gone already
            with self._system.hazards.watching(
                Disturbance(rules.PWM_STOPPED, cause, _REMEDY, mendable=True)
            ):
                drive_low(self._channel)


def drive_low(channel: Channel) -> None:
    channel.duty = 0.0
    channel.counter.stop()


def members(runtime: Runtime) -> Members:
    def finalise() -> None:
        """Each PWMOut drives its pin low as the program ends. Plain outputs stay driven."""
        for counter in counters(runtime.core.pads):
            if counter.running:
                drive_low(counter.channels[0])

    def reset(restart: Restart) -> None:
        if restart.kind == "soft":
            finalise()
        for counter in counters(runtime.core.pads):
            counter.stop()  # software PWM dies with its process, at either level

    runtime.on_exit.append(finalise)
    runtime.on_reset.append(reset)
    return runtime.classes("pwmio", PWMOut)
