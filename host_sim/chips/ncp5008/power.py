"""The NCP5008/9's converter: hysteretic, and with no protection of any kind."""

import math

from ... import rules
from ...power.stage import Totals
from ...power.thermal import Die
from ...solver.parts import LEAST_WINDING_OHMS, SHORT_OHMS, first_leds_of, rectifier_of, string_of
from ...solver.records import NO_BODY_DIODE, Hysteretic, Limits, Parts, Span, Stop
from ...solver.stage import BoostStage
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.log import ChipLog
from ...wires.signals import Pwm
from .clamp import ClampHeat
from .datasheet import (
    JUNCTION_LIMIT,
    L2_RATING,
    LOAD_LIMIT,
    OUTPUT_LIMIT,
    PEAK_LIMIT,
    TOP_LEVEL,
    VBAT,
    VBAT_RATING,
)
from .drive import Drive
from .spec import Spec

_IN_THE_DIE = ("sense", "switch", "switching", "chip")
_DIM_AMPS = 3e-3  # in one LED; the diode's leakage matters at the dim end
_MOST_LEAKAGE = 1.0
_LOCAL, _BRIGHTEST = Drive(local=True), Drive(level=TOP_LEVEL)
# Floors that keep the estimates and the solver's ranges safe for any valid board file.
_LEAST_VOLTS, _LEAST_PEAK, _LEAST_FARADS = 0.1, 1e-3, 1e-10


