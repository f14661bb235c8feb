"""An NCP5008 or NCP5009 circuit. The defaults are the datasheet's typical application."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ...power.components import Capacitor, Clamp, Inductor
from ...power.diode import Diode
from ...power.inrush import BoostPath
from ...power.led import LedString
from ...power.ratings import Rating, part_ratings, pulse_rating, string_ratings
from ...values.errors import BoardError
from ...values.schema import Table, flag, quantity, table
from ...wires.signals import LOGIC_VOLTS
from ..spec import ChipSpec, LogicInput, PinRole
from .datasheet import HIGH_OF_VBAT, LOW_OF_VBAT, PULL_UP_OHMS, VBAT

_INRUSH_AMPS = 1.0  # roughly, for the line that stands for the rectifier
_LOWEST_RAIL = 2.0  # a dead battery is left out, so that no pin appears to be asserted


@dataclass(frozen=True, kw_only=True)
class Model(Table):
    """Inside the chip."""

    v_ref: float = quantity(1.24, "V", 1, 1.5, "voltage on the Iref pin")
    k: float = quantity(746, "", 500, 1000, "current mirror ratio")
    r_sense: float = quantity(1.8, "ohm", 0.01, 20, "sense resistor")
    r_switch: float = quantity(2.2, "ohm", 0.01, 20, "switch resistance")
    delay: float = quantity(60e-9, "s", 10e-9, 1e-6, "comparator delay")
    v_body: float | None = quantity(None, "V", 0, 5, "drop of a body diode across the switch")
    v_start: float = quantity(2.3, "V", 1, 3, "start-up threshold")
    v_damage: float = quantity(16, "V", 15, 1e3, "output voltage that destroys the chip")
    i_running: float = quantity(600e-6, "A", 0, 10e-3, "supply current while running")
    i_standby: float = quantity(3e-6, "A", 0, 1e-3, "supply current in shutdown")
    local_valley: float = quantity(0.5, "", 0, 0.9, "LOCAL-mode valley / (Iref k)", assumed=True)
    theta_ja: float = quantity(200, "C/W", 1, 1000, "junction to air")
    thermal_tau: float = quantity(5, "s", 1e-3, 1e3, "thermal time constant", assumed=True)


@dataclass(frozen=True, kw_only=True)
class Spec(ChipSpec):
    FAMILY = "ncp5008"
    PARTS = ("NCP5008", "NCP5009")
    PINS = {
        "cs": PinRole("chip select, active low", required=True, ties=("gnd",)),
        "clock": PinRole("counts the level", ties=("open", "gnd", "high"), shared=True),
        "local": PinRole("low selects LOCAL mode", ties=("open", "gnd", "high"), shared=True),
        "dac": PinRole("the DAC on which R1 ends, in place of ground", kind="dac"),
    }
    FAULTS = ("open-led", "one-string-open", "short-led", "output-short")
    SUPPLY = "vbat"
    LOWEST_SUPPLY = VBAT[0]
    PULLED_TO_SUPPLY = ("cs", "clock", "local")

    part: str = "NCP5008"
    vbat: float = quantity(3.6, "V", 0, 20, "battery voltage")
    r_ref: float = quantity(30e3, "ohm", 1e3, 10e6, "R1, on the Iref pin")
    photo_current: float = quantity(0, "A", 0, 10e-3, "drawn from PHOTO (NCP5009)")
    inductor: Inductor = table(Inductor())
    c_out: float = quantity(2.2e-6, "F", 1e-9, 10e-3, "output capacitor")
    capacitor: Capacitor = table(Capacitor())
    c_switch: float = quantity(
        30e-12, "F", 0, 10e-9, "from the switch node to ground: chip and track", assumed=True
    )
    diode: Diode = table(Diode(), assumed=("vf", "resistance"))
    clamp: Clamp = table(Clamp())
    fuse: float | None = quantity(None, "A", 1e-3, 1e3, "rating of the battery's fuse")
    leds: LedString = table(LedString(), assumed=("at", "resistance"))
    semi_pulsed: bool = flag("the first LED takes the Schottky diode's place")
    model: Model = table(Model())

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.photo_current and self.part != "NCP5009":
            raise BoardError("photo_current: only the NCP5009 has a PHOTO input")
        if self.semi_pulsed and self.leds.series < 2:
            raise BoardError("leds.series: semi-pulsed mode needs at least 2 LEDs in series")

    def reference_current(self, dac_volts: float = 0.0) -> float:
        """Iref less the PHOTO current, never below zero."""
        return max(0.0, (self.model.v_ref - dac_volts) / self.r_ref - self.photo_current)

    @property
    def working_capacitance(self) -> float:
        """What is left of `c_out` at the string's voltage."""
        return self.capacitor.under_bias(
            self.c_out, (self.leds.series - self.semi_pulsed) * self.leds.vf
        )

    @property
    def first_leds(self) -> LedString:
        """As the rectifier in semi-pulsed mode, where `diode.capacitance = 0` still means none."""
        return self.leds if self.diode.capacitance else replace(self.leds, capacitance=0)

    def logic_inputs(self) -> dict[str, LogicInput]:
        rail, (least, most) = max(self.vbat, _LOWEST_RAIL), PULL_UP_OHMS
        # LOCAL has typical thresholds only, so it takes the limits of the other two.
        plain = LogicInput(rail=rail, thresholds=(LOW_OF_VBAT * rail, HIGH_OF_VBAT * rail))
        pulled = replace(plain, own_rail=rail, own_ohms=(least, (least + most) / 2, most))
        lights = "lights the LEDs in LOCAL mode"
        low_cs = lights if "local" in self.pins else "opens a frame, which changes the level"
        cs_grounded = self.pins.get("cs") == "gnd"
        return {
            "cs": replace(pulled, safe=1, otherwise=low_cs),
            "clock": plain,
            "local": replace(pulled, safe=1, otherwise=lights) if cs_grounded else pulled,
        }

    def pull_up_current(self, pin: str, volts: float) -> float:
        """The chip's own pull-ups do not count at a low.

        LOCAL's is then cut off, and CS's is part of the datasheet's operating current.
        """
        siemens = 1 / self.pull_up.get(pin, math.inf)
        if volts and pin in ("cs", "local"):
            siemens += 2 / sum(PULL_UP_OHMS)
        return max(0.0, self.vbat - volts) * siemens

    @property
    def standby_current(self) -> float:
        """From the battery in shutdown, with the MCU holding each of its pins high."""
        high = self.vbat if self.level_shifter else LOGIC_VOLTS
        driven = [pin for pin, where in self.pins.items() if isinstance(where, int)]
        return self.model.i_standby + sum(self.pull_up_current(pin, high) for pin in driven)

    def on_time(self, high: Mapping[str, float]) -> float:
        dac_volts = high["dac"] * LOGIC_VOLTS if "dac" in self.pins else 0.0
        return (1 - high["local"]) * (1 - high["cs"]) * max(0.0, 1 - dac_volts / self.model.v_ref)

    def ratings(self, fault: str = "none") -> list[Rating]:
        diode = None if self.semi_pulsed else self.diode
        ratings = part_ratings(self.inductor, diode, self.capacitor, self.clamp)
        ratings += string_ratings(self.leds, fault, self.leds.at)
        return ratings + (pulse_rating(self.leds.surviving(fault)) if self.semi_pulsed else [])

    def boost_path(self) -> BoostPath:
        rectifier = (self.leds if self.semi_pulsed else self.diode).line(_INRUSH_AMPS, self.ambient)
        working = (self.leds.series - self.semi_pulsed) * self.leds.vf
        return BoostPath(
            self.inductor, self.model.r_sense, rectifier, self.c_out, self.capacitor, working
        )

    def _unused(self) -> list[str]:
        diode = ["diode.vf", "diode.resistance", "diode.capacitance"]
        clamp = ["clamp.at", "clamp.resistance"] if self.clamp.value is None else []
        clamp += [] if self.clamp.drifts else ["clamp.tempco", "clamp.thermal_tau"]
        return super()._unused() + clamp + (diode if self.semi_pulsed else ["leds.capacitance"])
