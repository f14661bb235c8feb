"""Hours of firmware that changes the brightness each minute. Each run wants a fresh process."""

import resource
import sys
import time
import tracemalloc
from dataclasses import dataclass
from importlib import import_module
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from host_sim import Bench

PARTS = ("NCP5008", "NCS29001")
_PINS = {"NCP5008": {"cs": 2, "clock": 3}, "NCS29001": {"stby": 6, "pwm": 8}}
_BRIGHTNESS = (1.0, 0.55, 0.85, 0.3, 0.7, 0.95, 0.45)


@dataclass(frozen=True)
class Timed:
    seconds: float  # of CPU
    cycles_solved: int
    readings: list[float]  # for each minute: the LED charge, then the readings at its end


def timed(part: str, minutes: int, every_cycle: bool) -> Timed:
    charge = 0.0
    readings: list[float] = []

    def count(start: int, end: int, totals: Any) -> None:
        nonlocal charge
        charge += totals.led_charge

    with _bench(part, every_cycle) as bench:
        chip, light = bench["light"], _light(part)
        chip.watch(count)
        start = time.process_time()
        for brightness in islice(cycle(_BRIGHTNESS), minutes):
            charge, light.brightness = 0.0, brightness
            bench.run(60)
            readings += [charge, chip.led_current, chip.v_out, chip.inductor_peak]
        return Timed(time.process_time() - start, chip.cycles_solved, readings)


def memory(part: str, minutes: int) -> tuple[int, int]:
    """The peak, in bytes, of the whole process and of what Python allocates during the run."""
    with _bench(part, every_cycle=False) as bench:
        light = _light(part)
        tracemalloc.start()
        for brightness in islice(cycle(_BRIGHTNESS), minutes):
            light.brightness = brightness
            bench.run(60)
        heap = tracemalloc.get_traced_memory()[1]
    return _peak_resident(), heap


def _peak_resident() -> int:
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # On Linux that figure starts from the parent's, which would hide any growth.
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024


def _bench(part: str, every_cycle: bool) -> Bench:
    chips = {"light": {"part": part, "pins": _PINS[part]}}
    return Bench.build("pico", chips, every_cycle=every_cycle)


def _light(part: str) -> Any:
    from machine import Pin

    driver = getattr(import_module(f"ledboost.{part.lower()}"), part)
    return driver(*map(Pin, _PINS[part].values()))