class Stage(BoostStage[Spec, Drive]):
    DETAILS = {"duty": ""}

    def __init__(self, spec: Spec, log: ChipLog, every_cycle: bool) -> None:
        self._damaged = False
        self._clamp = ClampHeat(spec.clamp, spec.ambient)
        super().__init__(spec, log, every_cycle, Drive())

    @property
    def faulted(self) -> bool:
        return self._damaged or self._fuse_blown

    def details(self, window: Totals) -> dict[str, float]:
        enabled = window.switching_seconds
        return {"duty": window.sums.get("closed", 0.0) / enabled if enabled else 0.0}

    def set_drive(self, drive: Drive) -> None:
        self._clamp.drive_changed()
        super().set_drive(drive)

    def _world_changed(self) -> None:
        self._clamp = self._clamp.refitted(self.spec.clamp, self.spec.ambient)
        super()._world_changed()

    def _to_timer(self, now: float) -> float:
        return self._clamp.time_to_step()

    def _timer_ends(self, time: int) -> None:
        if self._clamp.take_step():
            self._parts_drifted()

    def _apply(self, time: int, *, parts: bool) -> None:
        super()._apply(time, parts=parts)
        limit = VBAT[1] if self._drive.on else VBAT_RATING
        if self.spec.vbat > self._unless_reported(rules.SUPPLY, limit):
            message = (
                f"Vbat is {self.spec.vbat:g} V. The chip runs from at most {VBAT[1]:g} V, "
                f"and more than {VBAT_RATING:g} V can destroy it. Lower the supply."
            )
            self._violation(rules.SUPPLY, message, time)

    def _parts(self) -> Parts:
        spec, leds, clamp = self.spec, self.spec.leds, self._clamp.line
        peak = _peak(spec, self._drive if self._drive.on else _brightest(spec))
        if spec.semi_pulsed:
            rectifier = first_leds_of(spec.first_leds, peak, spec.ambient)
        else:
            rectifier = rectifier_of(spec.diode, peak, spec.ambient)
        return Parts(
            v_supply=spec.vbat,
            r_sense=spec.model.r_sense,
            r_winding=max(spec.inductor.resistance, LEAST_WINDING_OHMS),
            inductance=spec.inductor.value,
            core=spec.inductor.core_loss and spec.inductor.core_joules(*_triangle(spec)),
            r_switch=spec.model.r_switch,
            to_ground=((0.0, spec.c_switch),),
            v_body=NO_BODY_DIODE if spec.model.v_body is None else spec.model.v_body,
            capacitance=max(spec.working_capacitance, _LEAST_FARADS),
            g_shunt=1 / SHORT_OHMS if self._fault == "output-short" else self._leak_siemens,
            v_clamp=clamp.knee if clamp else 0.0,
            g_clamp=1 / clamp.resistance if clamp else 0.0,
            **rectifier,
            **string_of(leds, leds.series - spec.semi_pulsed, self._fault, spec.ambient),
        )

    @property
    def _leak_siemens(self) -> float:
        """A hot Schottky passes current back for the part of each cycle in which it blocks."""
        spec = self.spec
        volts = spec.leds.series * spec.leds.volts(_DIM_AMPS, spec.ambient)
        if spec.semi_pulsed or not self._drive.on or volts <= spec.vbat:
            return 0.0
        amps = min(spec.diode.model.leakage(spec.ambient), _MOST_LEAKAGE)
        return amps * (1 - spec.vbat / volts) / volts

    @property
    def _parts_follow_drive(self) -> bool:
        """A curved rectifier is given as the line that fits it up to the present peak."""
        spec = self.spec
        return (spec.leds if spec.semi_pulsed else spec.diode).model.line is None

    @property
    def _own_current(self) -> float:
        return self.spec.model.i_running if self._gate()[0] else self.spec.model.i_standby

    def _law(self) -> Hysteretic:
        return Hysteretic(*self._drive.thresholds(self.spec), self.spec.model.delay)

    def _gate(self) -> tuple[int | Pwm, bool]:
        started = self.spec.vbat > self.spec.model.v_start
        running = self._drive.on and started and not self.faulted
        return self._drive.gate or 1 if running else 0, True

    def _limits(self) -> Limits:
        v_out = (
            self.spec.model.v_damage if rules.OUTPUT_VOLTAGE in self._reported else self._highest
        )
        fuse = self._fuse_limit if self._uncontrolled() else math.inf
        return Limits(
            v_out_high=math.inf if self._damaged else v_out,
            i_inductor=min(fuse, self._unless_reported(rules.PEAK_CURRENT, PEAK_LIMIT)),
            i_string=self._unless_reported(rules.LOAD_CURRENT, LOAD_LIMIT),
        )

    @property
    def _highest(self) -> float:
        """The output's limit. A first LED puts L2 so far above it that L2's may come sooner."""
        if not (self.spec.semi_pulsed and self._drive.on):
            return OUTPUT_LIMIT
        leds = self.spec.leds
        drop = leds.volts(_peak(self.spec, self._drive) / leds.parallel, self.spec.ambient)
        return max(0.0, min(OUTPUT_LIMIT, L2_RATING - drop))

    def _passed(self, stop: Stop, time: int) -> None:
        if stop == Stop.INDUCTOR_CURRENT and self._bounds.i_inductor == self._fuse_limit:
            self._blow_fuse(time)
        elif stop == Stop.INDUCTOR_CURRENT:
            current = format_quantity(self._state.inductor_alarm, "A", 3)
            message = f"{current} flows through the chip, which is rated for a 400 mA peak."
            remedy = self._uncontrolled() or "Raise R1 or the inductance, or use a lower level."
            self._violation(rules.PEAK_CURRENT, f"{message} {remedy}", time)
        elif stop == Stop.STRING_CURRENT:
            current = format_quantity(self._state.string_alarm, "A", 3)
            message = f"The LEDs take {current}, and the chip is rated for a 75 mA load."
            remedy = self._uncontrolled() or "Raise R1, or use a lower level."
            self._violation(rules.LOAD_CURRENT, f"{message} {remedy}", time)
        elif rules.OUTPUT_VOLTAGE not in self._reported:
            message = (
                "The output passed its 15 V limit."
                if self._bounds.v_out_high == OUTPUT_LIMIT
                else "The output and the first LED's pulses put over 16 V, its maximum, on L2."
            )
            self._violation(rules.OUTPUT_VOLTAGE, f"{message} {self._why_too_high()}", time)
        else:
            self._damaged = True
            volts = self.spec.model.v_damage
            self.log.note(f"the output passed {volts:g} V: the chip is damaged", time)
            self._violation(
                rules.OUTPUT_VOLTAGE,
                f"The output passed {volts:g} V, the absolute maximum. Take the chip to be "
                "destroyed: mend the cause, then replace it.",
                time,
            )

    def _why_too_high(self) -> str:
        if self._fault != "open-led":
            return "Use fewer LEDs in series, or less current."
        if self.spec.clamp.value is None:
            return (
                "The string is open, and the chip has no over-voltage protection: clamp the output "
                "with a Zener diode."
            )
        return "The string is open, and the clamp lets it rise too far: fit a lower Zener voltage."

    def _uncontrolled(self) -> str:
        """The remedy for a current that the switch has no part in, if it is one."""
        if self._fault == "output-short":
            remedy = "remove the short" if self.spec.fuse else "add a fuse"
            return f"The output is shorted, and shutdown leaves the battery connected: {remedy}."
        if self._given[0].lit_by_the_supply:
            return (
                "The string conducts below the battery's voltage, even in shutdown: put more LEDs "
                "in series."
            )
        return ""

    def _idle_die(self) -> Die:
        spec, model = self.spec, self.spec.model
        watts = model.i_standby * spec.vbat
        return Die.settled(spec.ambient, model.theta_ja, model.thermal_tau, watts)

    def _account(self, span: Span, totals: Totals, start: float) -> None:
        spec, model = self.spec, self.spec.model
        idle_seconds = span.seconds - span.active_seconds
        own_charge = model.i_running * span.active_seconds + model.i_standby * idle_seconds
        totals.supply_charge += own_charge
        own_energy = own_charge * self.supply_volts
        totals.energy_in += own_energy
        totals.sums["closed"] = span.closed_seconds
        if spec.semi_pulsed:
            totals.energy_led += span.diode_loss
        self._name_losses(span, totals, own_energy)

        watts = sum(totals.lost[part] for part in _IN_THE_DIE) / span.seconds
        wait = self._die.time_to_reach(JUNCTION_LIMIT, watts)
        if wait <= span.seconds and rules.JUNCTION_TEMPERATURE not in self._reported:
            self._violation(
                rules.JUNCTION_TEMPERATURE,
                "The die passed 125 C, its operating limit, and the chip has no thermal shutdown. "
                "Lower the current or the air's temperature.",
                round((start + wait) * NS),
            )
        self._die.warm(watts, span.seconds)
        self._clamp.warm(span.clamp_loss / span.seconds, span.seconds)

    def _name_losses(self, span: Span, totals: Totals, own_energy: float) -> None:
        spec, lost = self.spec, totals.lost
        lost |= {"chip": own_energy, "ballast": lost.pop("return"), "short": lost.pop("shunt")}
        shorted = self._fault == "output-short"
        lost["diode"] += 0.0 if shorted else span.shunt_loss
        absent = {
            "capacitor": True,
            "core": not spec.inductor.core_loss,
            "diode": spec.semi_pulsed,
            "clamp": spec.clamp.value is None,
            "ballast": not spec.leds.ballast,
            "short": not shorted,
        }
        for part, is_absent in absent.items():
            if is_absent:
                del lost[part]


def _brightest(spec: Spec) -> Drive:
    return _LOCAL if spec.pins.get("local") == "gnd" else _BRIGHTEST


def _peak(spec: Spec, drive: Drive) -> float:
    """The threshold, and the most that the current can rise during the comparator's delay."""
    overshoot = spec.vbat * spec.model.delay / spec.inductor.value
    return max(drive.thresholds(spec)[1] + overshoot, _LEAST_PEAK)


def _triangle(spec: Spec) -> tuple[float, float]:
    """The height and the frequency of the inductor's current at its highest, roughly."""
    valley, peak = _brightest(spec).thresholds(spec)
    model, henries = spec.model, spec.inductor.value
    ohms = model.r_sense + spec.inductor.resistance + model.r_switch
    rise = max(spec.vbat - ohms * peak / 2, _LEAST_VOLTS) / henries
    fall = max(spec.leds.series * spec.leds.vf - spec.vbat, _LEAST_VOLTS) / henries
    height = peak + rise * model.delay - max(0.0, valley - fall * model.delay)
    idle = max(0.0, model.delay - valley / fall)
    return height, 1 / (height / rise + height / fall + idle)
