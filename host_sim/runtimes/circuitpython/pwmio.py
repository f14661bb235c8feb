"""pwmio.PWMOut on the Picos and the ESP32s."""

from ... import rules
from ...mcu.hazards import Disturbance
from ...mcu.pad import Pad
from ...mcu.pwm import Channel, Counter, ledc_timer, pwm_clock
from ..fake import call
from ..numbers import integer, within
from ..runtime import Members, Runtime
from ..shared.claims import Claimant, pad_of

_FULL = 65535
_ESP32_CHANNELS, _ESP32_TIMERS = 8, 4
_ESP32_SLOW_HZ = 1_000_000


class _PWMOut(Claimant):
    @call("PWMOut")
    def __init__(
        self,
        pin: object,
        *,
        duty_cycle: int = 0,
        frequency: int = 500,
        variable_frequency: bool = False,
    ) -> None:
        pad = self._free_pad(pin)
        self._duty = integer(duty_cycle) & _FULL
        self._hertz = self._checked(frequency)
        self._variable = bool(variable_frequency)
        others = [other for other in self._claims.values() if isinstance(other, _PWMOut)]
        self._channel = Channel(self._find_counter(pad, others))
        self._tune()
        self._apply()
        self._channel.connect(pad)
        self._claim(pad)

    @call("PWMOut.deinit")
    def deinit(self) -> None:
        remedy = "Make the pin a DigitalInOut at its dark level straight after."
        event = Disturbance(rules.PWM_STOPPED, "PWMOut.deinit()", remedy, mendable=True)
        with self._system.hazards.watching(event):
            self._release()

    @property
    @call("PWMOut.duty_cycle")
    def duty_cycle(self) -> int:
        self._check_live()
        return self._duty_read_back()

    @duty_cycle.setter
    @call("PWMOut.duty_cycle")
    def duty_cycle(self, value: int) -> None:
        self._check_live()
        self._duty = within("duty_cycle", value, 0, _FULL)
        self._apply()

    @property
    @call("PWMOut.frequency")
    def frequency(self) -> int:
        self._check_live()
        return round(self._channel.counter.frequency)

    @frequency.setter
    @call("PWMOut.frequency")
    def frequency(self, value: int) -> None:
        self._check_live()
        if not self._variable:
            raise AttributeError(
                "PWM frequency not writable when variable_frequency is False on construction."
            )
        self._hertz = self._checked(value)
        self._tune()
        self._apply()

    @property
    def _source_hz(self) -> int:
        return pwm_clock(self._core.mcu, self._system.cpu_hz)

    def _checked(self, hertz: int) -> int:
        if not 0 < integer(hertz) <= self._source_hz // 2:
            raise ValueError("Invalid frequency")
        return hertz

    def _tune(self) -> None:
        self._channel.tuned, self._counts = self._divide()
        self._channel.counter.set_frequency(self._channel.tuned)

    def _apply(self) -> None:
        self._channel.duty = self._compare() / self._counts
        self._channel.counter.start()

    def _can_share(self, other: "_PWMOut") -> bool:
        return self._hertz == other._hertz and not (self._variable or other._variable)

    def _release(self) -> None:
        if self._pads:
            self._channel.counter.channels.remove(self._channel)
        super()._release()

    def _duty_read_back(self) -> int:
        return self._duty

    def _find_counter(self, pad: Pad, others: "list[_PWMOut]") -> Counter:
        raise NotImplementedError

    def _divide(self) -> tuple[float, int]:
        """The frequency that reaches the pin, and the counts in its period."""
        raise NotImplementedError

    def _compare(self) -> int:
        """For how many of them the pin is high."""
        raise NotImplementedError


class Rp2PWMOut(_PWMOut):
    def _find_counter(self, pad: Pad, others: list[_PWMOut]) -> Counter:
        place = self._core.mcu.pwm_slice
        on_slice = [o for o in others if place(pad_of(o).gpio & ~1) == place(pad.gpio & ~1)]
        in_use = RuntimeError("Internal resource(s) in use")
        if any(place(pad_of(other).gpio) == place(pad.gpio) for other in on_slice):
            raise in_use
        for other in on_slice:
            if self._variable:
                raise ValueError("Invalid variable_frequency")
            if not self._can_share(other):
                raise in_use if other._variable else ValueError("Invalid frequency")
        return on_slice[0]._channel.counter if on_slice else Counter(self._core.clock)

    def _divide(self) -> tuple[float, int]:
        source = self._source_hz
        # At low frequencies only the divider is tuned, and only in sixteenths.
        if self._hertz <= source >> 16:
            whole, rest = divmod(source >> 12, self._hertz)
            sixteenths, counts = min(whole + (rest >= self._hertz // 2), 4095), _FULL
        else:
            sixteenths, counts = 16, min(source // self._hertz, _FULL)
        return 16 * source / (sixteenths * counts), counts

    def _compare(self) -> int:
        compare = (self._duty * (self._counts - 1) + _FULL // 2) // (_FULL - 1)
        return self._counts if self._duty == _FULL else max(compare, self._duty > 0)


class Esp32PWMOut(_PWMOut):
    def _find_counter(self, pad: Pad, others: list[_PWMOut]) -> Counter:
        if pad.gpio in self._core.mcu.input_only:
            raise RuntimeError("Internal error")
        shared = next((o._channel.counter for o in others if self._can_share(o)), None)
        timers = {other._channel.counter for other in others}
        if len(others) == _ESP32_CHANNELS or (not shared and len(timers) == _ESP32_TIMERS):
            raise RuntimeError("Internal resource(s) in use")
        return shared or Counter(self._core.clock)

    def _divide(self) -> tuple[float, int]:
        source = self._source_hz if self._hertz >= 10 else _ESP32_SLOW_HZ
        hertz, bits = ledc_timer(self._hertz, source, most_bits=13)
        return hertz, 1 << bits

    def _compare(self) -> int:
        return self._duty * self._counts >> 16

    def _duty_read_back(self) -> int:
        return round(self._channel.duty * (_FULL + 1))


def members(runtime: Runtime) -> Members:
    pwm = Rp2PWMOut if runtime.mcu.port == "rp2" else Esp32PWMOut
    return {"PWMOut": runtime.bind(pwm, "pwmio.PWMOut")}
