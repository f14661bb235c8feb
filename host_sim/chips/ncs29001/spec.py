"""An NCS29001 circuit.

The datasheet's text has no typical circuit, so the default parts are assumed: they come from its
equations, for 100 mA through 24 LEDs from 24 V.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ... import rules
from ...power.components import Capacitor, Inductor
from ...power.diode import Diode
from ...power.inrush import BYPASS_DIODE, BoostPath
from ...power.led import LedString
from ...power.mosfet import Mosfet, Switch
from ...power.ratings import Rating, Stress, part_ratings, string_ratings
from ...power.vdmos import Driver, Vdmos
from ...values.errors import BoardError
from ...values.schema import Table, flag, quantity, table, text, unknown
from ...wires.signals import LOGIC_VOLTS
from ..spec import ChipSpec, LogicInput, PinRole
from . import datasheet

HIGHEST_OUTPUT = datasheet.V_OUT[1]
FEEDBACK_LOST = ("cathode-short", "open-feedback")  # the faults that leave FBN at 0 V
IN_THE_MOSFET = ("switch", "switching", "recovery")  # of the losses
# A supply of its own; a linear regulator on the inductor's supply; or that supply itself.
VIN_SOURCES = ("separate", "regulator", "supply")
_BISECTIONS = 30
_GROUNDED_BELOW = 0.25  # V on FBP; assumed, halfway to the lowest valid setting

# Each MOSFET's key, the current through it, and the rules for its voltage and its current.
_SWITCHES: tuple[tuple[str, Stress, rules.Rule, rules.Rule], ...] = (
    ("mosfet", "inductor_peak", rules.MOSFET_VOLTAGE, rules.MOSFET_CURRENT),
    ("dimming_mosfet", "led_current", rules.DIMMING_MOSFET_VOLTAGE, rules.DIMMING_MOSFET_CURRENT),
)

_INPUT = LogicInput(rail=LOGIC_VOLTS, thresholds=datasheet.LOGIC_THRESHOLDS)
_STBY = replace(
    _INPUT,
    own_rail=datasheet.VREF,
    own_ohms=(datasheet.STBY_PULL_UP_OHMS,) * 3,
    safe=1,
    otherwise="takes it out of standby",
)
_PWM_ALONE = replace(_INPUT, safe=0, otherwise="lights the LEDs fully")


@dataclass(frozen=True, kw_only=True)
class Divider(Table):
    top: float = quantity(1e6, "ohm", 1e3, 100e6, "from the output to the OVP pin", assumed=True)
    bottom: float = quantity(13e3, "ohm", 10, 10e6, "from the OVP pin to ground", assumed=True)

    @property
    def ratio(self) -> float:
        return self.bottom / (self.top + self.bottom)


@dataclass(frozen=True, kw_only=True)
class Model(Table):
    """Inside the chip."""

    v_internal: float = quantity(0.8, "V", 0.5, 1.2, "reference with FBP grounded")
    v_limit: float = quantity(0.5, "V", 0.1, 2, "current limit on CS")
    v_offset: float = quantity(0.9, "V", 0, 2, "COMP offset")
    i_ea: float = quantity(4e-6, "A", 1e-7, 1e-3, "error amplifier's largest current")
    max_duty: float = quantity(0.95, "", 0.5, 0.99, "maximum switching duty")
    oscillator: float = quantity(1, "", 0.5, 1.5, "frequency / that of equation 39")
    v_ovp: float = quantity(1.2, "V", 0.5, 3, "over-voltage threshold")
    v_scp: float = quantity(0.075, "V", 0, 0.4, "short-circuit threshold")
    uvlo_rising: float = quantity(8.0, "V", 5, 10, "VIN at which it may start")
    uvlo_falling: float = quantity(7.5, "V", 4, 10, "VIN at which it stops")
    i_running: float = quantity(5e-3, "A", 0, 0.1, "VIN current while running")
    i_standby: float = quantity(12e-6, "A", 0, 1e-2, "VIN current in standby")
    v_gate: float = quantity(10, "V", 7.5, 15, "high level of GATE and PWMout")
    r_source: float = quantity(13, "ohm", 0.1, 100, "GATE's resistance while high")
    r_sink: float = quantity(6, "ohm", 0.1, 100, "and while low")
    i_gate: float | None = quantity(None, "A", 0.01, 10, "a limit on its current, besides those")
    theta_ja: float = quantity(150, "C/W", 1, 1000, "junction to air")
    t_shutdown: float = quantity(150, "C", 50, 250, "thermal shutdown")
    sense_gain: float = quantity(4, "", 0.5, 20, "Gi, from CS to COMP", assumed=True)
    gm: float = quantity(100e-6, "A/V", 1e-6, 10e-3, "error amplifier gain", assumed=True)
    r_ea: float = quantity(20e6, "ohm", 1e5, 1e10, "its output resistance", assumed=True)
    v_comp_max: float = quantity(4.5, "V", 2, 6, "highest COMP voltage", assumed=True)
    ramp_slope: float = quantity(130, "A/s", 0, 1e4, "slope of the ramp current", assumed=True)
    ramp_offset: float = quantity(0, "A", 0, 1e-3, "offset of the ramp current", assumed=True)
    blanking: float = quantity(100e-9, "s", 0, 1e-6, "CS blanking", assumed=True)
    min_on: float = quantity(150e-9, "s", 10e-9, 1e-6, "minimum on-time", assumed=True)
    thermal_tau: float = quantity(10, "s", 1e-3, 1e3, "thermal time constant", assumed=True)


@dataclass(frozen=True, kw_only=True)
class Spec(ChipSpec):
    FAMILY = "ncs29001"
    PARTS = ("NCS29001",)
    PINS = {
        "stby": PinRole("high or open is standby", required=True, ties=("gnd",), shared=True),
        "pwm": PinRole("PWMin, dimming", required=True, ties=("high",), kind="pwm", shared=True),
    }
    FAULTS = (
        "open-led",
        "one-string-open",
        "short-led",
        "cathode-short",
        "open-feedback",
        "output-short",
    )
    SUPPLY = "v_inductor"
    LOWEST_SUPPLY = datasheet.V_INDUCTOR[0]

    part: str = "NCS29001"
    vin: float = quantity(12, "V", 0, 60, "the chip's own supply")
    vin_source: str | None = text("what makes VIN: separate, regulator or supply")
    v_inductor: float = quantity(24, "V", 0, 200, "the inductor's supply", assumed=True)
    r_t: float = quantity(63.4e3, "ohm", 5e3, 1e6, "RT, sets the frequency", assumed=True)
    r_cs: float = quantity(0.22, "ohm", 1e-3, 100, "switch current sense", assumed=True)
    r_sc: float = quantity(0, "ohm", 0, 1e5, "slope compensation resistor", assumed=True)
    r_switch: float = quantity(0.1, "ohm", 0, 100, "the boost MOSFET", assumed=True)
    mosfet: Mosfet = table(Mosfet())
    dimming_mosfet: Switch = table(Switch(resistance=0.1), assumed=("resistance",))
    c_switch: float = quantity(
        15e-12, "F", 0, 10e-9, "from the switch node to ground: winding and track", assumed=True
    )
    r_fbn: float = quantity(8, "ohm", 0.05, 10e3, "LED current sense", assumed=True)
    fbn_clamp: bool = flag("1 kohm in series with FBN, and a 4.7 V Zener diode on the pin")
    v_fbp: float = quantity(0, "V", 0, 6, "FBP; 0 selects the internal reference", assumed=True)
    ovp: Divider = table(Divider())
    inductor: Inductor = table(
        Inductor(value=68e-6, resistance=0.15), assumed=("value", "resistance")
    )
    c_out: float = quantity(4.7e-6, "F", 10e-9, 10e-3, "output capacitor", assumed=True)
    capacitor: Capacitor = table(Capacitor())
    esr: float = quantity(0, "ohm", 0, 10, "its series resistance", assumed=True)
    r_bleed: float | None = quantity(None, "ohm", 100, 100e6, "bleeder across the output")
    fuse: float | None = quantity(None, "A", 1e-3, 1e3, "rating of the inductor supply's fuse")
    bypass_diode: bool = flag("a diode from the supply to the output takes the inrush")
    c_comp: float = quantity(47e-9, "F", 100e-12, 100e-6, "COMP capacitor", assumed=True)
    r_comp: float = quantity(5.1e3, "ohm", 0, 10e6, "in series with it", assumed=True)
    c_bw: float = quantity(0, "F", 0, 1e-6, "from COMP to ground; 0: not fitted", assumed=True)
    diode: Diode = table(
        Diode(vf=0.6, resistance=0.1, capacitance=45e-12), assumed=("vf", "resistance")
    )
    leds: LedString = table(
        LedString(series=24, vf=3.2, at=0.1, resistance=2),
        assumed=("series", "vf", "at", "resistance"),
    )
    allow_500hz: bool = flag("accept dimming from 300 to 500 Hz")
    model: Model = table(Model())

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.vin_source not in (None, *VIN_SOURCES):
            raise BoardError(f"vin_source: {unknown('source', self.vin_source, VIN_SOURCES)}")

    @property
    def frequency(self) -> float:
        """Equation 39, in hertz and ohms."""
        ohms = self.r_t + datasheet.OSCILLATOR_OHMS
        return self.model.oscillator * datasheet.OSCILLATOR_HZ_OHMS / ohms

    @property
    def v_feedback(self) -> float:
        return self.model.v_internal if self.v_fbp < _GROUNDED_BELOW else self.v_fbp

    @property
    def set_current(self) -> float:
        """Through all strings together, while PWMin is high."""
        return self.v_feedback / self.r_fbn

    @property
    def gate_driver(self) -> Driver:
        model = self.model
        volts = max(0.0, min(model.v_gate, self.vin - datasheet.GATE_DROPOUT))
        return Driver(volts, model.r_source, model.r_sink, model.i_gate or math.inf)

    @cached_property
    def transistor(self) -> Vdmos:
        """The boost MOSFET, however it was given."""
        return self.mosfet.device(self.r_switch)

    def gate_watts(self, v_drain: float) -> float:
        """From VIN, while the switch closes on that voltage in every cycle."""
        return self.vin * self.frequency * self.mosfet.gate_charge(self.gate_driver.volts, v_drain)

    @property
    def r_dimming(self) -> float:
        return self.dimming_mosfet.resistance or 0.0

    @property
    def r_discharge(self) -> float:
        """All that is across the output while the string is cut off."""
        return 1 / (1 / (self.ovp.top + self.ovp.bottom) + 1 / (self.r_bleed or math.inf))

    @property
    def v_trip(self) -> float:
        """The output at which the over-voltage protection acts."""
        return self.model.v_ovp / self.ovp.ratio

    def output_at(self, amps: float) -> float:
        """The output voltage that drives this current through the strings."""
        return self.leds.string_volts(amps, self.ambient) + amps * (self.r_fbn + self.r_dimming)

    def current_at(self, v_out: float) -> float:
        """What that output drives through the strings, whatever the loop asks for."""
        low, high = 0.0, v_out / self.r_fbn
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.output_at(middle) < v_out else (low, middle)
        return low

    @cached_property
    def v_out(self) -> float:
        """In regulation."""
        return self.output_at(self.set_current)

    @property
    def working_capacitance(self) -> float:
        """What is left of `c_out` in regulation."""
        return self.capacitor.under_bias(self.c_out, self.v_out)

    def logic_inputs(self) -> dict[str, LogicInput]:
        return {"stby": _STBY, "pwm": _PWM_ALONE if self.pins.get("stby") == "gnd" else _INPUT}

    def on_time(self, high: Mapping[str, float]) -> float:
        return (1 - high["stby"]) * high["pwm"]

    def ratings(self, fault: str = "none") -> list[Rating]:
        ratings = part_ratings(self.inductor, self.diode, self.capacitor)
        ratings += string_ratings(self.leds, fault, self.set_current / self.leds.parallel)
        for key, current, voltage_rule, current_rule in _SWITCHES:
            part: Switch = getattr(self, key)
            name = key.replace("_", " ").replace("mosfet", "MOSFET's")
            if volts := part.rated_volts:
                remedy = "Fit a MOSFET rated for the highest output, faults included."
                about = (voltage_rule, f"{key}.v_max", f"{name} drain voltage")
                ratings.append(Rating(*about, "V", volts, "v_out", remedy))
            if part.i_max:
                remedy = "Fit a MOSFET rated for more, or lower the current."
                about = (current_rule, f"{key}.i_max", f"{name} drain current")
                ratings.append(Rating(*about, "A", part.i_max, current, remedy))
        if watts := self.mosfet.p_max:
            remedy = "Cool the MOSFET better, fit one that loses less, or lower the frequency."
            about = (rules.MOSFET_POWER, "mosfet.p_max", "MOSFET's loss")
            ratings.append(Rating(*about, "W", watts, "switch_power", remedy))
        return ratings

    def boost_path(self) -> BoostPath:
        rough_peak = self.v_inductor * math.sqrt(self.c_out / self.inductor.value)
        return BoostPath(
            self.inductor,
            0.0,
            self.diode.line(max(rough_peak, 1.0), self.ambient),
            self.c_out,
            self.capacitor,
            self.v_out,
            self.esr,
            BYPASS_DIODE if self.bypass_diode else None,
        )

    def _unused(self) -> list[str]:
        switch = ["r_switch"] if self.mosfet.resistance is not None else []
        return [*super()._unused(), "leds.capacitance", *switch]
