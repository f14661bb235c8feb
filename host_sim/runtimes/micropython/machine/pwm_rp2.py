"""machine.PWM on the RP2040 and RP2350: eight slices, each one counter with two channels."""

from typing import Any, ClassVar

from .... import rules
from ....mcu.hazards import Disturbance
from ....mcu.pwm import Channel, Counter
from ....mcu.restart import Restart
from ....mcu.system import SystemController
from ....wires.clock import NS, Clock
from ...fake import Fake, call
from ...numbers import OMITTED, integer
from ...runtime import Members, Runtime
from .pin import gpio_of

_FULL = 65535
_LONGEST = 65534  # counts in a period, so that a 16-bit compare value can still mean 100 %


def _nearest(numerator: int, denominator: int) -> int:
    return (numerator + denominator // 2) // denominator


class Slice:
    def __init__(self, clock: Clock, system: SystemController) -> None:
        self.counter = Counter(clock)
        self.channels = (Channel(self.counter), Channel(self.counter))
        self._system = system
        system.counters.append(self.counter)
        self.reset()

    def reset(self) -> None:
        self.sixteenths = 16  # the clock divider
        self.counts = _FULL + 1
        self.has_frequency = False
        self.asked: list[tuple[str, int] | None] = [None, None]  # each channel's unit and duty
        self.counter.reset()

    def set_frequency(self, hertz: int) -> None:
        if hertz <= 0:
            raise ValueError("freq too small")
        source = self._system.cpu_hz
        fits = _nearest(source, hertz) < _LONGEST
        sixteenths = 16 if fits else -(-16 * source // (_LONGEST * hertz))
        counts = _nearest(16 * source, sixteenths * hertz)
        if sixteenths >= 256 * 16 or not counts:
            raise ValueError("freq too small" if counts else "freq too large")
        self.sixteenths, self.counts, self.has_frequency = sixteenths, counts, True
        self.counter.set_frequency(16 * source / (sixteenths * counts))

    def update(self) -> None:
        for channel, asked in zip(self.channels, self.asked, strict=True):
            if asked:
                unit, duty = asked
                compare = (
                    _nearest(duty * self.counts, _FULL)
                    if unit == "u16"
                    else _nearest(duty * _nearest(16 * self._system.cpu_hz, self.sixteenths), NS)
                )
                # A negative duty wraps round to a large unsigned one.
                channel.duty = min(compare / self.counts, 1.0) if duty >= 0 else 1.0
        if self.counter.running or (self.has_frequency and any(self.asked)):
            self.counter.start()


class Rp2PWM(Fake):
    _slices: ClassVar[list[Slice]]

    @call("PWM")
    def __init__(self, dest: Any, /, *args: Any, **keywords: Any) -> None:
        self._gpio = gpio_of(self._core, dest)
        self._number, self._side = self._core.mcu.pwm_slice(self._gpio) or (0, 0)
        self._slice = self._slices[self._number]
        self._channel = channel = self._slice.channels[self._side]
        channel.invert = False
        self._slice.asked[self._side] = None
        self._configure(*args, **keywords)
        channel.connect(self._core.pad(self._gpio))
        self._check_started()

    def __repr__(self) -> str:
        invert = int(self._channel.invert)
        return f"<PWM slice={self._number} channel={self._side} invert={invert}>"

    @call("PWM.init")
    def init(self, *args: Any, **keywords: Any) -> None:
        self._configure(*args, **keywords)

    @call("PWM.deinit")
    def deinit(self) -> None:
        remedy = (
            "It stops both pins of the slice, and a duty set just before comes too late. Make the "
            "light's pin a plain output at its dark level, with Pin.init()."
        )
        cause = f"PWM.deinit() on GPIO{self._gpio}"
        with self._system.hazards.watching(
            Disturbance(rules.PWM_STOPPED, cause, remedy, mendable=True)
        ):
            self._slice.counter.stop(at_once=True)

    @call("PWM.freq")
    def freq(self, value: int = OMITTED, /) -> int | None:
        if value is OMITTED:
            return round(self._slice.counter.frequency) if self._slice.has_frequency else 0
        self._set_frequency(integer(value))
        self._slice.update()
        return None

    @call("PWM.duty_u16")
    def duty_u16(self, value: int = OMITTED, /) -> int | None:
        return self._duty("u16", value, _FULL)

    @call("PWM.duty_ns")
    def duty_ns(self, value: int = OMITTED, /) -> int | None:
        return self._duty("ns", value, NS / self._slice.counter.frequency)

    def _duty(self, unit: str, value: int, full: float) -> int | None:
        if value is OMITTED:
            is_set = self._slice.has_frequency and self._slice.asked[self._side]
            return round(self._channel.duty * full) if is_set else 0
        self._slice.asked[self._side] = (unit, integer(value))
        self._update()
        return None

    def _configure(
        self, freq: int = -1, *, duty_u16: int = -1, duty_ns: int = -1, invert: int = -1
    ) -> None:
        duties = (("u16", integer(duty_u16)), ("ns", integer(duty_ns)))
        if integer(freq) != -1:
            self._set_frequency(freq)
        for unit, duty in duties:
            if duty != -1:
                self._slice.asked[self._side] = (unit, duty)
        if invert != -1:
            self._channel.invert = bool(invert)
        if self._slice.asked[self._side] or self._slice.counter.running:
            self._update()

    def _set_frequency(self, hertz: int) -> None:
        counter = self._slice.counter
        self._slice.set_frequency(hertz)
        own = self._channel
        # An alias of a light's pin shares its channel, but does not speak for the light.
        if all(pad.gpio == self._gpio or pad.owner is not own for pad in own.pads):
            own.tuned = counter.frequency
        self._system.hazards.retuned(
            counter,
            f"The PWM on GPIO{self._gpio}, which shares its slice,",
            "Give both one frequency, or move one to another slice: GPIO n is on n // 2 % 8.",
        )

    def _update(self) -> None:
        channel, old_duty = self._channel, self._channel.duty
        self._slice.update()
        if not channel.counter.running:
            self._check_started()
        elif not channel.tuned:
            channel.tuned = channel.counter.frequency
        if channel.pads and (len(channel.pads) > 1 or channel.pads[0].gpio != self._gpio):
            self._system.hazards.aliased(channel, self._gpio, old_duty)

    def _check_started(self) -> None:
        def waiting() -> bool:
            has_duty = self._slice.asked[self._side] and self._channel.duty
            return bool(has_duty and not (self._slice.has_frequency or self._slice.counter.running))

        if waiting():
            self._system.hazards.lacks_frequency(self._channel, waiting)


def members(runtime: Runtime) -> Members:
    slices = [Slice(runtime.core.clock, runtime.system) for _ in range(runtime.mcu.pwm_slices)]

    def reset(restart: Restart) -> None:
        for number, pwm_slice in enumerate(slices):
            pwm_slice.has_frequency = False
            if restart.is_hard:
                pwm_slice.reset()
            elif number < runtime.mcu.slices_stopped_by_soft_reset:
                pwm_slice.counter.stop()

    runtime.on_reset.append(reset)
    return {"PWM": runtime.bind(Rp2PWM, "machine.PWM", _slices=slices)}
