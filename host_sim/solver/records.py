"""What goes into the C solver and what comes out, in SI units. Its headers describe the fields."""

import math
from enum import IntEnum
from typing import NamedTuple

# Python sees Ctrl-C between two runs; this many cycles take some milliseconds.
WORK_PER_CALL = 200_000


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
    patience: float = 1e-3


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
    supply_charge: float
    led_charge: float
    load_charge: float
    v_out_integral: float
    led_energy: float
    sense_loss: float
    switch_loss: float
    diode_loss: float
    other_loss: float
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
