"""The NCP5608 over time: start-up, the die's heat, and thermal shutdown with recovery.

Between events every current is constant and the die follows one exponential, so each stretch is
solved in closed form.
"""

import math

from ... import rules
from ...power.stage import PowerStage, Totals
from ...power.thermal import Die
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.log import ChipLog
from .datasheet import JUNCTION_LIMIT, VBAT, VBAT_RATING
from .drive import Drive
from .pump import Point, operating_point
from .ratings import RatingWatch
from .spec import Spec

_OFF, _STARTING, _RUNNING, _TOO_HOT = range(4)


class Stage(PowerStage[Spec, Drive]):
    DETAILS = {"pump_mode": "", "headroom": "V", "backlight_current": "A", "flash_current": "A"}

    def __init__(self, spec: Spec, log: ChipLog, every_cycle: bool) -> None:
        super().__init__(spec, log, every_cycle)
        self._drive = Drive()
        self._fault = "none"
        self._phase = _OFF
        self._point = Point()
        self._ramp = 0.0  # how far the start-up has come, from 0 to 1
        self._die = _resting_die(spec)
        self._changed_at = 0.0
        self._running_since = 0.0
        self._said = ""
        self._ratings = RatingWatch(log)
        self._check_supply()

    @property
    def faulted(self) -> bool:
        return self._phase == _TOO_HOT or (self._drive.on and self._point.condition == "short")

    @property
    def die_temperature(self) -> float:
        return self._die.temperature

    @property
    def settling_time(self) -> float | None:
        if self._phase in (_STARTING, _TOO_HOT):
            return None
        return max(0.0, self._running_since - self._changed_at)

    @property
    def supply_volts(self) -> float:
        if self._drive.on and self._phase != _TOO_HOT:
            return self._point.v_supply
        return self.spec.battery.volts(self.spec.vbat, self.spec.model.i_standby)

    def details(self, window: Totals) -> dict[str, float]:
        point = self._point if self._phase == _RUNNING else Point()
        return {
            "pump_mode": point.ratio,
            "headroom": point.headroom,
            "backlight_current": window.sums.get("backlight", 0.0) / window.seconds,
            "flash_current": window.sums.get("flash", 0.0) / window.seconds,
        }

    def set_drive(self, drive: Drive) -> None:
        self._drive = drive
        self._changed()

    def set_spec(self, spec: Spec) -> None:
        self.spec = spec
        resting = _resting_die(spec)
        self._die = resting.at(self._die.temperature) if self.time else resting
        self._changed()

    def set_fault(self, fault: str) -> None:
        self._fault = fault
        self._changed()

    def advance(self, until: int) -> Totals:
        totals = Totals()
        left = (until - self.time) / NS
        hiccup: Totals | None = None  # since the latest shutdown
        while left > 0:
            was = self._phase
            span = self._step(until / NS - left, left)
            left -= span.seconds
            totals.add(span)
            if hiccup is not None:
                hiccup.add(span)
            if self._phase == _TOO_HOT and was != _TOO_HOT:
                # From one shutdown to the next everything repeats, so whole rounds are added.
                if hiccup is not None and (rounds := int(left / hiccup.seconds) - 1) > 0:
                    totals.add(_repeated(hiccup, rounds))
                    left -= rounds * hiccup.seconds
                hiccup = Totals() if self.die_temperature == self.spec.model.t_shutdown else None
        self.time = until
        return totals

    def _changed(self) -> None:
        self._changed_at = self.time / NS
        self._check_supply()
        if not self._drive.on:
            self._point, self._said = Point(), ""
            self._phase = _TOO_HOT if self._phase == _TOO_HOT else _OFF
            return
        self._point = operating_point(self.spec, self._drive, self._fault)
        if self._phase == _OFF:
            self._phase, self._ramp = _STARTING, 0.0
        self._report()

    def _step(self, now: float, left: float) -> Totals:
        """Run for `left` seconds, or to the next change of phase if that comes first."""
        model, phase = self.spec.model, self._phase
        rate = self._rates()
        heat = rate.energy_in - rate.energy_led
        if phase == _TOO_HOT:
            threshold = model.t_shutdown - model.t_hysteresis
            to_trip = self._die.time_to_cool(threshold, heat)
        else:
            threshold = model.t_shutdown
            to_trip = math.inf if phase == _OFF else self._die.time_to_reach(threshold, heat)
        to_start = (1 - self._ramp) * model.start_time if phase == _STARTING else math.inf
        seconds = min(left, to_trip, to_start)

        span = _repeated(rate, seconds) if seconds else Totals()
        if phase == _STARTING and seconds:
            span.v_out_min = self._ramp * self._point.v_out
            self._ramp += seconds / model.start_time
            span.v_out_max = self._ramp * self._point.v_out
            span.v_out_integral = seconds * (span.v_out_min + span.v_out_max) / 2
        if phase != _OFF and self.die_temperature < JUNCTION_LIMIT:
            self._warn_of_heat(now, self._die.time_to_reach(JUNCTION_LIMIT, heat), seconds)
        self._die.warm(heat, seconds)
        self._ratings.watch(self.spec, self._point if phase == _RUNNING else Point(), now, seconds)
        self._ratings.watch_flash(self.spec, self._drive, now, seconds)

        if seconds == to_trip:
            self._die.temperature = threshold if seconds else self.die_temperature
            self._trip(round((now + seconds) * NS))
        elif seconds == to_start:
            self._phase, self._running_since = _RUNNING, now + seconds
        return span

    def _rates(self) -> Totals:
        """The totals of one second in the present phase."""
        spec, model = self.spec, self.spec.model
        point = self._point if self._phase == _RUNNING else Point()
        supply = point.supply_current or model.i_standby
        vbat = self.supply_volts
        losses = dict(point.losses) or {"chip": supply * vbat}
        if self._phase == _STARTING:
            charging = self._point.ratio * spec.c_out * self._point.v_out / model.start_time
            supply = spec.operating_current + charging
            losses = {"pump": charging * vbat, "chip": spec.operating_current * vbat}
        led = point.backlight + point.flash
        pumping = float(self._phase in (_STARTING, _RUNNING))
        return Totals(
            seconds=1.0,
            led_charge=led,
            v_out_integral=point.v_out,
            supply_charge=supply,
            energy_in=supply * vbat,
            energy_led=point.led_power,
            cycles=pumping * model.frequency,
            switching_seconds=pumping,
            led_min=led,
            led_max=led,
            v_out_min=point.v_out - point.ripple / 2,
            v_out_max=point.v_out + point.ripple / 2,
            sums={"backlight": point.backlight, "flash": point.flash},
            lost=losses,
        )

    def _trip(self, time: int) -> None:
        model = self.spec.model
        if self._phase == _TOO_HOT:
            self._phase, self._ramp = _STARTING if self._drive.on else _OFF, 0.0
            self.log.note(
                f"the die has cooled to {self.die_temperature:.0f} C: shutdown ends", time
            )
            return
        self._phase = _TOO_HOT
        self.log.note("thermal shutdown: all LEDs dark", time)
        self.log.violation(
            rules.OVER_TEMPERATURE,
            f"The die reached {model.t_shutdown:g} C and the chip shut down until it was "
            f"{model.t_hysteresis:g} C cooler. Shorten the flash, lower its current, or wait "
            "longer between flashes.",
            time,
        )

    def _warn_of_heat(self, now: float, delay: float, seconds: float) -> None:
        if delay <= seconds:
            self.log.violation(
                rules.JUNCTION_TEMPERATURE,
                f"The die passed {JUNCTION_LIMIT:g} C, its operating limit. Shorten the flash, "
                "lower the LED current, or wait longer between flashes.",
                round((now + delay) * NS),
            )

    def _check_supply(self) -> None:
        vbat = self.spec.vbat
        if vbat > VBAT_RATING:
            cause = f"Vbat is {vbat:g} V, past the absolute maximum of {VBAT_RATING:g} V."
        elif vbat > VBAT[1] and self._drive.on:
            cause = f"The pump runs from {vbat:g} V."
        else:
            return
        self.log.violation(rules.SUPPLY, f"{cause} Keep it at or below {VBAT[1]} V.", self.time)

    def _report(self) -> None:
        point, vbat = self._point, self._point.v_supply
        if point.condition == "short":
            current = format_quantity(self.spec.model.i_short, "A")
            message = f"VOUT is shorted: {current} flows and every LED is dark. Remove the short."
            self.log.violation(rules.SHORT_CIRCUIT, message, self.time)
        text = {
            "": f"pump in {point.ratio:.3g}x mode",
            "short": "pump limits its current into the short",
            "dropout": f"dropout: the pump cannot make the LEDs' voltage from {vbat:.3g} V",
            "over-voltage": f"output held at the {self.spec.model.v_ovp:g} V over-voltage stop: "
            "an LED is open or missing, or needs more than the pump may give",
        }[point.condition]
        if text != self._said:
            self._said = text
            self.log.note(text, self.time)


def _resting_die(spec: Spec) -> Die:
    model = spec.model
    return Die.settled(spec.ambient, model.theta_ja, model.thermal_tau, model.i_standby * spec.vbat)


def _repeated(span: Totals, times: float) -> Totals:
    """The same extremes, and `times` the integrals."""
    return Totals(
        seconds=span.seconds * times,
        led_charge=span.led_charge * times,
        v_out_integral=span.v_out_integral * times,
        supply_charge=span.supply_charge * times,
        energy_in=span.energy_in * times,
        energy_led=span.energy_led * times,
        cycles=span.cycles * times,
        switching_seconds=span.switching_seconds * times,
        led_min=span.led_min,
        led_max=span.led_max,
        v_out_min=span.v_out_min,
        v_out_max=span.v_out_max,
        sums={name: value * times for name, value in span.sums.items()},
        lost={name: value * times for name, value in span.lost.items()},
    )
