"""Finds out whether the processor is only waiting, and if so lets the time pass without it.

Firmware often waits in a loop instead of sleeping. The loop is rehearsed with the clock stopped,
and everything is put back afterwards. If a lap leaves the registers and all of the memory as they
were, and touches no peripheral, the loop does nothing until something that it reads changes.

If it reads the timer, it is rehearsed again at later times, to find the last at which it still
takes the same path. That stands for the times between only if the loop waits for a deadline, so
it must either execute WFE or WFI, and be content to sleep until its alarm, or do nothing to the
time but add, subtract and compare it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NoReturn

from .block import Block
from .pads import Pads
from .processor import NEVER, Processor, SideEffect
from .sio import Sio
from .timer import Timer

_CORE_FIELDS = (
    "n", "z", "c", "v", "pm", "banked_sp", "sp_sel", "n_priv", "current_mode", "ipsr",
    "event_registered", "waiting", "pending_interrupts", "enabled_interrupts", "pending_nmi",
    "pending_pend_sv", "pending_svcall", "pending_systick", "interrupts_updated",
)  # fmt: skip
_read_core = attrgetter(*_CORE_FIELDS)
_PC = 15
_WFE, _WFI = 0xBF20, 0xBF30
_MOST_INSTRUCTIONS, _MOST_VISITS = 4000, 24  # in the search for a lap

# In cycles. A look costs about as much as the least backoff; each failure doubles the backoff.
_LEAST_BACKOFF, _MOST_BACKOFF = 2_000, 256_000
_POLLING_GAP = 1_500  # reads that are closer than this belong to one wait

_LEAST_GAIN_NS = 20_000
_FURTHEST_NS = 60_000_000_000  # well short of the wrap of a 32-bit microsecond count
_TRUSTED_NS = 100_000_000
_MILLISECOND_NS = 1_000_000


@dataclass(frozen=True)
class _State:
    registers: bytes
    core: tuple[Any, ...]
    timer: Any
    sio: Any
    memory: bytes


class _Refusal:
    """Stands in for each of rp2040py's peripherals during a rehearsal."""

    def __getattr__(self, name: str) -> NoReturn:
        raise SideEffect


