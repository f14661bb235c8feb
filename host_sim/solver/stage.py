"""A power stage on the C solver. A chip supplies the circuit, the control law and the limits."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, Protocol, Self, TypeVar

from .. import rules
from ..power.components import FUSE_BLOWS_AT, Battery
from ..power.led import LedString
from ..power.ratings import Rating, Stress
from ..power.stage import DriveT, PowerStage, Totals, Waveform
from ..power.thermal import Die
from ..values.quantities import format_quantity
from ..wires.clock import NS
from ..wires.log import ChipLog
from ..wires.signals import Pwm
from .native import make_converter
from .preview import record
from .records import WORK_PER_CALL, Clocked, Gate, Hysteretic, Limits, Parts, Span, State, Stop
from .sag import terminal_volts
from .watch import Watch

_CALLS_PER_APPROACH = 50  # ten million cycles


class BoostSpec(Protocol):
    """What this stage reads from a chip's spec."""

    @property
    def leds(self) -> LedString: ...

    @property
    def battery(self) -> Battery: ...

    @property
    def fuse(self) -> float | None: ...

    def ratings(self, fault: str = "none") -> list[Rating]: ...

    def updated(self, values: Mapping[str, Any]) -> Self: ...


SpecT = TypeVar("SpecT", bound=BoostSpec)


