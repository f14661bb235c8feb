"""The functions of `machine` that send or time pulses on one pin."""

from collections.abc import Sequence

from ....mcu.core import Core
from ....mcu.edges import Edges
from ....mcu.pad import UP
from ....mcu.pin_conflicts import warn_if_taken
from ...buffers import view, writable
from ...fake import Functions, call
from ...numbers import integer
from ...runtime import Members, Runtime
from .pin import gpio_of

DHT_NS = 272_000_000  # 250 ms high, 18 ms low, and the answer


def send_bits(core: Core, pin: object, timing: Sequence[int], data: object) -> None:
    if len(timing) != 4:
        raise ValueError(f"requested length 4 but object has length {len(timing)}")
    pad, octets = core.pad(gpio_of(core, pin)), view(data)
    warn_if_taken(core.circuit, pad.gpio, "the data line of pixels")
    high_0, low_0, high_1, low_1 = map(integer, timing)
    ones = int.from_bytes(octets).bit_count()
    core.clock.advance(ones * (high_1 + low_1) + (8 * len(octets) - ones) * (high_0 + low_0))
    pad.as_output(0)


def use_open_drain(core: Core, pin: object, use: str, ns: int) -> None:
    pad = core.pad(gpio_of(core, pin))
    warn_if_taken(core.circuit, pad.gpio, use)
    pad.pull(UP)
    pad.as_output(1, open_drain=True)
    core.clock.advance(ns)


class Pulses(Functions):
    @call("machine.bitstream")
    def bitstream(self, pin: object, encoding: int, timing: Sequence[int], data: object, /) -> None:
        if integer(encoding) != 0:
            raise ValueError("encoding")
        send_bits(self._core, pin, timing, data)

    @call("machine.time_pulse_us")
    def time_pulse_us(self, pin: object, pulse_level: int, timeout_us: int = 1_000_000, /) -> int:
        clock, net = self._core.clock, self._core.pad(gpio_of(self._core, pin)).net
        edges = Edges(clock, net, lambda _: None)
        try:
            for level, failure in (bool(pulse_level), -2), (not pulse_level, -1):
                start = clock.now
                end = start + integer(timeout_us) * 1000
                while edges.level != level:
                    if clock.now >= end:
                        return failure
                    clock.advance_to(min(end, clock.due))
            return (clock.now - start) // 1000
        finally:
            edges.stop()

    @call("machine.dht_readinto")
    def dht_readinto(self, pin: object, buf: object, /) -> None:
        if len(writable(buf)) < 5:
            raise ValueError("buffer too small")
        use_open_drain(self._core, pin, "the data line of a DHT sensor", DHT_NS)
        writable(buf)[:5] = bytes(5)


def members(runtime: Runtime) -> Members:
    return Pulses(runtime).members()
