"""Choosing an NCP5008/9's inductor and R1 for an LED current.

The datasheet's formulas give only the inductor's peak, so the solver is asked instead.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.board import PLATFORMS
from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.wires import LOGIC_VOLTS

from ...part_kit.limits import strings
from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.sizing import standard
from ...part_kit.sizing.choices import Draft, require
from ...part_kit.sizing.firmware import Program, assign_pins
from ...terminal.layout import show
from .limits import C_OUT, HIGH_OF_VBAT, IREF, VBAT, working_volts
from .protection import protect as protect
from .request import Request as Request
from .running import HEARING, LOW_LOAD, LOW_WINDING, V_L2, V_OUT
from .tolerances import indestructible, readings

SUPPLY = VBAT
PINS = ("cs", "clock")
EXAMPLE = Request(supply=(3.0, 4.2), leds=3, vf=3.2, current=0.02)

# The datasheet's inductor: henries, ohms, and the amperes that its core takes.
_TYPICAL, _TYPICAL_OHMS, _TYPICAL_AMPS = 22e-6, 0.71, 0.4
_LARGEST = 1e-3
_WINDING_DROP = 0.03  # of the battery, as in the typical circuit
_LARGEST_DAC_R1 = 490e3  # the driver's
# The least shares of the current that the switch node's capacitance may leave, at the brightest
# and the dimmest setting. The typical circuit just keeps both.
_KEPT_AT_TOP, _KEPT_AT_DIMMEST = 0.9, 0.65
_WELL_ABOVE_HEARING = 2 * HEARING
_BALLASTED_STRING = V_OUT / 1.08  # the rest is for the LEDs' tolerance and a full battery
_STEPS, _CLOSE_ENOUGH = 20, 2e-4


def supply_window(request: Request) -> tuple[float, float]:
    lowest_lit = request.leds * request.vf * 0.9
    return VBAT[0], math.floor(10 * min(VBAT[1], lowest_lit)) / 10


def choose_values(draft: Draft[Spec], request: Request) -> Iterator[str]:
    """Yields the reasons, if any, for which the current is out of reach."""
    string = Measure(rules.OUTPUT_VOLTAGE, "the string's voltage", request.leds * request.vf, "V")
    require([string.at_most(V_OUT, "")])
    _wire(draft, request)
    draft.set_string(request)
    if request.parallel > 1:
        _ballast(draft, request)
    if request.semi_pulsed:
        draft.set({"semi_pulsed": True})
        draft.set({"leds.capacitance": draft.spec.leds.capacitance}, not request.led_spice)
    else:
        draft.set({"diode.vf": 0.3, "diode.resistance": 0.4}, assumed=True)
        draft.set({"diode.capacitance": draft.spec.diode.capacitance}, assumed=True)
    draft.set({"c_switch": draft.spec.c_switch}, assumed=True)
    draft.set_ceramic(C_OUT, working_volts(draft.spec), V_L2)

    spec = _with_inductor(indestructible(draft.spec), request)
    draft.set({"inductor.value": spec.inductor.value})
    known = request.inductor_resistance is not None or spec.inductor.value == _TYPICAL
    draft.set({"inductor.resistance": spec.inductor.resistance}, assumed=not known)
    smallest, largest = _r1_range(spec, request)
    draft.resistor("r_ref", spec.r_ref, smallest, largest, within=0.015)

    delivered = led_current(spec, request)
    if spec.r_ref in (smallest, largest) and abs(delivered / request.current - 1) > 0.01:
        top = "LOCAL mode" if request.wiring.top.local else "level 7"
        yield (
            f"with the reference current at its {'upper' if spec.r_ref == smallest else 'lower'} "
            f"limit, {show(spec.model.v_ref / spec.r_ref, 'A', 3)}, {top} gives each LED "
            f"{show(delivered, 'A', 3)} from {request.mid_supply:g} V."
        )
        if request.wiring.top.local and delivered < request.current:
            yield "(--mode wide dims by PWM too, and gives about five times as much.)"


def asked(request: Request) -> set[str]:
    winding = request.inductor_resistance or request.inductor  # it comes with the inductor
    given = {"inductor.value": request.inductor, "inductor.resistance": winding}
    return {key for key, value in given.items() if value is not None}


def tolerable(finding: Finding) -> bool:
    """The datasheet's 1 ohm is for efficiency, and no large inductor of a usual size keeps it."""
    return finding.rule == rules.INDUCTOR_RESISTANCE


def led_current(spec: Spec, request: Request) -> float:
    return readings(spec, request.wiring.top)["led_current"] / request.parallel


