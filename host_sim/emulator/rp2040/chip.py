"""The RP2040 put together: its blocks, its resets and sleeps, and what stops it for good."""

import operator
from array import array
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.peripherals.vreg_and_chip_reset import HAD_RUN

from ...board import Board
from ...circuit.circuit import Circuit
from ...mcu.hazards import warn_of_watchdog
from ...mcu.pad import convert
from ...wires.clock import NS
from ...wires.signals import LOGIC_VOLTS
from ..drive import write_drive
from ..image import FLASH_START, Image
from ..machine import Crash
from .clocks import Clocks, Oscillator
from .hazards import Hazards
from .i2c import I2cController
from .idle import Skipper
from .pads import I2C, SPI, IoBank, PadBank, Pads
from .pio import PioClock, PioRegisters
from .processor import NEVER, Processor
from .pwm import PwmBlock
from .rtc import Rtc
from .sio import Sio
from .spi import SpiWires
from .system import Resets, SystemControl, Watched
from .tap import PROBE, Tap
from .timer import Timer, Watchdog
from .usb import Terminal

_FIRST_ADC_GPIO, _THERMOMETER = 26, 4
_THERMOMETER_VOLTS = 0.706  # at 27 C
_TIMER_INTERRUPTS = 0xF
_FORCE_OFF, _SECOND_CORE = 0x4, 1 << 16
_BACK_ONE = 0xE7FD  # a branch to the instruction before
# rp2040py only logs what a real core faults on.
_FAULTS = {
    "read from address": "a read of a word that is not aligned",
    "Read from invalid memory": "a read where there is no memory",
    "Write to undefined address": "a write where there is no memory",
    "Warning: Instruction at": "an undefined instruction",
}


_LAST_LINE_NS = 500_000
_PROBE_NS = 5 * NS  # CircuitPython needs up to 2.3 s to reach its program


def build(circuit: Circuit, image: Image, uptime_ns: int, skip_idle: bool) -> "Rp2040":
    chip = Rp2040(circuit, image, uptime_ns, skip_idle)
    chip.listen(_find_tap(image, circuit.board.platform) if image.runtime else [])
    return chip


@cache
def _find_tap(image: Image, platform: str) -> list[int]:
    """Boots the image once on a bare board, with a program that only prints."""
    circuit = Circuit(Board(platform, {}))
    chip = Rp2040(circuit, image, 0, True)
    write_drive(chip.flash, image, {circuit.board.target.entry_point: PROBE})
    chip.tap.search(chip.pause)
    chip.trust_waits(True)
    with suppress(Crash):
        chip.run_until(_PROBE_NS)
        chip.tap.search(lambda: None)
        chip.run_until(circuit.clock.now + _LAST_LINE_NS)
    return chip.tap.found()


