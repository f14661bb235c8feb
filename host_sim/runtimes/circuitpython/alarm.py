"""`alarm`: light and deep sleep on the RP2040 and the ESP32s."""

from collections.abc import Sequence

from ...mcu.pad import DOWN, UP
from ...mcu.restart import Restart
from ...mcu.wake import PinWake, Wake
from ...wires.clock import NS, to_ns
from ..fake import Fake, Functions, call
from ..runtime import Members, Runtime, new_module
from ..shared.claims import Claimant, pad_of, reset_pin
from ..shared.ticks import milliseconds
from .digitalio import DigitalInOut


class PinAlarm(Claimant):
    """It checks that its pin is free, and takes it only for a sleep."""

    def __init__(self, pin: object, value: bool, edge: bool = False, pull: bool = False) -> None:
        self._wire, mcu = self._free_pad(pin), self._core.mcu
        if edge and mcu.port == "esp32":
            raise ValueError("Cannot wake on pin edge. Only level.")
        if pull and self._wire.gpio in mcu.input_only:
            raise ValueError("Cannot pull on input-only pin.")
        self.pin, self.value, self._edge, self._pull = pin, bool(value), bool(edge), bool(pull)

    def _listen(self) -> PinWake:
        self._wire.as_input()
        self._wire.pull((DOWN if self.value else UP) if self._pull else None)
        return PinWake(self, [self._wire], int(self.value), edge=self._edge)


class TouchAlarm(Claimant):
    """Nothing ever touches its pad."""

    def __init__(self, pin: object) -> None:
        self._free_pad(pin)
        if self._core.mcu.port != "esp32":
            raise NotImplementedError("Touch alarms not available")
        self.pin = pin


class TimeAlarm(Fake):
    def __init__(
        self, *, monotonic_time: float | None = None, epoch_time: int | None = None
    ) -> None:
        if (monotonic_time is None) == (epoch_time is None):
            raise ValueError("Supply one of monotonic_time or epoch_time")
        now = milliseconds(self._core) / 1000
        if monotonic_time is None:
            monotonic_time = now + (epoch_time or 0) - self._system.calendar.now_ns // NS
        if monotonic_time < now:
            raise ValueError("Time is in the past.")
        self.monotonic_time = float(monotonic_time)

    def _due(self) -> int:
        core = self._core
        wait = to_ns(max(self.monotonic_time - milliseconds(core) / 1000, 0))
        if core.mcu.port == "rp2":  # its alarm is the calendar's, which counts whole seconds
            wait = (wait // NS + 1) * NS - self._system.calendar.now_ns % NS
        return core.clock.now + wait


class Alarms(Functions):
    _woken_by: object = None

    @call("alarm.light_sleep_until_alarms")
    def light_sleep_until_alarms(self, *alarms: object) -> object:
        wake = self._wake(alarms)
        # On an ESP32 it only idles, so PWM runs on.
        stops_pwm = self._core.mcu.port == "rp2"
        self._system.light_sleep("alarm.light_sleep_until_alarms()", wake, stops_pwm=stops_pwm)
        for pad in wake.pads:
            reset_pin(self._core, pad)
        self._woken_by = wake.reason
        return wake.reason

    @call("alarm.exit_and_deep_sleep_until_alarms")
    def exit_and_deep_sleep_until_alarms(
        self, *alarms: object, preserve_dios: Sequence[object] = ()
    ) -> None:
        mcu = self._core.mcu
        dios = [dio for dio in preserve_dios if isinstance(dio, DigitalInOut)]
        if len(dios) < len(preserve_dios):
            raise TypeError("alarm must be of type DigitalInOut")
        if dios and mcu.port == "rp2":
            raise NotImplementedError("preserve_dios")
        wake = self._wake(alarms)
        if mcu.port == "esp32" and any(pad.gpio not in mcu.always_on for pad in wake.pads):
            raise ValueError("Can only alarm on RTC IO from deep sleep.")
        for dio in dios:
            pad_of(dio).hold()
        self._system.deep_sleep_hold = bool(dios)
        self._system.call(Restart("deep-sleep", "software", catchable=True, wake=wake))

    def _booted(self) -> None:
        last = self._system.last_restart
        self._woken_by = last and last.wake and last.wake.reason

    def _wake(self, alarms: Sequence[object]) -> Wake:
        if not all(isinstance(each, PinAlarm | TimeAlarm | TouchAlarm) for each in alarms):
            raise TypeError("Expected a kind of Alarm")
        timers = [each for each in alarms if isinstance(each, TimeAlarm)]
        if len(timers) > 1:
            raise ValueError("Only one alarm.time alarm can be set.")
        pins = [each._listen() for each in alarms if isinstance(each, PinAlarm)]
        return Wake(timers[0]._due(), timers[0], pins) if timers else Wake(None, pins=pins)


def members(runtime: Runtime) -> Members:
    alarms, memory = Alarms(runtime), bytearray(runtime.mcu.sleep_memory_bytes)

    def reset(restart: Restart) -> None:
        if restart.kind == "hard":
            memory[:] = bytes(len(memory))

    def changing(name: str) -> object:
        if name != "wake_alarm":
            raise AttributeError(f"module 'alarm' has no attribute {name!r}")
        return alarms._woken_by

    runtime.on_reset.append(reset)
    runtime.on_boot.append(alarms._booted)
    kinds = {"pin": PinAlarm, "time": TimeAlarm, "touch": TouchAlarm}
    return {
        **alarms.members(),
        **{
            name: new_module(f"alarm.{name}", runtime.classes(f"alarm.{name}", kind))
            for name, kind in kinds.items()
        },
        **{"SleepMemory": bytearray, "sleep_memory": memory, "__getattr__": changing},
    }
