"""Gives rp2040py's SPI controller its time on the wire, and its edges where something listens."""

from collections.abc import Iterator
from typing import Any

from ...wires.clock import NS
from ...wires.signals import Signal
from .pads import GPIOS, SPI, Pads
from .processor import Processor, Timeout

_RX, _SELECT, _CLOCK, _TX = range(4)  # by GPIO number, modulo 4
_IDLES_HIGH, _SAMPLES_LATE = 1 << 6, 1 << 7


class SpiWires:
    def __init__(self, processor: Processor, pads: Pads, number: int) -> None:
        self._processor, self._pads = processor, pads
        self._spi: Any = processor.mcu.spi[number]
        self._spi.on_transmit = self._transmit
        self._gpios = [gpio for gpio in GPIOS if gpio // 8 % 2 == number]
        self._timeout = Timeout(processor, self._proceed)
        self._frame: Iterator[int] = iter(())
        self._levels = {_SELECT: 1, _CLOCK: 0, _TX: 0}  # the clock's is 1 when it is not idle
        self._wired: list[int] = []
        self._word = 0

    def reset(self) -> None:
        self._spi.reset()
        self._timeout.cancel()
        self._levels = {_SELECT: 1, _CLOCK: 0, _TX: 0}

    def signal(self, gpio: int) -> Signal:
        level = self._levels.get(gpio % 4)
        if gpio % 4 == _CLOCK and self._spi.read_uint32(0) & _IDLES_HIGH:
            return int(not level)
        return level

    def _transmit(self, word: int) -> None:
        pads = self._pads
        self._wired = [g for g in self._gpios if g in pads.nets and pads.function(g) == SPI]
        self._word, self._frame = 0, self._shift(word)
        self._processor.sync()
        self._proceed()

    def _proceed(self) -> None:
        halves = next(self._frame, None)
        if halves is None:
            self._processor.mark_changed()
            self._spi.complete_transmit(self._word)
        else:
            half_ns = NS / 2 / (self._spi.clock_frequency or self._processor.hertz)
            self._timeout.set(self._processor.now + round(halves * half_ns))

    def _shift(self, word: int) -> Iterator[int]:
        """Yields how many half periods of the clock to wait."""
        bits = self._spi.data_bits
        if not self._wired:
            yield 2 * bits
            return
        late = bool(self._spi.read_uint32(0) & _SAMPLES_LATE)
        self._set(_SELECT, 0)
        for place in reversed(range(bits)):
            self._set(_CLOCK, late)
            self._set(_TX, word >> place & 1)
            yield 1
            self._set(_CLOCK, not late)
            heard = any(self._pads.level(gpio) for gpio in self._wired if gpio % 4 == _RX)
            self._word = self._word << 1 | heard
            yield 1
        self._set(_CLOCK, 0)
        self._set(_SELECT, 1)

    def _set(self, line: int, level: int) -> None:
        self._levels[line] = int(level)
        for gpio in self._wired:
            if gpio % 4 == line:
                self._pads.refresh(gpio)