class Rp2040:
    """A `Machine`."""

    def __init__(self, circuit: Circuit, image: Image, uptime_ns: int, skip_idle: bool) -> None:
        self.on_output: Callable[[bytes], None] = lambda data: None
        self.on_reset: Callable[[], None] = lambda: None
        self._circuit, self._image = circuit, image
        self._cpu = cpu = Processor(circuit.clock)
        self._mcu = mcu = cpu.mcu
        self._next: Callable[[], None] | None = None  # to be done between two instructions
        self._paused = self._clock_stopped = self._port_only = False
        mcu.logger, mcu.on_break = _Logger(self._logged), self._broke
        mcu.core.bl_taken = operator.is_  # the quickest way to do nothing with two arguments
        mcu.bootrom[: len(BOOTROM_B1)] = array("I", BOOTROM_B1)
        mcu.flash[: len(image.flash)] = image.flash
        self.tap = Tap(cpu)
        self._build()
        self._skipper = Skipper(cpu, self._timer, self._sio, self._pads) if skip_idle else None
        with circuit.booting():
            self._pads.reset()
        self._hazards.forget()
        self._restart()
        self._timer.epoch -= uptime_ns

    @property
    def flash(self) -> memoryview:
        return memoryview(self._mcu.flash)

    def listen(self, functions: list[int]) -> None:
        """To the interpreter's output functions; without them, to the USB port."""
        self._port_only = not functions
        if self._port_only:
            self._terminal.on_output = self._output
            self._terminal.controller.plug()
        else:
            self.tap.listen(functions, self._output)

    def run_until(self, time: int) -> None:
        cpu, core, skipper = self._cpu, self._cpu.core, self._skipper
        self._paused = False
        while not self._paused:
            if not cpu.ahead:
                if self._next:
                    action, self._next = self._next, None
                    action()
                elif core.waiting:
                    self._sleep()
                elif skipper and core.cycles >= skipper.next_look and not cpu.resting:
                    skipper.look()
            if cpu.clock.now >= time:
                return
            cpu.proceed(time, skipper.next_look - core.cycles if skipper else NEVER)
            if self._clock_stopped and not cpu.resting:
                self._clock_stopped = False
                self._retime()

    def trust_waits(self, trusted: bool) -> None:
        if self._skipper:
            # Through the USB port, the line that tells of a program's start can be lost.
            self._skipper.trusted = trusted and not self._port_only

    def pause(self) -> None:
        """Make `run_until` return early."""
        self._paused = True
        self._cpu.end_batch()

    def halt(self) -> None:
        self._cpu.core.waiting = False
        self._cpu.rest(NEVER, bool)

    def reset(self) -> None:
        self._soon(self._pin_reset)

    def type(self, keys: bytes) -> None:
        self._terminal.type(keys)

    def _output(self, data: bytes) -> None:
        self.on_output(data)

    def _build(self) -> None:
        cpu, mcu = self._cpu, self._mcu
        self._pads = pads = Pads(cpu, self._circuit)
        self._io = IoBank(cpu, pads)
        self._timer = Timer(cpu)
        self._watchdog = Watchdog(cpu, lambda: self._soon(self._watchdog_reset))
        self._clocks = clocks = Clocks(cpu, self._retime)
        self._pwm = PwmBlock(cpu, pads, self._refuse)
        self._pio = PioClock(cpu)
        self._terminal = Terminal(cpu)
        self._hazards = Hazards(cpu, self._circuit, pads, self._pwm)
        rtc = Rtc(cpu)
        self._sio = mcu.sio = Sio(cpu, pads, partial(self._refuse, "the second core"))
        mcu.ppb = SystemControl(cpu, lambda: self._soon(self._restart))
        mcu.usb_ctrl = self._terminal.controller
        pio = [PioRegisters(cpu, self._pio, number) for number in (0, 1)]
        i2c = [I2cController(cpu, pads, number, self._hazards.unanswered) for number in (0, 1)]
        spi = [SpiWires(cpu, pads, number) for number in (0, 1)]
        pads.sources[I2C] = lambda gpio: i2c[gpio // 2 % 2].signal(gpio)
        pads.sources[SPI] = lambda gpio: spi[gpio // 8 % 2].signal(gpio)
        pads.before_input = self._pio.catch_up
        mcu.adc.on_adc_read = self._sample
        if self._image.runtime is None:  # the SDK's printf goes to the first UART
            mcu.uart[0].on_byte = lambda byte: self.on_output(bytes([byte]))
        self._resettable = {
            0: mcu.adc, 2: mcu.dma, 3: i2c[0], 4: i2c[1], 5: pads, 10: pio[0], 11: pio[1],
            12: clocks.pll_sys, 13: clocks.pll_usb, 14: self._pwm, 15: rtc, 16: spi[0], 17: spi[1],
            22: mcu.uart[0], 23: mcu.uart[1],
        }  # fmt: skip
        self._resets = Resets(cpu, self._resettable)
        dormant = partial(self._soon, self._go_dormant)
        mcu.peripherals |= {  # by address, less its last three digits
            0x40008: clocks,
            0x4000C: self._resets,
            0x40010: Watched(cpu, mcu.psm, self._wrote_to_power),
            0x40014: self._io,
            0x4001C: PadBank(cpu, pads),
            0x40024: Oscillator(cpu, dormant, status=0x04, dormant=0x08),
            0x40028: clocks.pll_sys,
            0x4002C: clocks.pll_usb,
            0x40044: i2c[0],
            0x40048: i2c[1],
            0x40050: self._pwm,
            0x40054: self._timer,
            0x40058: self._watchdog,
            0x4005C: rtc,
            0x40060: Oscillator(cpu, dormant, status=0x18, dormant=0x0C, random_bit=0x1C),
            0x40064: Watched(cpu, mcu.vreg_and_chip_reset),
            0x50000: Watched(cpu, mcu.dma, lambda *_: self._pwm.plan_wraps()),
            0x50110: self._terminal.controller,
            0x50200: pio[0],
            0x50300: pio[1],
        }

    def _soon(self, action: Callable[[], None]) -> None:
        self._cpu.sync()
        self._next = self._next or action

    def _restart(self) -> None:
        cpu, mcu = self._cpu, self._mcu
        with self._hazards.reset(), self._circuit.wiring.together():
            self._pads.reset()
        mcu.reset(preserve_flash=True)
        for block in (
            *self._resettable.values(), self._resets, self._io, self._clocks, self._timer,
            self._terminal,
        ):  # fmt: skip
            block.reset()
        # The ROM's part, which is to check the first 256 bytes and run them, is left out.
        mcu.core.pc = FLASH_START
        self._clock_stopped = False
        cpu.wake()
        self._retime()
        if self._skipper:
            self._skipper.reset()
        self.on_reset()

    def _pin_reset(self) -> None:
        self._circuit.log.note("firmware", "reset by the RUN pin")
        self._watchdog.reset()
        self._mcu.vreg_and_chip_reset.record_reset_cause(HAD_RUN)
        self._restart()

    def _watchdog_reset(self) -> None:
        log = self._circuit.log
        if self._watchdog.vectored:
            self._refuse("the USB bootloader")
            return
        if self._watchdog.starved:
            warn_of_watchdog(self._circuit, self._watchdog.timeout_ns)
        log.note("firmware", "reset by the watchdog" if self._watchdog.starved else "hard reset")
        self._restart()

    def _retime(self) -> None:
        hertz, mcu = self._clocks.system_hz, self._mcu
        if hertz != self._cpu.hertz:
            self._hazards.clock_changed()
        self._cpu.set_hertz(hertz)
        self._pio.retime()
        self._pwm.set_hertz(0 if self._clock_stopped else hertz)
        mcu.clk_sys = mcu.ppb.systick_timer.frequency = hertz
        mcu.clk_peri = self._clocks.peripheral_hz

    def _sleep(self) -> None:
        # rp2040py would take an interrupt that is masked; a real core only wakes.
        self._cpu.core.waiting = False
        deep = self._mcu.ppb.sleeps_deeply
        unheard = _TIMER_INTERRUPTS if deep and not self._clocks.timer_runs_in_sleep else 0
        self._cpu.rest(NEVER, lambda: self._cpu.interrupts() & ~unheard)
        if deep and not self._clocks.pwm_runs_in_sleep:
            self._stop_clock()

    def _stop_clock(self) -> None:
        self._clock_stopped = True
        with self._hazards.sleep():
            self._retime()

    def _go_dormant(self) -> None:
        since = self._cpu.now

        def woken() -> bool:
            if wake := self._io.wakes_from_dormant():
                self._timer.start(self._cpu.now - since)
            return wake

        self._timer.stop()
        self._cpu.rest(NEVER, woken)
        self._stop_clock()

    def _sample(self, channel: int) -> None:
        self._cpu.sync()
        adc, net = self._mcu.adc, self._pads.nets.get(_FIRST_ADC_GPIO + channel)
        volts = _THERMOMETER_VOLTS if channel == _THERMOMETER else net.volts if net else None
        adc.current_channel, adc.channel_values[0] = 0, convert(volts, LOGIC_VOLTS)
        adc.sample_alarm.schedule(adc.sample_time * 1000)

    def _wrote_to_power(self, offset: int, value: int) -> None:
        if offset == _FORCE_OFF and value & _SECOND_CORE:
            self._sio.greeted = not self._mcu.psm.read_uint32(_FORCE_OFF) & _SECOND_CORE

    def _logged(self, message: str) -> None:
        for start, cause in _FAULTS.items():
            if message.startswith(start):
                self._fault(cause)

    def _broke(self, code: int) -> None:
        """The SDK's `exit` is a breakpoint in a loop, with the status still in r0."""
        core = self._cpu.core
        if self._mcu.read_uint16(core.pc & ~1) == _BACK_ONE and core.registers[0] == 0:
            self._soon(self._exit)
        else:
            self._fault("a breakpoint or a trap, which is how the SDK's panic and assert end")

    def _exit(self) -> None:
        self._circuit.log.note("firmware", "ended")
        self.halt()

    def _fault(self, cause: str) -> None:
        address = self._cpu.core.pc - 2 & ~1
        self._crash(f"Hard fault at 0x{address:08X}: {cause}.")

    def _refuse(self, what: str) -> None:
        self._crash(f"The firmware uses {what}, which the emulator does not have.")

    def _crash(self, message: str) -> None:
        def stop() -> None:
            self.halt()
            raise Crash(message)

        self._soon(stop)


class _Logger:
    def __init__(self, on_warning: Callable[[str], None]) -> None:
        self._on_warning = on_warning

    def warning(self, component: str, message: str) -> None:
        self._on_warning(message)

    error = warning

    def debug(self, component: str, message: str) -> None:
        pass

    info = debug
