"""The NCS29001's operating limits and maximum ratings."""

from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.chips.ncs29001 import (
    HIGHEST_OUTPUT,
    PIN_RATING,
    VIN_RATING,
    Spec,
    boosts,
    largest_inductance,
)
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.limits import common, strings
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.sweep import Sweep
from ...part_kit.limits.variation import supply_range
from . import equations, hazards, loop, protection, stresses, vin_supply
from .assumptions import COMP, GATE, LOOP, RAMP, STRING

NEEDS_SOLVER = (
    "the start-up's overshoot, regulation with the losses counted, the parts' ratings while "
    "running, and lost feedback"
)
AMBIENT = (-40.0, 85.0)
VIN = (8.5, 18.0)
V_INDUCTOR = (8.5, 80.0)
V_OUT = (50.0, HIGHEST_OUTPUT)
MOST_RATIO = 5.0
FREQUENCY = (100e3, 500e3)
R_T = (20e3, 140e3)
FBP = (0.5, 3.0)
SOFT_START = 30e-3
HOTTEST_DIE = 125.0  # our own advice: 25 C under the shutdown, whose tolerance is not given
_LEAST_GATE = 7.5  # V
# The datasheet's pairing of inductor supplies with output voltages.
_BANDS = (((8.5, 24), (50, 80)), ((24, 50), (80, 130)), ((50, 80), (130, 240)))


def findings(spec: Spec, sweep: Sweep[Spec]) -> Iterator[Finding]:
    vin = Measure(rules.SUPPLY, "vin", spec.vin, "V")
    remedy = "Only the inductor may have a higher supply."
    yield from vin.within(*VIN, remedy)
    yield vin.at_most(VIN_RATING, remedy, "rating")
    yield from common.supply(spec, *V_INDUCTOR)
    yield from common.ambient(spec, *AMBIENT)
    yield from _vin_source(spec)
    yield from _set_points(spec)
    yield from _pins(spec)
    yield from _band(spec)
    yield from strings.balance(spec.leds, spec.set_current, spec.tolerance.led_vf)
    yield from sweep.worst(_calculated)
    if sweep.variations:
        yield from hazards.plugging_in(spec)
    yield from protection.simulated(spec, sweep.variations)
    yield from stresses.simulated(spec, sweep.variations)


def cautions(spec: Spec) -> Iterator[str]:
    yield from hazards.shock_note(spec)
    yield from strings.open_string_note(spec.leds, spec.set_current)
    if spec.vin_source in (None, "separate"):
        yield f"VIN needs its own supply of {spec.vin:g} V, which must be up before STBY falls."


def notes(spec: Spec) -> Iterator[str]:
    yield (
        "The firmware decides the dimming. Taken here: PWMin high. The mean LED current is that "
        "times the duty, which PWMout may change by 2 %."
    )
    yield (
        "`ledboost sim` checks the dimming frequency and duty and the standby hold. Not checked: "
        "ESD, moisture, storage temperature, the load on VREF, spikes from the layout, and the "
        "tolerance of the chip's thresholds, which the datasheet does not give."
    )


def dimmable_pins(spec: Spec) -> tuple[str, ...]:
    return ()


def _calculated(spec: Spec) -> Iterator[Finding]:
    """One judge for them all, as making a sweep's circuits takes longer than judging them."""
    yield from output(spec)
    yield from protection.findings(spec)
    yield from _converter(spec)
    yield from _control(spec)
    yield from _drive(spec)
    yield from hazards.findings(spec)
    yield from stresses.under_faults(spec)


def _vin_source(spec: Spec) -> Iterator[Finding]:
    low, high = supply_range(spec)
    if spec.vin_source == "supply":
        yield Measure(rules.VIN, "highest VIN, from the supply", high, "V").at_most(VIN[1])
    elif spec.vin_source == "regulator":
        room = Measure(rules.VIN, "supply above VIN's regulator", low - spec.vin, "V")
        yield room.at_least(vin_supply.DROPOUT, "The regulator drops out.")


def _set_points(spec: Spec) -> Iterator[Finding]:
    yield from Measure(rules.FREQUENCY, "r_t", spec.r_t, "ohm").within(*R_T)
    frequency = Measure(rules.FREQUENCY, "switching frequency", spec.frequency, "Hz")
    yield from frequency.within(*FREQUENCY)
    fbp = Measure(rules.FEEDBACK_VOLTAGE, "voltage on FBP", spec.v_fbp, "V")
    remedy = "FBP takes 0.5 to 3 V, or ground for the internal 0.8 V."
    if spec.v_fbp:
        yield from fbp.within(*FBP, remedy)
    yield fbp.at_most(PIN_RATING, remedy, "rating")
    fbn = Measure(rules.FEEDBACK_VOLTAGE, "voltage on FBN", spec.v_feedback, "V")
    yield fbn.at_most(PIN_RATING, remedy, "rating")


def _pins(spec: Spec) -> Iterator[Finding]:
    level = Measure(rules.LOGIC_LEVEL, "the MCU's logic high", LOGIC_VOLTS, "V")
    yield level.at_least(2.0)
    yield level.at_most(PIN_RATING, kind="rating")
    if spec.pins.get("stby") == "gnd":
        yield Finding(
            rules.STANDBY,
            "STBY is tied low, and the chip starts only when STBY falls after VIN is up",
            "",
            "wiring",
        )
    if spec.pins.get("pwm") == "high":
        yield Finding(
            rules.DIMMING_DUTY,
            "PWMin is tied high, and the datasheet specifies dimming only up to 95 %",
            "",
            "advice",
        )