class Skipper:
    def __init__(self, processor: Processor, timer: Timer, sio: Sio, pads: Pads) -> None:
        # Set while the firmware is known to wait for nothing briefer than _TRUSTED_NS.
        self.trusted = False
        self._processor, self._timer, self._sio, self._pads = processor, timer, sio, pads
        self._mcu, self._core = processor.mcu, processor.core
        self._registers = memoryview(self._core.registers)
        self._memory = self._mcu.sram
        self._guarded = {
            address: block if isinstance(block, Block) else _Refusal()
            for address, block in self._mcu.peripherals.items()
        }
        processor.on_poll = self._polled
        self.reset()

    def reset(self) -> None:
        self._backoff = _LEAST_BACKOFF
        self._polling_since = self._last_poll = self._core.cycles
        self.next_look: int = self._core.cycles + _MOST_BACKOFF

    def look(self) -> None:
        processor, mcu, cycles = self._processor, self._mcu, self._core.cycles
        start, usb_memory = self._save(), bytes(mcu.usb_dpram)
        real = mcu.peripherals, mcu.usb_ctrl
        mcu.peripherals, mcu.usb_ctrl = self._guarded, _Refusal()
        gpio_reads, now = self._sio.gpio_reads, processor.now
        try:
            until = self._idle_until(start, now)
        except SideEffect:
            until = now
        finally:
            self._restore(start)
            mcu.peripherals, mcu.usb_ctrl = real
            mcu.usb_dpram[:] = usb_memory
            self._core.cycles, processor.frozen = cycles, None
        backoff = self._backoff
        self.reset()
        if until <= now:
            self._backoff = min(2 * backoff, _MOST_BACKOFF)
            return
        pins_matter = self._sio.gpio_reads != gpio_reads

        def world() -> tuple[int, ...]:
            return processor.interrupts(), processor.changes, pins_matter and self._pads.changes

        before = world()
        processor.rest(until, lambda: world() != before)

    def _polled(self) -> None:
        if self._processor.frozen is None:
            cycles = self._core.cycles
            if cycles - self._last_poll > _POLLING_GAP:
                self._polling_since, self._backoff = cycles, _LEAST_BACKOFF
            elif cycles - self._polling_since > self._backoff:
                self.next_look = cycles
                self._processor.end_batch()
            self._last_poll = cycles

    def _idle_until(self, start: _State, now: int) -> int:
        self._processor.frozen = now
        reads, divisions = self._timer.reads, self._sio.divisions
        found = self._find_lap()
        if found is None:
            return now
        if self._timer.reads == reads:
            return NEVER
        path, lap_cycles = found
        lap_ns = lap_cycles * self._processor.cycle_ns
        opcodes = {pc: self._mcu.read_uint16(pc & ~1) for pc in set(path)}
        limit, watched = now + _FURTHEST_NS, {}
        if _WFE not in opcodes.values() and _WFI not in opcodes.values():
            if self.trusted:
                limit = now + _TRUSTED_NS
            elif self._sio.divisions != divisions:
                return now
            else:
                watched = {pc: _mixed(op) for pc, op in opcodes.items() if _mixed(op)}
        # A loop that keeps putting its alarm off must get the chance to.
        alarm = min(self._timer.next_alarm, min(start.timer[1])) - round(3 * lap_ns)
        operands = self._rehearse(start, now, path, watched) if watched else []

        def idle_at(time: int) -> bool:
            try:
                return self._rehearse(start, time, path, watched) == operands
            except SideEffect:
                return False

        last = self._last_idle_time(idle_at, now, min(limit, alarm), alarm < limit, lap_ns)
        return now + round((last - now) // lap_ns * lap_ns)

    def _last_idle_time(
        self, idle_at: Callable[[int], bool], now: int, limit: int, alarmed: bool, lap_ns: float
    ) -> int:
        if limit < now + _LEAST_GAIN_NS:
            return now
        if alarmed:
            # Most waits end with the millisecond in which their alarm lies.
            guess = limit - (limit - self._timer.epoch) % _MILLISECOND_NS - 1
            if guess > now + _LEAST_GAIN_NS and idle_at(guess):
                return guess
        good, bad = now, now + _LEAST_GAIN_NS
        while idle_at(bad):
            if bad == limit:
                return limit
            good, bad = bad, min(limit, now + 16 * (bad - now))
        while good > now and bad - good > max(2 * lap_ns, 2000):
            middle = (good + bad) // 2
            good, bad = (middle, bad) if idle_at(middle) else (good, middle)
        return good

    def _find_lap(self) -> tuple[list[int], int] | None:
        """The addresses of two laps or more from here, and the cycles of one lap."""
        registers, core = self._registers, self._core
        step, anchor = core.execute_instruction, registers[_PC]
        path: list[int] = []
        visits: list[tuple[_State, int, int]] = []
        while len(path) < _MOST_INSTRUCTIONS and len(visits) < _MOST_VISITS and not core.waiting:
            path.append(registers[_PC])
            step()
            if registers[_PC] == anchor:
                state = self._save()
                for earlier, length, cycles in visits:
                    if earlier == state:
                        lap = len(path) - length
                        # Code that only leads into the loop must not be put off with it.
                        if path[lap:] != path[:-lap]:
                            return None
                        return path + path[-lap:] * (length < lap), core.cycles - cycles
                visits.append((state, len(path), core.cycles))
        return None

    def _rehearse(
        self, start: _State, time: int, path: list[int], watched: dict[int, tuple[int, ...]]
    ) -> list[int] | None:
        """The operands of the watched instructions at that time; None if the path is another."""
        self._restore(start)
        self._processor.frozen = time
        registers, step = self._registers, self._core.execute_instruction
        operands: list[int] = []
        for pc in path:
            if registers[_PC] != pc:
                return None
            if pc in watched:
                operands += (registers[number] for number in watched[pc])
            step()
        return None if self._core.waiting else operands

    def _save(self) -> _State:
        return _State(
            bytes(self._registers),
            _read_core(self._core),
            self._timer.save(),
            self._sio.save(),
            bytes(self._memory),
        )

    def _restore(self, state: _State) -> None:
        self._registers.cast("B")[:] = state.registers
        for name, value in zip(_CORE_FIELDS, state.core, strict=True):
            setattr(self._core, name, value)
        self._timer.restore(state.timer)
        self._sio.restore(state.sio)
        self._memory[:] = state.memory


def _mixed(opcode: int) -> tuple[int, ...]:
    """The registers that a Thumb instruction shifts, masks or multiplies."""
    first, second = opcode & 7, opcode >> 3 & 7
    if opcode >> 10 == 0b010000:  # all but ADC, SBC, RSB, CMP, CMN and MVN
        return () if opcode >> 6 & 15 in (5, 6, 9, 10, 11, 15) else (first, second)
    shifts = 0x0040 <= opcode < 0x1800  # a shift by nothing is a move
    return (second,) if shifts or opcode >> 8 in (0xB2, 0xBA) else ()  # extend, reverse
