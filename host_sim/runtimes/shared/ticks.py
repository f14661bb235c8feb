"""CircuitPython's clock, which counts a 32768 Hz tick."""

from ...mcu.core import Core
from ...wires.clock import NS

TICK_HZ = 32768


def ticks(core: Core) -> int:
    return core.uptime * TICK_HZ // NS


def milliseconds(core: Core) -> int:
    return ticks(core) // 32 * 1000 // 1024


def ticks_ms(core: Core) -> int:
    # The counter starts 65.536 s short of its wrap, so that mistakes show early.
    return (milliseconds(core) - 65_536) % (1 << 29)
