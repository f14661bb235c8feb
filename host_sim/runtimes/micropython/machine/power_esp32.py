"""The functions of `machine` for the clock and for sleep, on the esp32 port."""

from ....mcu.restart import Restart
from ....mcu.wake import PinWake, Wake
from ...fake import call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from .power import Machine
from .timer import running_timers
from .wake_sources import DEEPSLEEP, SLEEP, WakeSources

_MS = 1_000_000
_EXT0, _EXT1, _TIMER, _GPIO = 2, 3, 4, 7  # wake reasons


class Esp32Machine(Machine):
    HARD_RESET, DEEPSLEEP_RESET, SOFT_RESET = 2, 4, 5
    SLEEP, DEEPSLEEP = SLEEP, DEEPSLEEP
    PIN_WAKE, EXT0_WAKE, EXT1_WAKE, TIMER_WAKE = _EXT0, _EXT0, _EXT1, _TIMER
    TOUCHPAD_WAKE, ULP_WAKE = 5, 6

    @call("machine.freq")
    def freq(self, hz: int = OMITTED, /) -> int | None:
        if hz is OMITTED:
            return self._system.cpu_hz
        speeds = self._core.mcu.cpu_speeds_mhz
        megahertz = integer(hz) // 1_000_000
        if megahertz not in speeds:
            slower = ", ".join(f"{speed}MHz" for speed in speeds[:-1])
            raise ValueError(f"frequency must be {slower} or {speeds[-1]}MHz")
        self._system.set_cpu_hz(megahertz * 1_000_000, f"machine.freq({hz})")
        return None

    @call("machine.lightsleep")
    def lightsleep(self, time_ms: int = OMITTED, /) -> None:
        core, system = self._core, self._system
        system.light_sleep(
            "machine.lightsleep()",
            self._wake(time_ms, SLEEP),
            stops=[system.watchdog, *running_timers(core)],
            floats_pins=core.mcu.isolates_pads_in_light_sleep,
        )

    sleep = lightsleep

    @call("machine.deepsleep")
    def deepsleep(self, time_ms: int = OMITTED, /) -> None:
        self._system.call(Restart("deep-sleep", "software", wake=self._wake(time_ms, DEEPSLEEP)))

    def reset_cause(self) -> int:
        last = self._system.last_restart
        if last is None or last.cause == "pin":
            return self.PWRON_RESET
        by_kind = {"soft": self.SOFT_RESET, "deep-sleep": self.DEEPSLEEP_RESET}
        hard = self.WDT_RESET if last.cause == "watchdog" else self.HARD_RESET
        return by_kind.get(last.kind, hard)

    def wake_reason(self) -> object:
        return self._system.woken_by or 0

    def _wake(self, time_ms: int, depth: int) -> Wake:
        core, sources = self._core, self._runtime.once(WakeSources)
        if sources.gpios and depth == DEEPSLEEP:
            if core.mcu.ext_wake:
                raise ValueError("DEEPSLEEP with gpio pins not supported on this chip")
            if not core.mcu.always_on.issuperset(sources.gpios):
                raise ValueError("wake-up pin not supported")
        ext0 = [sources.ext0] if sources.ext0 is not None and sources.ext0_depths & depth else []
        all_low = not sources.ext1_level and core.mcu.ext1_needs_all_low
        pins = [
            PinWake(reason, [core.pad(gpio) for gpio in gpios], level, every)
            for reason, gpios, level, every in (
                (_EXT0, ext0, sources.ext0_level, False),
                (_EXT1, sources.ext1, sources.ext1_level, all_low),
                (_GPIO, sources.gpios, sources.gpio_level, False),
            )
            if gpios
        ]
        time = None if time_ms is OMITTED else core.clock.now + max(integer(time_ms), 0) * _MS
        return Wake(time, _TIMER, pins)


def members(runtime: Runtime) -> Members:
    return Esp32Machine(runtime).members()
