"""The NCS29001's operating limits and maximum ratings."""

from collections.abc import Iterator
from dataclasses import replace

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
from . import equations, hazards, loop, protection, stresses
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
FBP = (0.5, 3.0)
SOFT_START = 30e-3
HOTTEST_DIE = 125.0  # our own advice: 25 C under the shutdown, whose tolerance is not given
_LEAST_GATE = 7.5  # V
# The datasheet's pairing of inductor supplies with output voltages.
_BANDS = (((8.5, 24), (50, 80)), ((24, 50), (80, 130)), ((50, 80), (130, 240)))


def findings(spec: Spec, sweep: Sweep[Spec]) -> Iterator[Finding]:
    vin = Measure("supply", "vin", spec.vin, "V")
    remedy = "Keep vin from 8.5 to 18 V. Only the inductor may have a higher supply."
    yield from vin.within(*VIN, remedy)
    yield vin.at_most(VIN_RATING, remedy, "rating")
    yield from common.supply(spec, *V_INDUCTOR)
    yield from common.ambient(spec, *AMBIENT)
    yield from _set_points(spec)
    yield from _pins(spec)
    yield from _band(spec)
    yield from strings.balance(spec.leds, spec.set_current, spec.tolerance.led_vf)
    yield from sweep.worst(_calculated)
    yield from protection.simulated(spec, sweep.variations)
    yield from stresses.simulated(spec, sweep.variations)


def notes(spec: Spec) -> Iterator[str]:
    yield from hazards.shock_note(spec)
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


def _set_points(spec: Spec) -> Iterator[Finding]:
    remedy = "Choose r_t from 22.5 to 132.5 kohm, for 500 to 100 kHz."
    yield from Measure("frequency", "r_t", spec.r_t, "ohm").within(20e3, 140e3, remedy)
    frequency = Measure("frequency", "switching frequency", spec.frequency, "Hz")
    yield from frequency.within(*FREQUENCY, remedy)
    fbp = Measure("feedback-voltage", "voltage on FBP", spec.v_fbp, "V")
    remedy = "Set FBP from 0.5 to 3 V, or ground it for the internal 0.8 V."
    if spec.v_fbp:
        yield from fbp.within(*FBP, remedy)
    yield fbp.at_most(PIN_RATING, remedy, "rating")
    fbn = Measure("feedback-voltage", "voltage on FBN", spec.v_feedback, "V")
    yield fbn.at_most(PIN_RATING, remedy, "rating")


def _pins(spec: Spec) -> Iterator[Finding]:
    level = Measure("logic-level", "the MCU's logic high", LOGIC_VOLTS, "V")
    yield level.at_least(2.0, "Add a level shifter.")
    yield level.at_most(PIN_RATING, "Add a level shifter.", "rating")
    if spec.pins.get("stby") == "gnd":
        yield Finding(
            "standby",
            "STBY is tied low, and the chip starts only when STBY falls after VIN is up",
            "Wire STBY to a GPIO.",
            "wiring",
        )
    if spec.pins.get("pwm") == "high":
        yield Finding(
            "dimming-duty",
            "PWMin is tied high, and the datasheet specifies dimming only up to 95 %",
            "Wire PWMin to a GPIO.",
            "advice",
        )


def output(spec: Spec) -> Iterator[Finding]:
    v_out = spec.v_out
    yield from Measure("output-voltage", "output voltage", v_out, "V", STRING).within(
        *V_OUT, "Change the number of LEDs in series."
    )
    if spec.v_inductor:
        ratio = Measure("boost-ratio", "output / supply", v_out / spec.v_inductor, "", STRING)
        yield ratio.at_most(MOST_RATIO, "Raise v_inductor, or put fewer LEDs in series.")
    room = v_out - spec.v_inductor
    yield Measure("string-voltage", "output above the supply", room, "V", STRING).at_least(
        0, "A boost cannot lower the current. Put more LEDs in series, or lower v_inductor."
    )


def _band(spec: Spec) -> Iterator[Finding]:
    bands = [out for (low, high), out in _BANDS if low <= spec.v_inductor <= high]
    if bands:
        about = f"output voltage from {spec.v_inductor:g} V"
        yield from Measure("output-band", about, spec.v_out, "V").within(
            bands[0][0],
            bands[-1][1],
            "The datasheet pairs 8.5-24 V in with 50-80 V out, 24-50 V with 80-130 V, and 50-80 V "
            "with 130-240 V. Prefer one of those.",
            "advice",
        )


