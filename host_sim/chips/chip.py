"""One chip on a board: its logic, its power stage, and the back end where tests set the world."""

from collections.abc import Callable
from typing import Any

from ..power import readings
from ..power.flicker import HIGHEST_HZ, LOWEST_HZ, Flicker
from ..power.stage import PowerStage, Totals, Waveform
from ..values.errors import BoardError, SolverMissing
from ..values.schema import unknown
from ..wires.clock import NS
from ..wires.log import Violation
from .battery import BatteryWatch
from .families import family_of, make_stage
from .logic import Logic, Socket
from .modulation import Modulation
from .pull_ups import PullUpMeter
from .spec import ChipSpec

SpanWatcher = Callable[[int, int, Totals], None]
_SETTLING_NS = 50_000_000  # for a soft start to end, or the output capacitor to empty
_GLANCE_NS = 1_000_000

_FLICKER_UNITS = {"flicker_percent": "%", "flicker_frequency": "Hz"}
_FEWEST_CYCLES = 3  # in a window, for their rate to mean anything


class Chip:
    """What `bench[name]` gives. Every reading and setting is also an attribute.

    Readings cover the last tenth of the latest `run`. If time has passed in another way, they
    cover the last tenth of the time since the chip last changed or was read.
    """

    # No other attribute can be set, so `chip.vbat = 3` fails instead of silently doing nothing.
    __slots__ = (
        "_battery", "_clock", "_log", "_logic", "_modulation", "_pull_ups", "_stage", "_watchers",
        "_whole_run", "_window", "_window_end", "_window_start", "name",
    )  # fmt: skip

    def __init__(self, name: str, spec: ChipSpec, socket: Socket, every_cycle: bool) -> None:
        self.name = name
        self._clock = socket.clock
        self._log = socket.log
        self._stage: PowerStage[Any, Any] | None
        try:
            self._stage = make_stage(spec, socket.log, every_cycle=every_cycle)
        except SolverMissing:
            self._stage = None
        self._whole_run = Totals()
        self._window = Totals()
        self._window_start = 0
        self._window_end = 0  # a `run` holds the window open up to here
        self._watchers: list[SpanWatcher] = []
        self._logic: Logic[Any, Any] = family_of(spec).logic(spec, socket, self._on_drive)
        self._modulation = Modulation()
        self._battery = BatteryWatch(self._logic, self._stage)
        self._pull_ups = PullUpMeter(self._logic)
        self._logic.start()

    def __repr__(self) -> str:
        return f"<{self.part} {self.name!r}>"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        settings = self.settings
        if name in settings:
            return settings[name]
        if name in self.units:
            # Flicker may take a dimming period to be solved, which the other readings need not.
            return (self.readings() if name in _FLICKER_UNITS else self._meter_readings())[name]
        raise AttributeError(unknown("reading", name, [*settings, *self.units]))

    @property
    def spec(self) -> Any:
        return self._logic.spec

    @property
    def part(self) -> str:
        return str(self.spec.part)

    @property
    def state(self) -> str:
        """One of "on", "off" and "fault"; "unknown" until a capture has shown it."""
        self.sync()
        if not self._logic.known:
            return "unknown"
        return "fault" if self._stage and self._stage.faulted else self._logic.state

    @property
    def settings(self) -> dict[str, int | float | str]:
        """What the chip has understood from its pins."""
        return self._logic.settings

    @property
    def logic(self) -> Logic[Any, Any]:
        return self._logic

    @property
    def whole_run(self) -> Totals:
        """The totals since power-up."""
        self.sync()
        return self._whole_run

    @property
    def solved(self) -> bool:
        """False where the package was installed without the solver that this chip needs."""
        return self._stage is not None

    @property
    def units(self) -> dict[str, str]:
        """Reading -> its unit."""
        return {
            **readings.UNITS,
            "cycles_solved": "",
            **(self._stage.DETAILS if self._stage else {}),
            **self._battery.units,
            **_FLICKER_UNITS,
        }

    def readings(self) -> dict[str, float | None]:
        flicker = self.flicker
        return self._meter_readings() | {
            "flicker_percent": flicker.percent,
            "flicker_frequency": flicker.frequency,
        }

    @property
    def flicker(self) -> Flicker:
        """As the light is now: by the program's own changes, by PWM, or by very slow switching."""
        stage, window = self._measured()
        if found := self._modulation.flicker(self._clock.now):
            return found
        period = self._logic.dimming_period
        if period and period <= NS / LOWEST_HZ and (ahead := stage.look_ahead(round(period))):
            return Flicker.between(ahead.led_min, ahead.led_max, NS / period)
        hertz = window.cycles / window.seconds
        steady = (
            window.switching_seconds >= 0.999 * window.seconds and stage.settling_time is not None
        )
        if steady and window.cycles >= _FEWEST_CYCLES and hertz < HIGHEST_HZ:
            return Flicker.between(window.led_min, window.led_max, hertz)
        return Flicker()

    @property
    def flicker_class(self) -> str:
        """By IEEE 1789: "no observable effect", "low risk" or "high risk"."""
        return self.flicker.risk

    @property
    def warnings(self) -> list[Violation]:
        """About the run so far. Those about one moment are in the log."""
        return list(self._battery.warnings(self.whole_run))

    @property
    def losses(self) -> dict[str, float]:
        """Watts by part, which add up to `input_power - led_power`."""
        stage, window = self._measured()
        return stage.losses(window)

    @property
    def reading_span(self) -> tuple[float, float]:
        """The seconds from which, and to which, the readings are means."""
        self.sync()
        return max(0.0, self._clock.seconds - self._window.seconds), self._clock.seconds

    @property
    def final_current(self) -> float:
        """The LED current that is left once the last change has taken effect, solved on a copy."""
        stage = self._measured()[0].copy()
        stage.advance(stage.time + _SETTLING_NS)
        last = stage.advance(stage.time + round(self._logic.dimming_period or _GLANCE_NS))
        return last.led_charge / last.seconds

    def set(self, **values: Any) -> None:
        """Change the world: `set(vbat=3.0)`, `set(ambient="85 C")`, or any other board-file key."""
        spec = self.spec.updated(values)
        old = {setting.name: setting.value for setting in self.spec.settings()}
        changed = [f"{s.name} = {s.text}" for s in spec.settings() if s.value != old[s.name]]
        self.sync()
        if changed:
            self._log.note(", ".join(changed))
        if self._stage:
            self._stage.set_spec(spec)
        self._logic.spec = spec
        self._logic.supply_changed()
        self._battery.load_changed()

    def fault(self, fault: str) -> None:
        """Break the circuit, as with "open-led", or mend it with "none"."""
        if fault not in (choices := (*self.spec.FAULTS, "none")):
            raise BoardError(unknown(f"{self.part} fault", fault, choices))
        self.sync()
        self._log.note("repaired" if fault == "none" else f"fault: {fault}")
        if self._stage:
            self._stage.set_fault(fault)
        self._battery.load_changed()

    def preview(self, cycles: int) -> Waveform | None:
        """The next switching cycles in close-up. The chip itself does not move on."""
        self.sync()
        return self._stage.preview(cycles) if self._stage else None

    def watch(self, watcher: SpanWatcher) -> None:
        """Call `watcher(start_ns, end_ns, totals)` for each span solved; `sync` ends a span."""
        self._watchers.append(watcher)

    def sync(self) -> None:
        """Bring the power stage up to the clock."""
        stage, now = self._stage, self._clock.now
        if stage is None or stage.time >= now:
            return
        # A few pin writes after a window stretch it, rather than replace it by a sliver.
        stretch = (self._window_end - self._window_start) // 1000
        if now > self._window_end + stretch and stage.time >= self._window_end:
            self.plan_window(stage.time, now)
        if stage.time < self._window_start:
            # Until the window opens, the latest span stands in for it.
            self._window = self._solve(stage, min(self._window_start, now))
        if stage.time < now:
            if stage.time == self._window_start:
                self._window = Totals()
            self._window.add(self._solve(stage, now))

    def plan_window(self, start: int, end: int) -> None:
        """Take the next readings over the last tenth of a span, in whole dimming periods."""
        solved_to = self._stage.time if self._stage else 0
        length = float(max(1, (end - start) // 10))
        if period := self._logic.dimming_period:
            whole = max(1, int(length / period + 1e-6)) * period
            length = whole if end - round(whole) >= solved_to else length
        self._window_start, self._window_end = max(solved_to, end - round(length)), end

    def _meter_readings(self) -> dict[str, float | None]:
        stage, window = self._measured()
        return {
            **readings.read(window, stage),
            "cycles_solved": self._whole_run.cycles_solved,
            **self._battery.readings(self._whole_run),
        }

    def _measured(self) -> tuple[PowerStage[Any, Any], Totals]:
        stage = self._stage
        if stage is None:
            raise SolverMissing
        self.sync()
        window, period = self._window, self._logic.dimming_period
        # Part of a dimming period would read as dark or as fully lit, by its phase.
        if period and window.seconds * NS < period - 1:
            window = stage.look_ahead(round(period)) or window
        # Where no time has passed yet, the first instant is read.
        return stage, window if window.seconds else make_stage(self.spec).advance(1)

    def _solve(self, stage: PowerStage[Any, Any], until: int) -> Totals:
        start = stage.time
        totals = stage.advance(until)
        self._pull_ups.add_to(totals, start, until)
        self._modulation.see(totals)
        self._whole_run.add(totals)
        for watcher in self._watchers:
            watcher(start, until, totals)
        return totals

    def _on_drive(self, drive: Any) -> None:
        if self._stage:
            self.sync()
            self._stage.set_drive(drive)
            self._modulation.changed(self._clock.now, drive)
            self._battery.load_changed()
