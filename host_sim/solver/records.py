"""What goes into the C solver and what comes out, in SI units. Its headers describe the fields."""

import math
from enum import IntEnum
from typing import NamedTuple

# Python sees Ctrl-C between two runs; this many cycles take some milliseconds.
WORK_PER_CALL = 200_000
NO_BODY_DIODE = 1e3  # volts, which no ring reaches
_GLOW = 1e-3  # amps


# (volts, slope) in rising order: each conductance or capacitance holds from its voltage on.
Steps = tuple[tuple[float, float], ...]


class Parts(NamedTuple):
    v_supply: float
    r_winding: float
    inductance: float
    r_switch: float
    v_diode: float
    r_diode: float
    capacitance: float
    v_knee: float
    g_string: float
    r_sense: float = 0.0
    esr: float = 0.0
    g_shunt: float = 0.0
    r_return: float = 0.0
    bends: Steps = ()  # of the string, above its knee
    v_clamp: float = 0.0
    g_clamp: float = 0.0
    to_ground: Steps = ((0.0, 0.0),)
    to_output: Steps = ((0.0, 0.0),)
    v_body: float = NO_BODY_DIODE
    core: float = 0.0
    t_opening: float = 0.0
    t_closing: float = 0.0
    t_recovery: float = 0.0

    @property
    def string(self) -> Steps:
        return ((self.v_knee, self.g_string), *self.bends)

    @property
    def lit_by_the_supply(self) -> bool:
        """The string glows with the switch open, so the converter cannot control it."""
        volts, current = self.v_supply - self.v_diode, 0.0
        for start, conductance in reversed(self.string):
            current += conductance * max(0.0, volts - start)
            volts = min(volts, start)
        return current > _GLOW


class Hysteretic(NamedTuple):
    i_valley: float
    i_peak: float
    delay: float


class Clocked(NamedTuple):
    period: float
    max_duty: float
    min_on: float
    blanking: float
    r_cs: float
    ramp_offset: float
    ramp_slope: float
    v_limit: float
    v_offset: float
    sense_gain: float
    v_reference: float
    r_feedback: float
    gm: float
    i_max: float
    r_out: float
    r_comp: float
    c_comp: float
    c_pin: float
    v_comp_max: float


class Gate(NamedTuple):
    enabled: bool
    always_connected: bool
    period: float = 0.0
    duty: float = 1.0
    phase: float = 0.0


class Limits(NamedTuple):
    v_out_low: float = -math.inf
    v_out_high: float = math.inf
    i_inductor: float = math.inf
    i_string: float = math.inf
    hold_off: float = 1e-3


class Stop(IntEnum):
    """Why a run ended."""

    FINISHED = 0
    PAUSED = 1
    OUTPUT_HIGH = 2
    OUTPUT_LOW = 3
    INDUCTOR_CURRENT = 4
    STRING_CURRENT = 5


class Span(NamedTuple):
    """The integrals and extremes of one run."""

    seconds: float
    active_seconds: float
    lit_seconds: float
    closed_seconds: float
    cycles: float
    continuous_cycles: float
    closing_volts: float
    supply_charge: float
    led_charge: float
    load_charge: float
    v_out_integral: float
    led_energy: float
    sense_loss: float
    switch_loss: float
    diode_loss: float
    winding_loss: float
    core_loss: float
    node_loss: float
    overlap_loss: float
    recovery_loss: float
    esr_loss: float
    return_loss: float
    shunt_loss: float
    clamp_loss: float
    led_min: float
    led_max: float
    v_out_min: float
    v_out_max: float
    inductor_peak: float
    cycles_solved: int


class State(NamedTuple):
    inductor_current: float
    v_capacitor: float
    v_out: float
    led_current: float
    v_comp: float
    last_period: float  # of switching; 0 before the first cycle
    inductor_alarm: float  # the currents last seen above their limits
    string_alarm: float
