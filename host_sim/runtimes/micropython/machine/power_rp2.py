"""The functions of `machine` for the clock and for sleep, on the rp2 port."""

from .... import rules
from ....mcu.pwm import rp2_can_make
from ....mcu.restart import Restart
from ....mcu.wake import Wake
from ...fake import call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from .power import Machine

_MS = 1_000_000
_USB_HZ = 48_000_000
_LONGEST_SLEEP_MS = (1 << 32) // 1000


class Rp2Machine(Machine):
    @call("machine.freq")
    def freq(self, hz: int = OMITTED, peripheral_hz: int = _USB_HZ, /) -> int | None:
        if hz is OMITTED:
            return self._system.cpu_hz
        if not rp2_can_make(integer(hz)):
            raise ValueError("cannot change frequency")
        self._system.set_cpu_hz(hz // 1000 * 1000, f"machine.freq({hz})")
        if integer(peripheral_hz) not in (_USB_HZ, hz):
            raise ValueError("peripheral freq must be 48_000_000 or the same as the MCU freq")
        self._system.peripherals_at_cpu_hz = peripheral_hz == hz
        return None

    @call("machine.lightsleep")
    def lightsleep(self, time_ms: int = OMITTED, /) -> None:
        self._sleep("machine.lightsleep()", time_ms)

    @call("machine.deepsleep")
    def deepsleep(self, time_ms: int = OMITTED, /) -> None:
        self._sleep("machine.deepsleep()", time_ms)
        self._system.call(Restart("deep-sleep", "software"))

    def reset_cause(self) -> int:
        # The port resets itself through the watchdog, and a soft reset leaves no trace.
        last = self._system.last_reset
        return self.PWRON_RESET if last is None or last.cause == "pin" else self.WDT_RESET

    def _sleep(self, name: str, time_ms: int) -> None:
        core, system = self._core, self._system
        if time_ms is OMITTED:
            # The crystal stops, and the port lets no pin start it again.
            if core.armed:
                core.circuit.log.warning(
                    "firmware",
                    rules.ENDLESS_SLEEP,
                    f"{name} with no time stops the {core.mcu.name}'s crystal, so no timer or pin "
                    "interrupt can wake it. Give the sleep a time, and repeat it in a loop.",
                )
            system.light_sleep(name, Wake(None), stops=[system.watchdog])
        elif integer(time_ms) <= 1:
            core.sleep(time_ms * _MS)
        elif time_ms >= _LONGEST_SLEEP_MS:
            raise ValueError("sleep too long")
        else:
            system.light_sleep(name, Wake(core.clock.now + time_ms * _MS), interrupts_wake=True)
            system.set_cpu_hz(system.usual_hz, f"{name}, which puts the CPU's clock back,")


def members(runtime: Runtime) -> Members:
    return Rp2Machine(runtime).members()