class BoostStage(PowerStage[SpecT, DriveT]):
    """After changing anything that the abstract methods read, a subclass calls `_apply`.

    `spec` and `_fault` are the circuit as it now conducts: an open string is not counted in it.
    """

    def __init__(self, spec: SpecT, log: ChipLog, every_cycle: bool, drive: DriveT) -> None:
        super().__init__(spec, log, every_cycle)
        self._drive = drive
        self._fitted = spec
        self._fault = self._injected = "none"
        self._reported: set[str] = set()  # rules, since the last change from outside
        self._fuse_blown = False
        self._unloaded = self._parts()  # with the supply at its voltage under no load
        self._given = (self._unloaded, self._law())
        self._gating: tuple[int | Pwm, bool] | None = None
        self._bounds = Limits()
        self._converter = make_converter(*self._given, may_skip=not every_cycle)
        self._die = self._idle_die()
        self._world_changed()

    @abstractmethod
    def _parts(self) -> Parts: ...

    @abstractmethod
    def _law(self) -> Hysteretic | Clocked: ...

    @abstractmethod
    def _gate(self) -> tuple[int | Pwm, bool]:
        """When the converter runs, and whether the string is connected at other times too."""

    @abstractmethod
    def _limits(self) -> Limits: ...

    @abstractmethod
    def _passed(self, stop: Stop, time: int) -> None:
        """Act on a limit, so that `_limits` no longer gives it."""

    @abstractmethod
    def _idle_die(self) -> Die:
        """The die after a long time switched off."""

    @abstractmethod
    def _account(self, span: Span, totals: Totals, start: float) -> None:
        """Add the chip's own share to the totals of a span, and warm the die."""

    def _stress(self, stress: Stress, totals: Totals) -> float:
        """The mean over a span, for a stress that the C solver does not watch itself."""
        if stress == "inductor_rms":
            return math.sqrt(max(0.0, totals.sums["square"]) / totals.seconds)
        return totals.sums.get(stress, 0.0) / totals.seconds

    @property
    def _parts_follow_drive(self) -> bool:
        return False

    @property
    def _own_current(self) -> float:
        """What the chip itself takes from the LEDs' supply."""
        return 0.0

    def _to_timer(self, now: float) -> float:
        """Seconds until `_timer_ends` is due."""
        return math.inf

    def _timer_ends(self, time: int) -> None: ...

    @property
    def die_temperature(self) -> float:
        return self._die.temperature

    @property
    def supply_volts(self) -> float:
        return self._unloaded.v_supply if self._fuse_blown else self._given[0].v_supply

    @property
    def settling_time(self) -> float | None:
        return None if self.faulted else self._converter.settling_time()

    def set_drive(self, drive: DriveT) -> None:
        if drive != self._drive:
            self._drive = drive
            self._reported.clear()
            self._apply(self.time, parts=self._parts_follow_drive)

    def set_spec(self, spec: SpecT) -> None:
        self._fitted = spec
        self._rewire()

    def set_fault(self, fault: str) -> None:
        self._injected = fault
        self._rewire()

    def advance(self, until: int) -> Totals:
        return self._advance(until, math.inf)

    def approach(self, until: int) -> Totals:
        return self._advance(until, _CALLS_PER_APPROACH)

    def look_ahead(self, duration: int) -> Totals | None:
        if not isinstance(self._gate()[0], Pwm):
            return None
        return self.copy().advance(self.time + duration)

    def _not_copied(self) -> dict[int, object]:
        return super()._not_copied() | {
            id(self._converter): self._converter.copy(may_skip=not self.every_cycle),
            id(self._fitted): self._fitted,
        }

    def preview(self, cycles: int) -> Waveform | None:
        signal, _ = self._gate()
        if not signal:
            return None
        wait = 0.0
        if isinstance(signal, Pwm):
            # The middle of the next pulse shows the cycles that light the LEDs.
            wait = (signal.duty / 2 - signal.phase_at(self.time)) % 1 / signal.frequency
        return record(self._converter, wait, cycles)

    @property
    def _state(self) -> State:
        return State._make(self._converter.state())

    def _advance(self, until: int, calls: float) -> Totals:
        start, end = self.time, until / NS
        left = (until - start) / NS
        totals: Totals | None = None
        try:
            while left > 0 and calls > 0:
                timer = self._to_timer(end - left)
                asked = min(left, timer)
                stop, unsolved, sums = self._converter.run(asked, WORK_PER_CALL)
                part = self._totals(Span._make(sums), end - left)
                left = left - asked + unsolved
                calls -= stop == Stop.PAUSED
                if totals is None:
                    totals = part
                else:
                    totals.add(part)
                if stop > Stop.PAUSED or (stop == Stop.FINISHED and asked == timer):
                    self._interrupted(Stop(stop), until - round(left * NS))
        except BaseException:
            # After Ctrl-C the run can go on from here, once the gate is in step with the clock.
            self.time, self._gating = until - round(left * NS), None
            self._apply(self.time, parts=False)
            raise
        self.time = until - round(left * NS)
        totals = totals or Totals()
        totals.seconds = (self.time - start) / NS
        return totals

    def _totals(self, span: Span, start: float) -> Totals:
        totals = Totals(
            span.seconds,
            span.led_charge,
            span.v_out_integral,
            span.supply_charge,
            span.supply_charge * self._given[0].v_supply,
            span.led_energy,
            span.cycles,
            span.cycles_solved,
            span.active_seconds,
            span.led_min,
            span.led_max,
            span.v_out_min,
            span.v_out_max,
            span.inductor_peak,
        )
        if not span.seconds:
            return totals
        totals.lost = {
            "inductor": span.winding_loss,
            "core": span.core_loss,
            "sense": span.sense_loss,
            "switch": span.switch_loss,
            "switching": span.node_loss + span.overlap_loss + span.recovery_loss,
            "diode": span.diode_loss,
            "capacitor": span.esr_loss,
            "clamp": span.clamp_loss,
            "shunt": span.shunt_loss,
            "return": span.return_loss,
        }
        self._account(span, totals, start)
        if self._watch.has_means:
            self._watch_means(span, totals, start)
        return totals

    def _watch_means(self, span: Span, totals: Totals, start: float) -> None:
        totals.sums["square"] = span.winding_loss / self._given[0].r_winding
        totals.sums["diode_current"] = span.load_charge
        totals.sums["clamp_power"] = span.clamp_loss
        if r_return := self._given[0].r_return:
            totals.sums["ballast_power"] = (
                span.return_loss / r_return * self.spec.leds.ballast_watts(1)
            )
        for rating, value, seconds in self._watch.means(totals, start, self._stress):
            self._violation(rating.rule, rating.complaint(value), round(seconds * NS))

    def _interrupted(self, stop: Stop, time: int) -> None:
        if stop == Stop.FINISHED:
            self._timer_ends(time)
        elif rating := self._watch.cause(stop, self._bounds):
            state = self._state
            value = {
                Stop.INDUCTOR_CURRENT: state.inductor_alarm,
                Stop.STRING_CURRENT: state.string_alarm,
            }.get(stop)
            self._violation(rating.rule, rating.complaint(value), time)
        else:
            self._passed(stop, time)
        self._apply(time, parts=False)

    def _rewire(self) -> None:
        self.spec, self._fault = self._fitted, self._injected
        if self._injected == "one-string-open":
            strings = self._fitted.leds.parallel
            self._fault = "none" if strings > 1 else "open-led"
            self.spec = self._fitted.updated({"leds": {"parallel": max(1, strings - 1)}})
        self._world_changed()

    def _world_changed(self) -> None:
        self._reported.clear()
        self._watch = Watch(self._fitted.ratings(self._injected), self._reported)
        # The constructor has only just worked out the parts, and has set no gate yet.
        self._apply(self.time, parts=self._gating is not None)
        if self.time == 0:
            self._converter.rest()
            self._die = self._idle_die()
        else:
            self._die = self._idle_die().at(self._die.temperature)

    def _apply(self, time: int, *, parts: bool) -> None:
        """Pass on only what has changed: the rest would cost the solver its steady state."""
        converter, (old_parts, old_law) = self._converter, self._given
        if parts:
            self._unloaded = self._parts()
        law, gating = self._law(), self._gate()
        self._given = new_parts, law = self._supplied(law, gating), law
        if new_parts != old_parts:
            converter.set_parts(new_parts)
        if law != old_law:
            converter.set_law(law)
        if gating != self._gating:
            self._gating = signal, connected = gating
            if isinstance(signal, Pwm):
                period = 1 / signal.frequency
                gate = Gate(True, connected, period, signal.duty, signal.phase_at(time))
            else:
                gate = Gate(bool(signal), connected)
            converter.set_gate(gate)
        if (limits := self._watch.tighten(self._limits())) != self._bounds:
            self._bounds = limits
            converter.set_limits(limits)

    def _parts_drifted(self) -> None:
        """Pass on a slow change from within, such as heat, which starts no new settling time."""
        self._unloaded, (old_parts, law) = self._parts(), self._given
        self._given = (self._unloaded._replace(v_supply=old_parts.v_supply), law)
        self._converter.adjust_parts(self._given[0])

    def _supplied(self, law: Hysteretic | Clocked, gating: tuple[int | Pwm, bool]) -> Parts:
        """The parts, with the voltage that gets through the battery and the fuse."""
        parts, battery = self._unloaded, self.spec.battery
        if self._fuse_blown:
            return parts._replace(v_supply=0.0)
        if not battery.resistance:
            return parts
        gate = Gate(bool(gating[0]), gating[1])
        return parts._replace(v_supply=terminal_volts(battery, parts, law, gate, self._own_current))

    @property
    def _fuse_limit(self) -> float:
        """The direct current that blows it. A switching peak is no measure of a fuse's heat."""
        fuse = self.spec.fuse
        return FUSE_BLOWS_AT * fuse if fuse and not self._fuse_blown else math.inf

    def _blow_fuse(self, time: int) -> None:
        self._fuse_blown = True
        current = format_quantity(self._state.inductor_alarm, "A", 3)
        self.log.note("the fuse has blown: the inductor has no supply", time)
        message = (
            f"{current} flowed through inductor and diode, which the chip cannot cut off, and blew "
            "the fuse. Remove the cause, then replace it."
        )
        self._violation(rules.FUSE, message, time)

    def _unless_reported(self, rule: str, limit: float) -> float:
        return math.inf if rule in self._reported else limit

    def _violation(self, rule: str, message: str, time: int) -> None:
        self._reported.add(rule)
        self.log.violation(rule, message, time)
