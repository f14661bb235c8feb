"""One GPIO of the MCU. It outlives the firmware's objects, as the silicon does."""

from dataclasses import dataclass

from ..wires.nets import Net
from ..wires.signals import LOGIC_VOLTS, Analog, Pwm, Signal

SOURCE = "the MCU"
_CONVERTER_TOP = 4095  # 12 bits
UP, DOWN = LOGIC_VOLTS, 0.0
_PULL_OHMS = 50e3


@dataclass
class _Settings:
    """What a held pad will show when it is released."""

    signal: Signal
    pull: tuple[float | None, float]


class Pad:
    """Driven from its output latch, unless a peripheral (`owner`) has been routed to it."""

    __slots__ = ("_later", "gpio", "latch", "net", "open_drain", "output", "owner", "push_pull")

    def __init__(self, gpio: int, net: Net) -> None:
        self.gpio = gpio
        self.net = net
        self.latch = 0
        self.output = False
        self.open_drain = False
        self.push_pull = False  # the latch goes straight to the net
        self.owner: object = None
        self._later: _Settings | None = None

    @property
    def held(self) -> bool:
        return self._later is not None

    def write(self, level: int) -> None:
        self.latch = level
        if self.output:
            self._put(None if self.open_drain and level else level)

    def read(self) -> int:
        return self.net.level or 0

    def as_input(self) -> None:
        self.route(None, None)

    def as_output(self, level: int, open_drain: bool = False) -> None:
        self.owner, self.output, self.open_drain = None, True, open_drain
        self.push_pull = not (open_drain or self.held)
        self.write(level)

    def route(self, owner: object, signal: Signal) -> None:
        self.owner, self.output, self.push_pull = owner, False, False
        self._put(signal)

    def drive(self, owner: object, signal: Signal) -> None:
        """From a peripheral, which reaches the pin only while it is routed there."""
        if self.owner is owner:
            if self._later:
                self._later.signal = signal
            else:
                self.net.drive(SOURCE, signal)

    def pull(self, volts: float | None, ohms: float = _PULL_OHMS) -> None:
        if self._later:
            self._later.pull = (volts, ohms)
        else:
            self.net.pull(SOURCE, volts, ohms)

    def reset(self, volts: float | None, ohms: float) -> None:
        self.latch = 0
        self.pull(volts, ohms)
        self.as_input()

    def hold(self) -> None:
        """Keep the pin as it is at this instant, whatever is set, until `release`."""
        if not self._later:
            signal, pull = self.net.connected(SOURCE)
            self._later, self.push_pull = _Settings(signal, pull or (None, _PULL_OHMS)), False
            if isinstance(signal, Pwm):
                self.net.drive(SOURCE, self.net.level)

    def isolate(self) -> None:
        """Let the pin float until `release`."""
        self.hold()
        self.net.pull(SOURCE, None)
        self.net.drive(SOURCE, None)

    def release(self) -> None:
        if later := self._later:
            self._later, self.push_pull = None, self.output and not self.open_drain
            self.net.pull(SOURCE, *later.pull)
            self.net.drive(SOURCE, later.signal)

    def _put(self, signal: Signal) -> None:
        self.drive(self.owner, signal)


def convert(volts: float | None, full_scale: float = LOGIC_VOLTS) -> int:
    """An ideal 12-bit ADC. A floating input reads 0."""
    return round(min(max((volts or 0.0) / full_scale, 0.0), 1.0) * _CONVERTER_TOP)


def stretch(reading: int) -> int:
    """From 12 bits to 16, so that full scale stays full."""
    return reading << 4 | reading >> 8


def dac_signal(code: int) -> Analog:
    """An ideal 8-bit DAC."""
    return Analog(LOGIC_VOLTS * code / 255)