def program(spec: Spec, request: Request) -> Program:
    charging = spec.c_out * request.leds * request.vf / request.total_current
    level = "chip.max_level" if request.wiring.driver else 7
    statement = f"chip.level = {level}  # the level that R1 was chosen for"
    seconds = 0.1 + 10 * charging
    return Program({"r_ref": round(spec.r_ref)}, [statement], seconds, request.wiring.driver)


def _wire(draft: Draft[Spec], request: Request) -> None:
    gpios = assign_pins(Spec, request.wiring.gpios, PLATFORMS[request.platform])
    draft.spec = replace(draft.spec, pins={**gpios, **request.wiring.ties})
    if HIGH_OF_VBAT * request.supply[1] > LOGIC_VOLTS:
        draft.set({"level_shifter": True})


def _ballast(draft: Draft[Spec], request: Request) -> None:
    """As much of what the strings need as the chip's output has room for."""
    spec = draft.spec
    ideal = strings.ballast_for(spec.leds, request.total_current, spec.tolerance.led_vf)
    most = (_BALLASTED_STRING - request.leds * request.vf) / request.current
    if min(ideal, most) >= 0.1:
        draft.resistor("leds.ballast", ideal, high=min(most, 10e3))


def _with_inductor(spec: Spec, request: Request) -> Spec:
    """The smallest from the datasheet's up that serves, or else the largest that is not heard."""
    if request.inductor:
        return _with_r1(spec, request, request.inductor)
    chosen = None
    for henries in standard.between("E6", _TYPICAL, _LARGEST):
        trial = _with_r1(spec, request, henries)
        slowest = readings(trial.updated({"vbat": request.supply[0]}), request.wiring.top)
        if chosen and slowest["switching_frequency"] < _WELL_ABOVE_HEARING:
            break
        chosen = trial
        if _serves(trial, request):
            break
    return chosen or spec


def _serves(spec: Spec, request: Request) -> bool:
    """A larger inductor switches less often, so it loses less charge and overshoots less."""
    nothing = {"capacitance": 0}
    ideal = spec.updated({"c_switch": 0, "diode": nothing, "leds": nothing})

    def keeps(drive: Drive, share: float) -> bool:
        return readings(spec, drive)["led_current"] >= share * readings(ideal, drive)["led_current"]

    dimmest, *_ = request.wiring.steps.values()
    return (
        led_current(spec, request) < 1.01 * request.current
        and keeps(request.wiring.top, _KEPT_AT_TOP)
        and keeps(dimmest, _KEPT_AT_DIMMEST)
    )


def _with_r1(spec: Spec, request: Request, henries: float) -> Spec:
    """The LED current is nearly a straight line in 1 / R1, so a few secants find it."""
    # The battery's current is the mean of the valley and the peak.
    battery = request.total_current * request.leds * request.vf / request.mid_supply / 0.8
    valley, peak = request.wiring.top.thresholds(spec)
    scale = 2 * battery / (valley + peak)
    ohms = request.inductor_resistance
    ohms = _winding(henries, scale * peak, battery, request) if ohms is None else ohms
    spec = spec.updated({"inductor": {"value": henries, "resistance": ohms}})

    smallest, largest = _r1_range(spec, request)
    wanted, last = scale / spec.r_ref, (0.0, 0.0)
    for _ in range(_STEPS):
        spec = spec.updated({"r_ref": min(largest, max(smallest, 1 / wanted))})
        siemens = 1 / spec.r_ref
        if siemens == last[0]:
            break
        got = led_current(spec, request)
        if abs(got / request.current - 1) < _CLOSE_ENOUGH:
            break
        slope, last = (got - last[1]) / (siemens - last[0]), (siemens, got)
        step = (request.current - got) / slope if slope > 0 else siemens
        wanted = siemens + min(siemens, max(-siemens / 2, step))
    return spec


def _r1_range(spec: Spec, request: Request) -> tuple[float, float]:
    largest, smallest = (spec.model.v_ref / amps for amps in IREF)
    return smallest, min(largest, _LARGEST_DAC_R1) if request.mode == "dac" else largest


def _winding(henries: float, peak: float, battery: float, request: Request) -> float:
    """Assumed. On one core the resistance grows as the inductance does. A core must grow with the
    energy that it stores, and then has room for thicker wire.
    """
    if henries == _TYPICAL:
        return _TYPICAL_OHMS
    volume = max(1.0, henries * peak**2 / (_TYPICAL * _TYPICAL_AMPS**2))
    ohms = _TYPICAL_OHMS * henries / _TYPICAL / volume ** (2 / 3)
    wanted = _WINDING_DROP * request.mid_supply / battery
    if 1.25 * request.total_current * request.supply[1] / request.mid_supply > LOW_LOAD:
        wanted = min(wanted, LOW_WINDING)
    ohms = max(min(ohms, wanted), ohms / 4)  # on a core up to twice as large each way
    return float(f"{ohms:.2g}")