def output(spec: Spec) -> Iterator[Finding]:
    v_out = spec.v_out
    yield from Measure(rules.OUTPUT_VOLTAGE, "output voltage", v_out, "V", STRING).within(*V_OUT)
    if spec.v_inductor:
        ratio = Measure(rules.BOOST_RATIO, "output / supply", v_out / spec.v_inductor, "", STRING)
        yield ratio.at_most(MOST_RATIO, "The converter cannot lift its supply that far.")
    room = v_out - spec.v_inductor
    yield Measure(rules.STRING_VOLTAGE, "output above the supply", room, "V", STRING).at_least(
        0, "A boost cannot lower the current."
    )


def _band(spec: Spec) -> Iterator[Finding]:
    bands = [out for (low, high), out in _BANDS if low <= spec.v_inductor <= high]
    if bands:
        about = f"output voltage from {spec.v_inductor:g} V"
        pairs = (
            "The datasheet's examples pair 8.5-24 V in with 50-80 V out, 24-50 V with 80-130 V, "
            "and 50-80 V with 130-240 V. The limits that lie behind them are checked apart."
        )
        volts = Measure(rules.OUTPUT_BAND, about, spec.v_out, "V")
        for finding in volts.within(bands[0][0], bands[-1][1], pairs, "advice"):
            yield replace(finding, unavoidable=True)


def _converter(spec: Spec) -> Iterator[Finding]:
    if not boosts(spec):
        return
    point, model = equations.operating_point(spec), spec.model
    edge = spec.inductor.value / largest_inductance(spec)
    yield Measure(rules.CONDUCTION, "inductance / equation 1's largest", edge, "").at_most(
        1, "The design procedure needs discontinuous conduction.", "advice"
    )
    if point.continuous and point.duty > 0.5:
        ramp = (spec.r_sc + spec.r_cs) * model.ramp_slope / equations.wanted_ramp(spec)
        yield Measure(rules.SLOPE_COMPENSATION, "ramp / equation 6's", ramp, "", RAMP).at_least(
            1, "The current may oscillate at half the frequency.", "advice"
        )
    yield Measure(rules.SWITCHING_DUTY, "switching duty", point.duty, "%").at_most(0.93)
    on_time = point.duty / spec.frequency / model.min_on
    yield Measure(rules.ON_TIME, "on-time / minimum", on_time, "", ("model.min_on",)).at_least(
        1, "Cycles are skipped, which adds ripple.", "advice"
    )
    # With little slope compensation the ramp's assumed size makes no difference.
    ramp_keys = RAMP if spec.r_sc else ()
    sense = Measure(rules.CURRENT_LIMIT, "peak on CS", point.cs_peak, "V", ramp_keys)
    remedy = "The current limit holds the LEDs below their setting."
    yield sense.at_most(model.v_limit, remedy)
    yield sense.at_most(PIN_RATING, remedy, "rating")
    spare = point.current_limit / point.peak
    yield Measure(rules.CURRENT_LIMIT, "current limit / peak", spare, "", ramp_keys).at_least(
        2, "Equation 4 asks for 2 to 2.5 times the peak.", "advice"
    )
    yield Measure(rules.OUTPUT_RIPPLE, "ripple / output", point.ripple / point.v_out, "%").at_most(
        0.04, "The output is accurate to 2 % with its ripple.", "advice"
    )


def _control(spec: Spec) -> Iterator[Finding]:
    if not boosts(spec):
        return
    seconds = equations.soft_start_time(spec)
    yield Measure(rules.SOFT_START, "soft start", seconds, "s", COMP).at_most(
        SOFT_START, "At 30 % dimming it takes over 100 ms.", "advice"
    )
    margins = loop.margins(spec)
    remedy = "The current may overshoot or oscillate."
    # With no crossing, the gain is either above 1 all the way or never reaches it.
    unbounded = abs(loop.loop_gain(spec, spec.frequency / 2)) > 1
    crossover = margins.crossover or (spec.frequency / 2 if unbounded else 0.0)
    share = Measure(rules.CROSSOVER, "crossover / frequency", crossover / spec.frequency, "", LOOP)
    yield share.at_most(0.1, remedy, "advice")
    if margins.phase_margin is not None:
        phase = Measure(rules.PHASE_MARGIN, "phase margin, degrees", margins.phase_margin, "", LOOP)
        yield phase.at_least(45, remedy, "advice")


def _drive(spec: Spec) -> Iterator[Finding]:
    """The gate's whole charge comes from VIN, through a regulator on the die."""
    watts = spec.vin * spec.model.i_running + spec.gate_watts(spec.v_out)
    degrees = spec.ambient + spec.model.theta_ja * watts
    remedy = "Most of that is the MOSFET's gate charge, taken from VIN."
    die = Measure(rules.JUNCTION_TEMPERATURE, "die temperature", degrees, "C", GATE)
    yield die.at_most(150, remedy, "rating")
    yield replace(die, rule=rules.OVER_TEMPERATURE).at_most(
        HOTTEST_DIE,
        f"The chip latches off at about {spec.model.t_shutdown:g} C. {remedy}",
        "advice",
    )
    if boosts(spec) and spec.vin >= VIN[0]:
        plateau = spec.transistor.plateau(equations.operating_point(spec).peak, spec.r_cs)
        about = "gate voltage that the peak current needs"
        yield Measure(rules.GATE_DRIVE, about, plateau, "V", ("mosfet.threshold",)).at_most(
            _LEAST_GATE, "The gate may get no more.", "advice"
        )
