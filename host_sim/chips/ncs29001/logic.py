"""The NCS29001 behind its pins: standby and its hold, VIN's lockout, and dimming."""

from ... import rules
from ...wires.clock import Alarm
from ...wires.signals import Analog, Pwm, Signal, describe
from ..logic import Logic, duration
from .datasheet import DRAIN_NS
from .dimming import DimmingWatch
from .drive import Drive
from .spec import Spec

_RESTART = "Take STBY high for 50 ms, then low: the driver's restart() does that."


class ChipLogic(Logic[Spec, Drive]):
    drive = Drive()

    def start(self) -> None:
        self._stby, self._pwm = self.pins["stby"], self.pins["pwm"]
        self._dimming = DimmingWatch(self)
        self._powered = self.spec.vin > self.spec.model.uvlo_rising
        self._low = self._stby.level == 0
        self._rose: int | None = None  # None: it has been high since power-up
        self._draining: Alarm | None = None
        self._joined_late = not self.known
        self._running = self._low and self._powered and self._joined_late
        self._locked_out = False
        # Only a resistor took STBY low, and PWMin has not been high since: nothing is charged.
        self._idling = False
        if self._low and not self._running:
            late = "STBY was already low when VIN arrived"
            self._lock_out(
                late if self._powered else f"STBY is low with VIN at {self.spec.vin:g} V"
            )
        self._stby.watch(self._on_stby)
        self._pwm.watch(self._on_pwm)
        if self._running:
            self.log.note("STBY is low from the start: its past is unknown, taken as running")
            self.log.doubt(
                "cannot tell whether a fault is latched, or STBY was low before VIN arrived: "
                "STBY fell before the capture began"
            )
            self._on_pwm(self._pwm.signal)
        else:
            self._update("standby")

    @property
    def state(self) -> str:
        if self._locked_out:
            return "fault"
        lit = self.drive.dim != 0 or self._dimming.edges.pwm is not None
        return "on" if self._running and lit else "off"

    @property
    def settings(self) -> dict[str, int | float | str]:
        dim = self._dimming.edges.pwm or self.drive.dim
        return {
            "mode": "run" if self._running else "standby",
            "dimming_duty": dim.duty if isinstance(dim, Pwm) else float(dim),
            "dimming_frequency": dim.frequency if isinstance(dim, Pwm) else 0.0,
        }

    @property
    def dimming_period(self) -> float | None:
        dim = self._dimming.edges.pwm or self.drive.dim
        return dim.period if isinstance(dim, Pwm) else None

    def why_idle(self) -> str | None:
        if self._low or not isinstance(self._pwm.signal, Pwm):
            return None
        return "PWMin carries pulses while STBY is high, which is standby. Drive STBY low to run."

    def supply_changed(self) -> None:
        vin, model = self.spec.vin, self.spec.model
        if self._powered and vin < model.uvlo_falling:
            self._powered = False
            if self._running:
                self._lock_out(f"VIN fell to {vin:g} V, below {model.uvlo_falling:g} V")
            self._end_drain()
        elif not self._powered and vin > model.uvlo_rising:
            self._powered = True
            if self._low:
                self.log.note("VIN is back, but STBY is already low: still in standby")

    def _on_stby(self, signal: Signal) -> None:
        if isinstance(signal, Pwm):
            self.log.violation(
                rules.STANDBY_HOLD,
                f"STBY carries {describe(signal)}. Dim on PWMin, and keep STBY steady.",
            )
        low = self._stby.level == 0 and not isinstance(signal, Pwm)
        if low != self._low:
            self._low = low
            if low:
                self._leave_standby()
            else:
                self._enter_standby()

    def _enter_standby(self) -> None:
        if not self._idling:
            self._rose = self.clock.now
            if self._running:
                self._draining = self.clock.call_at(self._rose + DRAIN_NS, self._end_drain)
        self._running = self._locked_out = False
        self._dimming.see(self._pwm.signal, running=False)
        self._update("STBY high: draining the output" if self._draining else "standby")

    def _end_drain(self) -> None:
        if self._draining:
            self._draining.cancel()
            self._draining = None
            self._update("standby")

    def _leave_standby(self) -> None:
        self._idling = not self._stby.driven and self._draining is None
        held = None if self._rose is None else self.clock.now - self._rose
        if held is not None and self.too_short(held, DRAIN_NS, "the time STBY is high"):
            self.log.violation(
                rules.STANDBY_HOLD,
                f"STBY fell after {duration(held)} high. Hold it high for at least 50 ms, so that "
                "the output can drain.",
            )
        elif held is None and self._joined_late and self.clock.now < DRAIN_NS:
            self.log.doubt(
                "cannot tell whether STBY was high for 50 ms: it rose before the capture"
            )
        self._end_drain()
        if not self._powered:
            threshold = self.spec.model.uvlo_rising
            self._lock_out(f"STBY fell with VIN at {self.spec.vin:g} V, not above {threshold:g} V")
            return
        self._running = True
        self._on_pwm(self._pwm.signal, "STBY low: running, ")

    def _on_pwm(self, signal: Signal, prefix: str = "") -> None:
        if isinstance(signal, Analog):
            signal = self._pwm.level
        self._dimming.see(signal, self._running)
        if not self._running:
            return
        self._idling = self._idling and not signal
        if signal is None and not self._idling:
            self.log.violation(
                rules.FLOATING_INPUT,
                "PWMin floats while STBY is low. Drive PWMin low before STBY falls, and take STBY "
                "high before letting PWMin go.",
            )
        drive = Drive(on=True, dim=signal or 0)
        if self._dimming.edges.pwm:
            self.apply_quietly(drive)
        else:
            self.apply(drive, f"{prefix}PWMin {describe(signal)}")

    def _lock_out(self, cause: str) -> None:
        self._running, self._locked_out = False, True
        self._dimming.edges.reset()
        self.log.violation(rules.UNDERVOLTAGE, f"{cause}, so the chip stays in standby. {_RESTART}")
        self._update("under-voltage lockout")

    def _update(self, text: str) -> None:
        self.apply(Drive(drain=self._draining is not None), text)
