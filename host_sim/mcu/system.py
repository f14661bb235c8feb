"""The MCU's system controller: resets, boot, sleep, the CPU's clock and the watchdog."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Protocol

from ..wires.clock import to_ns
from ..wires.nets import Net
from ..wires.signals import LOGIC_VOLTS
from . import hazards
from .boot_loop import BootLoop
from .calendar import YEAR_2000, YEAR_2021, YEAR_2025, Calendar
from .core import FOR_EVER, Core, NeverEnds
from .countdown import Countdown
from .pad import SOURCE, Pad
from .pwm import Channel, Counter, counters, pwm_clock
from .restart import Restart
from .wake import Wake
from .watchdog import Watchdog


class Pausable(Protocol):
    def pause(self) -> None: ...
    def resume(self) -> None: ...


class SystemController:
    """`forget` clears the runtime's state at a restart, and `booted` is called as it comes up."""

    def __init__(
        self, core: Core, forget: Callable[[Restart], None], booted: Callable[[], None]
    ) -> None:
        self._core, self._forget, self._booted = core, forget, booted
        self._target = target = core.circuit.board.target
        self._wiring, self._log = core.circuit.wiring, core.circuit.log
        self._on_esp32 = target.mcu.port == "esp32"
        self.hazards = hazards.PinHazards(core.circuit, self._is_frozen)
        self.watchdog = Watchdog(core.clock)
        self._boot_loop = BootLoop(core.circuit)
        on_pico = target.runtime == "micropython" and target.mcu.port == "rp2"
        year = YEAR_2025 if target.runtime == "blinka" else YEAR_2021 if on_pico else YEAR_2000
        self.calendar = Calendar(core.clock, year, core.uptime)
        fastest = target.runtime == "circuitpython" and self._on_esp32
        self.usual_hz = self.cpu_hz = (
            max(target.mcu.cpu_speeds_mhz) * 1_000_000 if fastest else target.mcu.cpu_hz
        )
        self.peripherals_at_cpu_hz = False  # or an RP2040's SPI runs from the USB clock
        self.counters: list[Counter] = []  # those that exist while no pin shows them
        self.deep_sleep_hold = False  # held pads that lose their power are held all the same
        self.last_restart: Restart | None = None
        self.last_reset: Restart | None = None  # the latest that reset the chip itself
        self.woken_by: object = None
        self.program_ended = False  # and no other has started
        self._down = False
        self._wake: Wake | None = None
        self._boot = Countdown(core.clock, self._start_runtime)
        self._pause = Countdown(core.clock, self._come_up)
        self._light_sleep = ExitStack()  # what undoes it

    def power_up(self) -> None:
        """Time starts at the program's first line, so the boot before it is told, not run."""
        with self._core.circuit.booting():
            self._wiring.for_each(self._pull_new_net)

    def pads(self) -> list[Pad]:
        """Every pad that has been used, or has something on it."""
        numbers = (net.name.removeprefix("GPIO") for net in self._wiring)
        for gpio in [int(number) for number in numbers if number.isdecimal()]:
            self._core.pad(gpio)
        return list(self._core.pads.values())

    def request(self, restart: Restart) -> None:
        """Restart from anywhere, an alarm included. Without a program, no time passes."""
        if self._core.on_restart:
            self._core.on_restart(restart)
        else:
            self.go_down(restart, boots=restart.kind != "soft")

    def call(self, restart: Restart) -> None:
        """Restart from a platform call, which returns, after the boot, only to a test."""
        if restart.catchable and self._core.on_restart and not self._core.paused:
            raise restart
        self.request(restart)
        self.wait_for_boot()

    def start_watchdog(self, timeout_ns: int) -> None:
        def bite() -> None:
            hazards.warn_of_watchdog(self._core.circuit, timeout_ns)
            self.request(Restart("hard", "watchdog"))

        self.watchdog.start(timeout_ns, bite)

    def go_down(self, restart: Restart, *, boots: bool = True) -> None:
        """Do to the hardware what a restart does at once, and set the boot going."""
        self._log.note("firmware", str(restart))
        if self._down and restart.kind != "hard":
            return  # nothing is running that could be reloaded or killed
        if restart.cause in ("software", "watchdog") and restart.kind != "deep-sleep":
            self._boot_loop.restarted()
        self._boot.stop()
        self._pause.stop()
        if self._wake:
            self._wake.cancel()
        self.last_restart, self._wake = restart, restart.wake
        self.program_ended = not restart.reruns
        event = {"deep-sleep": hazards.DEEP_SLEEP, "kill": hazards.KILL}.get(restart.kind)
        with self._at_once(event or hazards.RESET):
            self._light_sleep.close()
            self._forget(restart)
            if restart.wake:
                self._power_down()
            elif restart.is_hard:
                self._reset(restart)
        self._down = boots and restart.reruns
        if restart.wake:
            self._check_wake(restart.wake)
            restart.wake.arm(self._core.clock, lambda: self._end_deep_sleep(restart))
        elif self._down and restart.kind == "soft":
            self._pause.start(to_ns(self._target.reload_seconds))

    def wait_for_boot(self) -> None:
        self._light_sleep.close()  # in which the last run may have ended
        self._pass_time(lambda: not self._down)
        self.program_ended = False

    def exit(self, release: Callable[[], None]) -> None:
        """The program has ended, and `release` does to the pins what the runtime then does."""
        with self._at_once(hazards.EXIT):
            release()

    def light_sleep(
        self,
        name: str,
        wake: Wake,
        *,
        stops: Sequence[Pausable] = (),
        stops_pwm: bool = True,
        floats_pins: bool = False,
        interrupts_wake: bool = False,
    ) -> None:
        """`name` is the call, for messages. Handlers that fall due wait until it is over."""
        core, undo = self._core, self._light_sleep
        self._check_wake(wake)
        with self._at_once(hazards.light_sleep(name)):
            for counter in counters(core.pads) if stops_pwm else ():
                if counter.running and not counter.own_oscillator:
                    counter.stop(at_once=True)
                    undo.callback(counter.start)
            for pad in self.pads() if floats_pins else ():
                awake = isinstance(pad.owner, Channel) and pad.owner.counter.own_oscillator
                if not (pad.held or awake or pad in wake.pads):
                    pad.isolate()
                    undo.callback(pad.release)
        for counting in stops:
            counting.pause()
            undo.callback(counting.resume)
        wake.arm(core.clock)
        undo.callback(wake.cancel)
        if interrupts_wake:
            core.wait_for_interrupt(FOR_EVER if wake.time is None else wake.time)
        else:
            self._pass_time(lambda: wake.reason is not None)
        self.woken_by = wake.reason
        with self._wiring.together():
            undo.close()

    def set_cpu_hz(self, hertz: int, cause: str) -> None:
        """PWM that counts the CPU's clock, or one made from it, changes its frequency too."""
        mcu = self._core.mcu
        ratio = pwm_clock(mcu, hertz) / pwm_clock(mcu, self.cpu_hz)
        self.cpu_hz, self.peripherals_at_cpu_hz = hertz, False
        for counter in dict.fromkeys((*self.counters, *counters(self._core.pads))):
            if ratio != 1 and not counter.own_oscillator:
                counter.set_frequency(counter.frequency * ratio)
                counter.refresh()
                remedy = "Change the CPU's clock first, or set the light's frequency again."
                self.hazards.retuned(counter, cause, remedy)

    @contextmanager
    def _at_once(self, event: hazards.Disturbance) -> Iterator[None]:
        with self.hazards.watching(event), self._wiring.together():
            yield

    def _is_frozen(self, gpio: int) -> bool:
        pad = self._core.pads.get(gpio)
        if pad is None or not pad.net.driven or not isinstance(pad.owner, Channel):
            return False
        return 0 < pad.owner.shown < 1 and (pad.owner.counter.frozen or pad.held)

    def _pass_time(self, done: Callable[[], bool]) -> None:
        core = self._core
        while not done():
            if core.clock.due >= FOR_EVER:
                raise NeverEnds("this sleep would never end: nothing is left that could end it")
            if core.paused:
                core.paused(core.clock.due)
            else:
                core.clock.advance_to(core.clock.due)

    def _check_wake(self, wake: Wake) -> None:
        if not wake.possible:
            self._log.note("firmware", "only a reset can end this sleep")

    def _pull_new_net(self, net: Net) -> None:
        number = net.name.removeprefix("GPIO")
        if number.isdecimal():
            gpio, mcu = int(number), self._core.mcu
            net.pull(SOURCE, self._target.idle_pull(gpio), mcu.pull_ohms[1])
            if gpio in mcu.fitted_pull_ups:
                net.pull("the MCU's board", LOGIC_VOLTS, mcu.fitted_pull_ups[gpio])

    def _power_down(self) -> None:
        """Deep sleep. An RP2040 only stops its clocks; most of an ESP32's pads lose their power."""
        core = self._core
        self.watchdog.stop()
        if not self._on_esp32:
            return
        for pad in self.pads():
            keeps_power = pad.gpio in core.mcu.always_on
            if pad.held and not (keeps_power or self.deep_sleep_hold):
                pad.release()
            pad.as_input()
            if not keeps_power:
                pad.pull(None)

    def _end_deep_sleep(self, restart: Restart) -> None:
        self._log.note("firmware", "wakes from deep sleep")
        with self._at_once(hazards.WAKE_UP):
            self._reset(restart)

    def _reset(self, restart: Restart) -> None:
        core, mcu = self._core, self._core.mcu
        self.watchdog.stop()
        self.last_reset = restart
        self.woken_by = restart.wake and restart.wake.reason
        core.restart_uptime()
        if mcu.port == "rp2" or (self._on_esp32 and restart.cause == "pin"):
            self.calendar.reset()
        # Software and the watchdog reset only an ESP32's CPU: its outputs and its PWM run on.
        if not (self._on_esp32 and restart.kind == "hard" and restart.cause != "pin"):
            for pad in self.pads():
                if restart.cause == "pin":
                    pad.release()
                pad.reset(mcu.reset_pull(pad.gpio), mcu.pull_ohms[1])
            self.deep_sleep_hold &= restart.cause != "pin"
        self.set_cpu_hz(self.usual_hz, "The reset")
        self._boot.start(to_ns(self._target.boot_seconds - self._target.safe_mode_seconds))

    def _start_runtime(self) -> None:
        with self._at_once(hazards.START):
            self._booted()
        last = self.last_reset
        unattended = last and (last.cause == "watchdog" or last.wake and self._on_esp32)
        self._pause.start(0 if unattended else to_ns(self._target.safe_mode_seconds))

    def _come_up(self) -> None:
        self._down = False