def _converter(spec: Spec) -> Iterator[Finding]:
    if not boosts(spec):
        return
    point, model = equations.operating_point(spec), spec.model
    smaller = "Fit a smaller inductor, or lower the frequency."
    edge = spec.inductor.value / largest_inductance(spec)
    yield Measure("conduction", "inductance / equation 1's largest", edge, "").at_most(
        1, f"The design procedure needs discontinuous conduction. {smaller}", "advice"
    )
    if point.continuous and point.duty > 0.5:
        ramp = (spec.r_sc + spec.r_cs) * model.ramp_slope / equations.wanted_ramp(spec)
        yield Measure("slope-compensation", "ramp / equation 6's", ramp, "", RAMP).at_least(
            1, f"The current may oscillate at half the frequency. Raise r_sc. {smaller}", "advice"
        )
    yield Measure("switching-duty", "switching duty", point.duty, "%").at_most(
        0.93, "Raise v_inductor, or put fewer LEDs in series."
    )
    on_time = point.duty / spec.frequency / model.min_on
    yield Measure("on-time", "on-time / minimum", on_time, "", ("model.min_on",)).at_least(
        1, "Cycles are skipped, which adds ripple. Lower the frequency.", "advice"
    )
    # With little slope compensation the ramp's assumed size makes no difference.
    ramp_keys = RAMP if spec.r_sc else ()
    sense = Measure("current-limit", "peak on CS", point.cs_peak, "V", ramp_keys)
    remedy = "The current limit holds the LEDs below their setting. Lower r_cs, and r_sc with it."
    yield sense.at_most(model.v_limit, remedy)
    yield sense.at_most(PIN_RATING, remedy, "rating")
    spare = point.current_limit / point.peak
    yield Measure("current-limit", "current limit / peak", spare, "", ramp_keys).at_least(
        2, "Equation 4 asks for 2 to 2.5 times the peak. Lower r_cs.", "advice"
    )
    yield Measure("output-ripple", "ripple / output", point.ripple / point.v_out, "%").at_most(
        0.04, "The output is accurate to 2 % with its ripple. Raise c_out.", "advice"
    )


def _control(spec: Spec) -> Iterator[Finding]:
    if not boosts(spec):
        return
    seconds = equations.soft_start_time(spec)
    yield Measure("soft-start", "soft start", seconds, "s", COMP).at_most(
        SOFT_START, "At 30 % dimming it takes over 100 ms. Lower c_comp.", "advice"
    )
    margins = loop.margins(spec)
    remedy = "Set r_comp by equation 35, and raise c_comp."
    # With no crossing, the gain is either above 1 all the way or never reaches it.
    unbounded = abs(loop.loop_gain(spec, spec.frequency / 2)) > 1
    crossover = margins.crossover or (spec.frequency / 2 if unbounded else 0.0)
    share = Measure("crossover", "crossover / frequency", crossover / spec.frequency, "", LOOP)
    yield share.at_most(0.1, remedy, "advice")
    if margins.phase_margin is not None:
        phase = Measure("phase-margin", "phase margin, degrees", margins.phase_margin, "", LOOP)
        yield phase.at_least(45, remedy, "advice")


def _drive(spec: Spec) -> Iterator[Finding]:
    """The gate's whole charge comes from VIN, through a regulator on the die."""
    watts = spec.vin * spec.model.i_running + spec.gate_watts(spec.v_out)
    degrees = spec.ambient + spec.model.theta_ja * watts
    remedy = "Fit a MOSFET with less gate charge, or lower the frequency or vin."
    die = Measure("junction-temperature", "die temperature", degrees, "C", GATE)
    yield die.at_most(150, remedy, "rating")
    yield replace(die, rule="over-temperature").at_most(
        HOTTEST_DIE,
        f"The chip latches off at about {spec.model.t_shutdown:g} C. {remedy}",
        "advice",
    )
    if boosts(spec) and spec.vin >= VIN[0]:
        plateau = spec.transistor.plateau(equations.operating_point(spec).peak, spec.r_cs)
        about = "gate voltage that the peak current needs"
        yield Measure("gate-drive", about, plateau, "V", ("mosfet.threshold",)).at_most(
            _LEAST_GATE, "Fit a MOSFET with a lower threshold, or a larger one.", "advice"
        )
