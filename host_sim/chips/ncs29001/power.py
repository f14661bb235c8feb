"""The NCS29001's converter: a clocked peak-current loop, and protections that latch."""

import math

from ... import rules
from ...power.stage import Totals
from ...power.thermal import Die
from ...solver.records import Clocked, Limits, Parts, Span, Stop
from ...solver.stage import BoostStage
from ...values.quantities import format_quantity
from ...wires.clock import NS
from ...wires.log import ChipLog
from ...wires.signals import Pwm
from . import losses, pin_ratings
from .circuit import law_of, parts_of
from .datasheet import DRAIN_NS, PIN_RATING
from .drive import Drive
from .spec import FEEDBACK_LOST, HIGHEST_OUTPUT, IN_THE_MOSFET, Spec

_OVERCURRENT = 1.5  # times the set current; assumed, for LEDs whose rating is not given
_NEARLY_AS_HOT = 1e-3  # C
_RESTART = "take STBY high for 50 ms, then low: the driver's restart() does that."
_WHY_TOO_HIGH = {
    "open-led": "Mend the open string",
    "cathode-short": "Remove the short from the LEDs' cathode to ground",
    "open-feedback": "Reconnect FBN",
}


class Stage(BoostStage[Spec, Drive]):
    # `continuous` is the conduction mode: the share of the cycles, from 0 to 1, in which the
    # inductor current did not reach zero.
    DETAILS = {"duty": "", "v_comp": "V", "continuous": ""}

    def __init__(self, spec: Spec, log: ChipLog, every_cycle: bool) -> None:
        self._latched = False
        self._drain_ends: int | None = None  # after a protection; the logic times the other drain
        self._control = law_of(spec, "none")  # kept, as every edge on PWMin asks for it
        # While it is enabled: as foreseen for the thermal shutdown, and as last found.
        self._gate_watts = self._gate_watts_found = 0.0
        super().__init__(spec, log, every_cycle, Drive())

    @property
    def faulted(self) -> bool:
        return self._latched or self._fuse_blown

    def details(self, window: Totals) -> dict[str, float]:
        enabled, cycles, sums = window.switching_seconds, window.cycles, window.sums
        return {
            "duty": sums.get("closed", 0.0) / enabled if enabled else 0.0,
            "v_comp": self._state.v_comp,
            "continuous": sums.get("continuous", 0.0) / cycles if cycles else 0.0,
        }

    def set_drive(self, drive: Drive) -> None:
        was_on = self._drive.on
        if drive.on and not was_on:
            self._latched, self._drain_ends = False, None
        self._gate_watts = self._most_gate_watts
        super().set_drive(drive)
        if was_on and not drive.on:
            self._converter.discharge_comp()

    @property
    def _running(self) -> bool:
        return self._drive.on and not self._latched

    @property
    def _draining(self) -> bool:
        return self._drive.drain or self._drain_ends is not None

    @property
    def _own_watts(self) -> float:
        model = self.spec.model
        awake = self._running or self._draining
        return self.spec.vin * (model.i_running if awake else model.i_standby)

    def _world_changed(self) -> None:
        spec = self.spec
        self._gate_watts = self._most_gate_watts = spec.gate_watts(spec.v_out)
        self._control = law_of(spec, self._fault)
        self._pin_outputs = pin_ratings.highest_outputs(spec, self._fault)
        super()._world_changed()
        for rule, message in pin_ratings.steady_excess(spec):
            self._violation(rule, message, self.time)
        self._apply(self.time, parts=False)

    def _parts(self) -> Parts:
        return parts_of(self.spec, self._fault)

    def _law(self) -> Clocked:
        return self._control

    def _gate(self) -> tuple[int | Pwm, bool]:
        # A cathode on ground goes round the dimming MOSFET too.
        connected = self._draining or self._fault == "cathode-short"
        return self._drive.dim if self._running else 0, connected

    def _limits(self) -> Limits:
        spec, parts = self.spec, self._given[0]
        # A loop that is in control may overshoot while it follows a lower FBP.
        uncontrolled = self._fault != "none" or parts.lit_by_the_supply
        most = _OVERCURRENT * self._wanted if uncontrolled else math.inf
        i_string = self._unless_reported(rules.LED_CURRENT, most)
        highest = min(self._highest_outputs().values(), default=math.inf)
        if not self._running:
            return Limits(-math.inf, highest, self._fuse_limit, i_string)
        # With no threshold at all, rounding error around 0 V must not pass for a short.
        lowest = spec.model.v_scp / spec.ovp.ratio or -math.inf
        return Limits(lowest, highest, i_string=i_string)

    def _highest_outputs(self) -> dict[str, float]:
        """Rule -> the output at which it is broken, for those that are being watched."""
        outputs = dict(self._pin_outputs)
        if not any(self._gate()):
            outputs.pop(rules.FEEDBACK_VOLTAGE, None)
        if self._running:
            outputs[rules.OUTPUT_VOLTAGE] = HIGHEST_OUTPUT
        outputs = {rule: volts for rule, volts in outputs.items() if rule not in self._reported}
        return outputs | ({rules.OVER_VOLTAGE: self.spec.v_trip} if self._running else {})

    @property
    def _wanted(self) -> float:
        """The mean current that the string should take while it is connected."""
        signal, always_connected = self._gate()
        share = signal.duty if always_connected and isinstance(signal, Pwm) else 1.0
        return share * self.spec.set_current

    def _passed(self, stop: Stop, time: int) -> None:
        if stop == Stop.STRING_CURRENT:
            self._overcurrent(time)
        elif stop == Stop.INDUCTOR_CURRENT:
            self._blow_fuse(time)
        elif stop == Stop.OUTPUT_LOW:
            self._short_circuit(time)
        else:
            outputs = self._highest_outputs()
            self._too_high(min(outputs, key=outputs.__getitem__), time)

    def _too_high(self, rule: str, time: int) -> None:
        spec = self.spec
        if rule == rules.OVER_VOLTAGE:
            remedy = _WHY_TOO_HIGH.get(
                self._fault, "Set the OVP divider above the cold string's voltage"
            )
            message = (
                f"The output reached {spec.v_trip:.3g} V, which puts {spec.model.v_ovp:g} V "
                f"on the OVP pin, and the chip latched off. {remedy}; {_RESTART}"
            )
            self._trip(rule, message, time, drain=True)
        elif rule == rules.OUTPUT_VOLTAGE:
            message = (
                f"The output passed {HIGHEST_OUTPUT:g} V, the most that the chip is meant for. "
                "Use fewer LEDs in series, and an OVP divider that trips sooner."
            )
            self._violation(rule, message, time)
        else:
            message = pin_ratings.output_excess(spec, self._fault, rule, self._state.v_out)
            self._violation(rule, message, time)

    def _overcurrent(self, time: int) -> None:
        current = format_quantity(self._state.string_alarm, "A", 3)
        wanted = format_quantity(self._wanted, "A", 3)
        remedy = (
            f"{_WHY_TOO_HIGH[self._fault]}, and set the OVP divider closer to the string's voltage."
            if self._fault in FEEDBACK_LOST
            else "The chip cannot limit what the inductor's supply drives straight through the "
            "string: keep the string's voltage above that supply."
        )
        self._violation(rules.LED_CURRENT, f"The LEDs take {current}, not {wanted}. {remedy}", time)

    def _short_circuit(self, time: int) -> None:
        remedy = (
            "Remove the short, which the supply still feeds through inductor and diode"
            if self._fault == "output-short"
            else "Bring the inductor's supply up first, and choose an OVP divider that it lifts "
            "above this threshold"
        )
        threshold = format_quantity(self.spec.model.v_scp, "V")
        message = (
            f"The output was below {self._bounds.v_out_low:.3g} V, which puts {threshold} on the "
            f"OVP pin, and the chip latched off. {remedy}; {_RESTART}"
        )
        self._trip(rules.SHORT_CIRCUIT, message, time, drain=False)

    def _trip(self, rule: str, message: str, time: int, *, drain: bool) -> None:
        self._latched = True
        self._drain_ends = time + DRAIN_NS if drain else None
        self.log.note(f"{rule} protection: {'draining the output' if drain else 'standby'}", time)
        self._violation(rule, message, time)
        self._apply(time, parts=False)
        self._converter.discharge_comp()

    def _to_timer(self, now: float) -> float:
        if self._running:
            dim = self._drive.dim
            watts = self._own_watts + self._gate_watts * (dim.duty if isinstance(dim, Pwm) else dim)
            return self._die.time_to_reach(self.spec.model.t_shutdown, watts)
        return math.inf if self._drain_ends is None else max(0.0, self._drain_ends / NS - now)

    def _timer_ends(self, time: int) -> None:
        t_shutdown = self.spec.model.t_shutdown
        if not self._running:
            self._drain_ends = None
            self.log.note("standby, latched until STBY goes high, then low", time)
        elif self._die.temperature < t_shutdown - _NEARLY_AS_HOT:
            self._gate_watts = self._gate_watts_found  # it skips cycles, or closes on less
        else:
            message = (
                f"The die reached {t_shutdown:g} C, and the chip latched off. Fit a MOSFET with "
                f"less gate charge, or lower VIN or the frequency. Let it cool, and {_RESTART}"
            )
            self._trip(rules.OVER_TEMPERATURE, message, time, drain=True)

    def _idle_die(self) -> Die:
        spec, model = self.spec, self.spec.model
        watts = model.i_standby * spec.vin
        return Die.settled(spec.ambient, model.theta_ja, model.thermal_tau, watts)

    def _account(self, span: Span, totals: Totals, start: float) -> None:
        spec = self.spec
        own, gate = self._own_watts * span.seconds, losses.gate_energy(spec, span)
        lost = losses.by_part(spec, self._fault, self._given[0], span)
        totals.lost = lost | {"gate_drive": gate, "chip": own}
        totals.energy_in += own + gate
        if spec.vin_source in ("regulator", "supply") and spec.vin:
            charge = (own + gate) / spec.vin
            totals.supply_charge += charge
            if spec.vin_source == "regulator":
                totals.lost["regulator"] = charge * max(0.0, self.supply_volts - spec.vin)
                totals.energy_in += totals.lost["regulator"]
        totals.sums = {
            "closed": span.closed_seconds,
            "continuous": span.continuous_cycles,
            "switch_power": sum(lost.get(part, 0.0) for part in IN_THE_MOSFET),
        }
        self._die.warm((own + gate) / span.seconds, span.seconds)
        self._gate_watts_found = gate / span.active_seconds if span.active_seconds else 0.0

        sense = pin_ratings.highest_sense(spec, span.inductor_peak) if span.cycles else 0.0
        if sense > PIN_RATING and rules.CURRENT_LIMIT not in self._reported:
            message = pin_ratings.excess(rules.CURRENT_LIMIT, sense)
            self._violation(rules.CURRENT_LIMIT, message, round(start * NS))
