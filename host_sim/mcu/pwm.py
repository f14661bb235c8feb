"""PWM hardware: a counter sets frequency and phase, and each of its channels a duty."""

from collections.abc import Mapping

from ..board import Mcu
from ..wires.clock import NS, Clock
from ..wires.signals import Pwm, Signal
from .pad import Pad

_LEDC_HZ = 80_000_000


class Counter:
    def __init__(self, clock: Clock) -> None:
        self.frequency = 1.0
        self.running = False
        self.own_oscillator = False  # so it runs on in sleep, and whatever the CPU's clock
        self.channels: list[Channel] = []
        self._clock = clock
        self._origin = 0
        self._stopped_at: float | None = None  # the phase; None if it has never run

    @property
    def frozen(self) -> bool:
        return not self.running and self._stopped_at is not None

    def set_frequency(self, hertz: float) -> None:
        """Shows on the pins at the next `start` or `refresh`, together with any new duty."""
        if self.running and hertz != self.frequency:
            self._origin = self._origin_for(self._phase(), hertz)
        self.frequency = hertz

    def start(self) -> None:
        if not self.running:
            self._origin = self._origin_for(self._stopped_at or 0.0, self.frequency)
            self.running = True
        self.refresh()

    def stop(self, *, at_once: bool = False) -> None:
        """Every output stays at the level that it has now.

        Hardware takes a new duty only as a period begins. Elsewhere that delay is ignored, but
        stopping `at_once` after a write freezes the pin by the duty that it had before.
        """
        if self.running:
            for channel in self.channels:
                channel.stale = channel.duty_in_effect() if at_once else None
            self._stopped_at = self._phase()
            self.running = False
            self.refresh()

    def reset(self) -> None:
        self.running, self._stopped_at = False, None
        for channel in self.channels:
            channel.duty = channel.tuned = 0.0
            channel.stale = None

    def refresh(self) -> None:
        for channel in self.channels:
            channel.refresh()

    def signal(self, duty: float, invert: bool) -> Signal:
        if not self.running:
            return int(self._stopped_at is not None and self._stopped_at < duty) ^ invert
        if not 0 < duty < 1:
            return int(duty > 0) ^ invert
        train = Pwm(self.frequency, duty, self._origin)
        return train.inverted() if invert else train

    def in_this_period(self, time: int) -> bool:
        return self._clock.now - time < self._phase() * NS / self.frequency

    @property
    def now(self) -> int:
        return self._clock.now

    def _phase(self) -> float:
        return Pwm(self.frequency, 0.5, self._origin).phase_at(self._clock.now)

    def _origin_for(self, phase: float, hertz: float) -> int:
        return self._clock.now - round(phase * NS / hertz)


class Channel:
    def __init__(self, counter: Counter) -> None:
        self.counter = counter
        self.stale: float | None = None  # while stopped: the duty that the pin froze by
        self._duty = self._earlier = 0.0
        self._changed_at: int | None = None
        self.invert = False
        self.tuned = 0.0  # the counter's frequency when this channel's own user last set it
        self.pads: list[Pad] = []
        counter.channels.append(self)

    @property
    def duty(self) -> float:
        return self._duty

    @duty.setter
    def duty(self, duty: float) -> None:
        if duty != self._duty:
            self._earlier = self.duty_in_effect()
            self._changed_at = self.counter.now if self.counter.running else None
            self._duty, self.stale = duty, None

    @property
    def shown(self) -> float:
        """The duty that the pin has, or had as it froze."""
        return self._duty if self.stale is None or self.counter.running else self.stale

    def duty_in_effect(self) -> float:
        waiting = self._changed_at is not None and self.counter.in_this_period(self._changed_at)
        return self._earlier if waiting else self._duty

    def connect(self, pad: Pad) -> None:
        if pad not in self.pads:
            self.pads.append(pad)
        pad.route(self, self.counter.signal(self.shown, self.invert))

    def refresh(self) -> None:
        for pad in self.pads:
            pad.drive(self, self.counter.signal(self.shown, self.invert))


def counters(pads: Mapping[int, Pad]) -> list[Counter]:
    """Those that reach a pin."""
    channels = (pad.owner for pad in pads.values())
    return list(dict.fromkeys(each.counter for each in channels if isinstance(each, Channel)))


def pwm_clock(mcu: Mcu, cpu_hz: int) -> int:
    """An ESP32's PWM counts its 80 MHz bus clock, which only a slower CPU takes down with it."""
    return min(cpu_hz, _LEDC_HZ) if mcu.port == "esp32" else cpu_hz


def ledc_timer(hertz: int, source: int, most_bits: int) -> tuple[float, int]:
    """The ESP32's true frequency and duty resolution: its divider has eight fraction bits."""
    bits = min((source // hertz).bit_length() - 1, most_bits)
    divider = (256 * source + (hertz << bits) // 2) // (hertz << bits)
    return 256 * source / (divider << bits), bits


def rp2_can_make(hertz: int) -> bool:
    """Whether the PLL gives a clock exactly, to the kHz, from the 12 MHz crystal."""
    dividers = {first * second for first in range(1, 8) for second in range(1, 8)}
    oscillators = (hertz // 1000 * divider for divider in dividers)
    return any(750_000 <= khz <= 1_600_000 and khz % 12_000 == 0 for khz in oscillators)
