"""The NCP5008/9 behind its pins: the pulse counter, LOCAL mode and their rules."""

from ... import rules
from ...values.quantities import format_quantity
from ...wires.signals import LOGIC_VOLTS, Analog, Pwm, Signal, describe
from ..edges import EdgeTrain
from ..logic import Logic, LostSetting, duration
from .datasheet import (
    CLOCK_PERIOD_NS,
    CS_LOW_NS,
    HIGH_OF_VBAT,
    POWER_ON_RESET_NS,
    REGISTER_CLEAR_NS,
    TOP_LEVEL,
)
from .drive import Drive
from .spec import Spec

_STUCK_NS = 100_000_000  # no pre-empted frame takes so long


class ChipLogic(Logic[Spec, Drive]):
    drive = Drive()

    def start(self) -> None:
        self._cs, self._clock_pin = self.pins["cs"], self.pins["clock"]
        self._level = 0
        self._local = False
        self._level_seen = self.known
        self._powered = not self.known
        self._ready_at = 0
        self._frame_start: int | None = None
        self._pulses = 0
        self._last_rise = 0
        self._clock_was = self._clock_pin.signal
        self._cs_seen: Signal = 1 if self._adrift("cs") else self._cs.signal
        self._edges = EdgeTrain(self, "LOCAL mode, on with")
        if not self.known and self.pins["local"].level != 0:
            self.log.note("level unknown until the first full frame")
        self.supply_changed()
        self._cs.watch(self._on_cs)
        self._clock_pin.watch(self._on_clock)
        self.pins["local"].watch(self._on_mode)
        self.pins["dac"].watch(self._on_mode)

    @property
    def state(self) -> str:
        if self.drive.on or self._edges.pwm:
            return "on"
        return "off" if self._local or self._level_seen else "unknown"

    @property
    def settings(self) -> dict[str, int | float | str]:
        if not (self._local or self._level_seen):
            return {"mode": "remote"}
        return {"mode": "local" if self._local else "remote", "level": self.drive.level}

    @property
    def dimming_period(self) -> float | None:
        pwm = self.drive.gate or self._edges.pwm
        return pwm.period if pwm else None

    def why_idle(self) -> str | None:
        start = self._frame_start
        if start is None or not self._cs.driven or self.clock.now - start < _STUCK_NS:
            return None
        return (
            "CS is held low while LOCAL is high or open, so a frame began and never ended. Take CS "
            'high to latch the level, or tie LOCAL to ground (local = "gnd") to switch on with CS.'
        )

    def supply_changed(self) -> None:
        vbat = self.spec.vbat
        self._weak_high = HIGH_OF_VBAT * vbat > LOGIC_VOLTS + 1e-9 and not self.spec.level_shifter
        powered = vbat > self.spec.model.v_start
        if powered and not self._powered:
            self._ready_at = self.clock.now + POWER_ON_RESET_NS
        elif not powered and (self._powered or self.clock.now == 0):
            self._reset(vbat)
        self._powered = powered
        for pin in ("cs", "clock"):
            if self.pins[pin].signal:
                self._check_high(pin)
        self._on_mode(None)

    def battery_sagged(self, volts: float) -> None:
        if self.drive.level and volts <= self.spec.model.v_start:
            self._reset(volts)
            self._update()

    @property
    def powered(self) -> bool:
        return self._powered

    def _reset(self, vbat: float) -> None:
        if self.drive.level:
            self.lost["level"] = LostSetting(self.clock.now, vbat)
        self._level, self._frame_start = 0, None
        self._level_seen = self.known = True
        self._edges.reset()
        self.log.note(f"Vbat, {vbat:.4g} V, is below the start threshold: the level is lost")

    def _adrift(self, pin: str) -> bool:
        """Resistors hold it between the thresholds, where a Schmitt trigger keeps its state."""
        net = self.pins[pin]
        return isinstance(net.signal, Analog) and not net.driven

    def _on_mode(self, _: Signal) -> None:
        was_local = self._local
        if not self._adrift("local"):
            self._local = self.pins["local"].level == 0
        if self._local or was_local:
            self._frame_start = None
        if self._local != was_local:
            self._edges.reset()
        if self.known or self._local:
            self._update()

    def _on_cs(self, signal: Signal) -> None:
        was = self._cs_seen
        if signal.__class__ is Analog and self._adrift("cs"):
            signal = was.level_at(self.clock.now) if isinstance(was, Pwm) else was
        if signal and self._weak_high:
            self._check_high("cs")
        if signal == was:
            return
        self._cs_seen = signal
        if self._local:
            if self._powered and isinstance(signal, int):
                self._edges.edge(signal == 0)
            else:
                self._edges.reset()
            self._update(quietly=self._edges.pwm is not None)
        elif isinstance(signal, Pwm | Analog):
            self._frame_start, self._level, self._level_seen = None, 0, True
            self.log.violation(
                rules.MODE,
                f"CS carries {describe(signal)} while LOCAL is high or open, so every pulse is an "
                "empty frame that switches the chip off. Tie LOCAL to ground to dim on CS.",
            )
            self._update()
        elif signal == 0:
            self._begin_frame()
        elif was == 0:
            self._end_frame()

    def _begin_frame(self) -> None:
        now = self.clock.now
        if not (self._powered or self._cs.driven):
            return
        if not self._powered:
            self.log.violation(
                rules.SUPPLY,
                f"A frame was sent with Vbat at {self.spec.vbat:g} V, and lost: the chip starts "
                f"above {self.spec.model.v_start:g} V. Send the level again once Vbat is 2.7 V "
                "or more.",
            )
        else:
            self._frame_start, self._pulses = now, 0

    def _lose_frame(self, start: int) -> None:
        self._frame_start = None
        self.log.violation(
            rules.POWER_ON_RESET,
            f"CS fell {duration(self._ready_at - start)} before the end of the power-on reset, "
            "and the frame was lost. Wait 100 us after power-up.",
            start,
        )

    def _on_clock(self, signal: Signal) -> None:
        was, self._clock_was = self._clock_was, signal
        if self._weak_high and signal and not self._local:
            self._check_high("clock")
        if self._frame_start is None:
            return
        if self._frame_start < self._ready_at:
            # Only a pulse makes it a frame: a pin that is merely being set up loses nothing.
            if was == 0 and signal == 1:
                self._lose_frame(self._frame_start)
        elif was == 0 and signal == 1:
            now = self.clock.now
            if not self._pulses:
                self._check_first_edge(now - self._frame_start)
            elif now - self._last_rise < CLOCK_PERIOD_NS + self.resolution:
                self._check_period(now - self._last_rise)
            self._pulses += 1
            self._last_rise = now
        elif signal != 0 and signal != 1:
            self._unsteady_clock(signal)
        elif signal == 1:  # from no clear level: it may or may not have counted
            self._unsteady_clock(was)

    def _end_frame(self) -> None:
        if self._frame_start is None or self._frame_start < self._ready_at:
            self._frame_start = None
            if not self._level_seen:
                self.log.note("a frame that began before the capture ends: level still unknown")
            return
        low, self._frame_start = self.clock.now - self._frame_start, None
        if self.too_short(low, CS_LOW_NS, "the time CS is low"):
            self.log.violation(
                rules.PULSE_TIMING,
                f"CS was low for {duration(low)}. Hold it low for at least 250 ns.",
            )
        if self._clock_was not in (0, 1) and "clock" in self.spec.pins:
            self._unsteady_clock(self._clock_was)
        if self.resolution and self._pulses and self._last_rise == self.clock.now:
            self.cannot_tell("the last CLOCK edge came before CS rose")
        if self._pulses and self._adrift("local"):
            self.log.warning(
                rules.RESET_LEVEL,
                f"A frame was sent while LOCAL was at {describe(self.pins['local'].signal)}, no "
                "valid level, so the chip may have ignored it. Drive LOCAL high, or fit a resistor "
                'and add pull_up = { local = "10k" } to the chip\'s table.',
            )
        if self._pulses > TOP_LEVEL:
            self.log.note(f"{self._pulses} pulses overflow the counter, which switches off")
        self._level = self._pulses if self._pulses <= TOP_LEVEL else 0
        self.known, self._level_seen = self._level_seen, True
        self.lost.clear()
        self._update()

    def _update(self, quietly: bool = False) -> None:
        dac, cs = self.pins["dac"], self._cs_seen
        # With the DAC off, R1 leads nowhere and Iref is zero.
        floating = self.spec.model.v_ref if "dac" in self.spec.pins else 0.0
        dac_volts = floating if dac.volts is None else dac.volts
        if self._powered and self._local and (cs == 0 or isinstance(cs, Pwm)):
            gate = cs.inverted() if isinstance(cs, Pwm) else None
            drive = Drive(local=True, gate=gate, dac_volts=dac_volts)
            self.lost.clear()
            text = f"LOCAL mode, on{f' with {describe(gate)}' if gate else ''}"
        elif self._powered and not self._local and self._level:
            drive, text = Drive(level=self._level, dac_volts=dac_volts), f"level {self._level}"
        else:
            drive, text = Drive(), "off" if self._local or self._level_seen else "level unknown"
        if quietly:
            self.apply_quietly(drive)
            return
        if drive.on and self.electrical:
            text += (
                f", inductor peak set to {format_quantity(drive.thresholds(self.spec)[1], 'A', 3)}"
            )
        self.apply(drive, text)

    def _check_high(self, pin: str) -> None:
        if self._weak_high and self.pins[pin].driven and isinstance(self.spec.pins.get(pin), int):
            vbat = self.spec.vbat
            self.log.violation(
                rules.LOGIC_LEVEL,
                f"With Vbat at {vbat:g} V a logic high needs {HIGH_OF_VBAT * vbat:.3g} V, and the "
                f"MCU gives {LOGIC_VOLTS} V. Keep Vbat at or below 4.7 V, or add a level shifter "
                "and set level_shifter = true.",
            )

    def _check_first_edge(self, delay: int) -> None:
        if self.too_short(delay, REGISTER_CLEAR_NS, "the time from CS falling to CLOCK rising"):
            self.log.violation(
                rules.PULSE_TIMING,
                f"CLOCK rose {duration(delay)} after CS fell, while the counter was still being "
                "cleared. Wait at least 30 ns.",
            )

    def _check_period(self, period: int) -> None:
        if self.too_short(period, CLOCK_PERIOD_NS, "the CLOCK period"):
            self.log.violation(
                rules.PULSE_TIMING,
                f"CLOCK's rising edges were {duration(period)} apart. Keep them at least 200 ns "
                "apart (5 MHz).",
            )

    def _unsteady_clock(self, signal: Signal) -> None:
        self.log.violation(
            rules.FLOATING_INPUT,
            f"CLOCK was {describe(signal)} during a frame, so the count is undefined. "
            "Drive it as a plain output, high when idle, before CS falls.",
        )
