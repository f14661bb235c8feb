"""Choosing an NCS29001's parts, by the datasheet's equations."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from host_sim import rules
from host_sim.chips.ncs29001 import Spec, boosts, largest_inductance
from host_sim.values import InputError, SolverMissing, flag, quantity

from ...part_kit.limits import common, strings
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.sweep import Sweep
from ...part_kit.sizing import standard
from ...part_kit.sizing.choices import Blocked, Choice, Draft, obstacles, require
from ...part_kit.sizing.firmware import Program
from ...part_kit.sizing.request import StringRequest
from . import corners, equations, hazards, limits, loop, protection, safeguards
from .fbp_divider import fbp_divider
from .precharge import precharge
from .switch import choose_mosfet
from .tolerances import VREF, variations

SUPPLY = limits.V_INDUCTOR
PINS = ("stby", "pwm")
LIMIT_OVER_PEAK = 2.5  # eq. 4
# A higher limit takes the output further with the feedback lost, and so within OVP's reach.
_HIGHER_LIMITS = (3.0, 3.5, 4.0)
_TOP_DUTY = 0.95
_R_T = (22.5e3, 132.5e3)
# Of equation 1's largest: the inductor and the oscillator may each be 10 % high, and a fifth is
# kept in hand for the losses and the LEDs' voltage.
_INDUCTANCE_SHARE = 0.8 / 1.1**2
_LED_RIPPLE = 0.02
_SMALLEST_CAPACITOR = 10e-12
_WIDE_WINDOW, _LEAST_WINDOW = 0.03, 0.004
_LARGEST_BALLAST = 10e3
_BALLAST_EXCESS = 0.14  # just inside what `check` advises


@dataclass(frozen=True, kw_only=True)
class Request(StringRequest):
    vin: float = quantity(12, "V", 0, 60, "the chip's own supply")
    frequency: float = quantity(200e3, "Hz", 1e3, 10e6, "switching frequency")
    feedback: float = quantity(1, "V", 0, 6, "on FBP, from a divider; 0 grounds it for 0.8 V")
    ripple: float | None = quantity(
        None, "V", 1e-3, 50, "output ripple, peak to peak (default: a fiftieth of the LED current)"
    )
    esr: float | None = quantity(None, "ohm", 0, 10, "of the output capacitor (assumed: 10 mohm)")
    ballast: float | None = quantity(
        None, "ohm", 0, 10e3, "in each string (default: enough to share the current)"
    )
    full_on: bool = flag("give --current with PWMin held high, not at the top dimming duty")

    @property
    def duty(self) -> float:
        return 1.0 if self.full_on else _TOP_DUTY


EXAMPLE = Request(supply=(24, 24), leds=24, vf=3.2, current=0.1)


def supply_window(request: Request) -> tuple[float, float]:
    string = request.leds * request.vf
    lowest = (1.01 * string + max(request.feedback, 0.8)) / limits.MOST_RATIO
    return max(SUPPLY[0], math.ceil(10 * lowest) / 10), min(SUPPLY[1], math.floor(0.9 * string))


def choose_values(draft: Draft[Spec], request: Request) -> Iterable[str]:
    if request.full_on and request.platform == "esp32-circuitpython":
        raise InputError("--full-on: CircuitPython's PWM on an ESP32 stops short of 100 %; omit it")
    frequency = Measure(rules.FREQUENCY, "the switching frequency", request.frequency, "Hz")
    require(frequency.within(*limits.FREQUENCY, ""))
    require(Measure(rules.SUPPLY, "vin", request.vin, "V").within(*limits.VIN, ""))
    require(common.ambient(draft.spec, *limits.AMBIENT))
    draft.set({"vin": request.vin})
    draft.set_string(request)
    _set_current(draft, request)
    require(Sweep(draft.spec, ()).worst(limits.output))
    if not all(boosts(corners.corner(draft.spec, (), ends)) for ends in corners.EXTREMES):
        raise Blocked("the output is not above the supply.")
    _ballast(draft, request)
    draft.resistor("r_t", 13.75e9 / request.frequency - 5e3, *_R_T)  # eq. 39
    _inductor(draft, request)
    choose_mosfet(draft)
    _current_sense(draft, LIMIT_OVER_PEAK)
    _output(draft, request)
    safeguards.choose_divider(draft, _control_for_a_window(draft))
    return ()


def protect(draft: Draft[Spec], request: Request) -> None:
    safeguards.choose_bleeder(draft)
    draft.set({"fuse": safeguards.fuse_amps(draft.spec)})
    safeguards.choose_vin_source(draft)
    safeguards.choose_input(draft)
    surges = Sweep(draft.spec, variations(draft.spec)).worst(protection.surges)
    if any(finding.needs_attention for finding in surges):
        draft.set({"fbn_clamp": True})


def asked(request: Request) -> set[str]:
    given = {"c_out": request.ripple, "leds.ballast": request.ballast}
    return {key for key, value in given.items() if value is not None}


def tolerable(finding: Finding) -> bool:
    return False


def led_current(spec: Spec, request: Request) -> float:
    return spec.set_current * request.duty / request.parallel


def program(spec: Spec, request: Request) -> Program:
    statement = f"chip.duty = {request.duty}  # the duty that the current was chosen for"
    options: dict[str, float] = {"allow_full_on": True} if request.full_on else {}
    return Program(options | {"precharge": precharge(spec)}, [statement], 0.5)


def _set_current(draft: Draft[Spec], request: Request) -> None:
    amps = request.total_current / request.duty
    if request.feedback:
        require(Measure("fbp", "the voltage on FBP", request.feedback, "V").within(*limits.FBP, ""))
        # The divider trims out what the sense resistor's rounding leaves.
        low, high = (volts / amps for volts in limits.FBP)
        _fbp_divider(
            draft, amps * standard.nearest(draft.series, request.feedback / amps, low, high)
        )
    else:
        draft.set({"v_fbp": 0})
    draft.resistor("r_fbn", draft.spec.v_feedback / amps, within=0.015)


def _fbp_divider(draft: Draft[Spec], volts: float) -> None:
    wanted = VREF / volts - 1
    top, bottom = fbp_divider(volts, draft.series)
    v_fbp = round(VREF * bottom / (top + bottom), 4)
    top, bottom = fbp_divider(v_fbp, draft.series)  # as the parts list will find it
    draft.choices |= {
        "fbp.top": Choice(wanted * bottom, (top,)),
        "fbp.bottom": Choice(bottom, (bottom,)),
    }
    draft.set({"v_fbp": v_fbp})


def _ballast(draft: Draft[Spec], request: Request) -> None:
    """None is fitted where its drop would take the output past a limit; `check` then warns."""
    spec, ideal = draft.spec, request.ballast
    if ideal is None:
        ideal = strings.ballast_for(
            spec.leds, spec.set_current, spec.tolerance.led_vf, _BALLAST_EXCESS
        )
        ohms = standard.nearest(draft.series, ideal, low=ideal) if ideal else 0.0
        ballasted = spec.updated({"leds": {"ballast": min(ohms, _LARGEST_BALLAST)}})
        if ohms and not obstacles(Sweep(ballasted, ()).worst(limits.output)):
            draft.choose("leds.ballast", ideal, ballasted.leds.ballast)
    elif ideal:
        draft.choose("leds.ballast", ideal, ideal)
        require(Sweep(draft.spec, ()).worst(limits.output))


def _inductor(draft: Draft[Spec], request: Request) -> None:
    largest = min(largest_inductance(draft.at(volts)) for volts in request.supply)
    ideal = _INDUCTANCE_SHARE * largest
    draft.choose("inductor.value", ideal, standard.nearest("E6", ideal, high=ideal))
    # The parts list asks for a winding and a switch that each drop 0.5 % of the supply at the peak.
    low = request.supply[0]
    ohms = 0.005 * low / equations.operating_point(draft.at(low)).peak
    ohms = standard.nearest("E12", min(ohms, 10))
    draft.set({"inductor.resistance": ohms, "r_switch": ohms}, assumed=True)
    draft.set({"diode.vf": 0.6, "diode.resistance": ohms, "diode.t_rr": 35e-9}, assumed=True)


def _current_sense(draft: Draft[Spec], limit_over_peak: float) -> None:
    """Equations 6 to 9 define each resistor by the other, so they are solved together."""
    spec = corners.corner(draft.spec, (), corners.LOADED)
    point = equations.operating_point(spec)
    r_sc_per_r_cs = equations.wanted_ramp(spec) / spec.r_cs / spec.model.ramp_slope  # eq. 6, 7
    amps = limit_over_peak * point.peak + point.ramp_peak * (1 + r_sc_per_r_cs)  # eq. 9
    ideal = spec.model.v_limit / amps
    draft.resistor("r_cs", ideal, high=ideal)
    draft.resistor("r_sc", r_sc_per_r_cs * draft.spec.r_cs)


def _output(draft: Draft[Spec], request: Request) -> None:
    spec = corners.corner(draft.spec, (), corners.LOADED)
    ripple = request.ripple or _LED_RIPPLE * spec.set_current * loop.plant(spec).r_ac
    least = spec.c_out * equations.operating_point(spec).charge_ripple / ripple  # eq. 12
    # The divider comes later, and trips some 15 % above the cold string at most.
    highest = max(1.15 * spec.v_out, hazards.highest_ring(draft.spec))
    draft.set_ceramic(least, spec.v_out, highest, "E6")
    draft.set({"esr": 0.01 if request.esr is None else request.esr}, assumed=request.esr is None)


def _control_for_a_window(draft: Draft[Spec]) -> protection.Window:
    """The lowest current limit that leaves room for a divider; the datasheet's if none does."""
    windows = {}
    for limit in (LIMIT_OVER_PEAK, *_HIGHER_LIMITS):
        _current_sense(draft, limit)
        _compensation(draft)
        try:
            window = windows[limit] = protection.window(draft.spec, variations(draft.spec))
        except SolverMissing:
            return protection.estimated_window(draft.spec, variations(draft.spec))
        if window.width > _WIDE_WINDOW:
            return window
    widest = max(windows, key=lambda limit: windows[limit].width)
    limit = widest if windows[widest].width > _LEAST_WINDOW else LIMIT_OVER_PEAK
    _current_sense(draft, limit)
    _compensation(draft)
    return windows[limit]


def _compensation(draft: Draft[Spec]) -> None:
    spec = corners.corner(draft.spec, (), corners.LOADED)
    v_comp = equations.operating_point(spec).v_comp
    ideal = 0.7 * spec.model.i_ea * limits.SOFT_START / v_comp  # eq. 19
    draft.choose("c_comp", ideal, standard.nearest("E12", ideal, high=ideal))
    plant = loop.plant(draft.spec)
    draft.resistor("r_comp", 1 / (2 * math.pi * plant.pole * draft.spec.c_comp))  # eq. 34, 35
    # The datasheet does not place equation 37's pole. Here it cancels the ESR zero, or else
    # keeps the switching ripple off COMP.
    ideal = 1 / (2 * math.pi * draft.spec.r_comp * min(plant.esr_zero, spec.frequency / 2))
    draft.choose("c_bw", ideal, standard.nearest("E12", ideal, low=_SMALLEST_CAPACITOR))
