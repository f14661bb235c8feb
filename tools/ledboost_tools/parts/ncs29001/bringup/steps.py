"""The order in which an NCS29001 board is safe to power up."""

import math
from collections.abc import Iterator

from host_sim.chips.ncs29001 import Spec, datasheet

from ....part_kit.bringup import steps as kit
from ....part_kit.bringup.steps import Plan, Probe, Step
from ....part_kit.bringup.trial import Condition
from ....terminal.layout import show
from ..hazards import SAFE_VOLTS
from .levels import LAST_PULSED, STEADY

_MIDDLE = 271  # a duty of 30 %
_VIN_LIMIT = 0.1  # A; the chip's 5 mA, and room for any gate charge that its die can stand
_WORK_VOLTS = 30.0  # what the output must have fallen to before the board is handled
_SLOWER = 1.3  # for the tolerances of the capacitor and of what discharges it


def plan(spec: Spec) -> Plan:
    highest = max(spec.v_trip, spec.v_inductor)
    seconds = spec.r_discharge * spec.c_out * math.log(max(highest / _WORK_VOLTS, 1)) * _SLOWER
    wait = (
        f"wait {show(max(1, math.ceil(seconds)), 's')}, and measure that VOUT is below "
        f"{_WORK_VOLTS:g} V before you touch anything"
    )
    lethal = (
        f"VOUT, the switch node, the MOSFETs' tabs and the whole LED string carry "
        f"{show(spec.v_out, 'V', 3)}, and {show(highest, 'V', 3)} after a fault. That can kill, "
        f"and {{C_OUT}} holds it with the light dark and the power off. Switch off, {wait}."
    )
    never = [
        "Never hold a probe on the live board. Clip the leads on with the power off, and move "
        "only their insulated plugs at the meter.",
        "Never plug the string in or out with the power on, or while the output is charged.",
        "Never short the output, or the LEDs' cathode, to ground: the chip cannot cut that off.",
        "Never look into the LEDs, or let them run without their heat sink. The lowest level is "
        "the full current in short pulses.",
    ]
    prepare = [
        f"Solder a {kit.SHUNT_OHMS:g} ohm, 1 % shunt, rated for "
        f"{show(max(0.25, 2 * kit.SHUNT_OHMS * spec.set_current**2), 'W', 2)}, between the LEDs' "
        "cathode and the board.",
        "Bring the shunt and each test point out on insulated leads.",
    ]
    afterwards = f"Switch every supply off, {wait}."
    return Plan(list(_steps(spec)), never, prepare, lethal * (highest > SAFE_VOLTS), afterwards)


def driver_options(spec: Spec, measured: set[str]) -> dict[str, float]:
    return {}


def _steps(spec: Spec) -> Iterator[Step]:
    checks = [
        *kit.no_shorts("VL"),
        Probe("switch_resistance", "SW", stop_below=1),
        Probe("cathode_resistance", "LED_K", stop_below=1),
        Probe("r_fbn", "FBN", stop_below=0.95, stop_above=3),
        Probe("diode", "SW", "VOUT", "Use the diode range.", stop_below=1, stop_above=1.5),
    ]
    yield Step("No power", probes=checks, setup="Leave every supply off and disconnected.")
    volts, supply = spec.v_inductor, kit.supply_probes("VL", datasheet.V_INDUCTOR[1])
    stby, pwm = spec.pins.get("stby"), spec.pins.get("pwm")
    inductor = (
        f"Set the inductor's supply to 0 V with a limit of {{limit}}, connect it to {{J1}}, and "
        f"turn it up to {show(volts, 'V')}."
    )
    vin = f"give VIN {show(spec.vin, 'V')}, limited to {show(_VIN_LIMIT, 'A')}"
    own_vin = spec.vin_source in (None, "separate")
    runs_at_once = stby == "gnd" and pwm == "high"
    standby = Condition(volts)
    resting = [
        Probe("v_out", "VOUT", stop_below=0.5, stop_above=1.2),
        # Too little here means that the protection would act too late, or never.
        Probe("v_ovp", "OVP", stop_below=0.95),
    ]
    setup = inductor + (" Leave VIN off." if runs_at_once else f" Then {vin}.") * own_vin
    if own_vin or not runs_at_once:
        dark = "The LEDs must be dark."
        yield Step("Standby", standby, [*supply, *resting], setup, standby, dark)
    output = Probe("v_out", "VOUT", stop_below=0.5, stop_above=1.05, rating=datasheet.V_OUT[1])
    lit = [*supply, output, kit.led_probe(0.1)]
    levels = {1: "The lowest level", _MIDDLE: "A middle level", LAST_PULSED: "Full"}
    if pwm == "high":
        levels = {STEADY: "Full"}
    setup = "Set the limit to {limit}, which each pulse needs."
    if runs_at_once:
        setup = f"{setup} Then {vin}." if own_vin else inductor
    look = "It may take a second to light. Every LED must glow."
    for level, title in levels.items():
        yield Step(title, Condition(volts, level), lit, setup, Condition(volts, STEADY), look)
        setup = look = ""
    low = max(spec.supply_min or volts, datasheet.V_INDUCTOR[0])
    # Only within the range that the board was checked for: the parts are rated for no more.
    high = min(spec.supply_max or volts, datasheet.V_INDUCTOR[1])
    if other := kit.second_supply(volts, low, high):
        setup = f"Set the inductor's supply to {show(other, 'V')}, with a limit of {{limit}}."
        condition = Condition(other, max(levels))
        yield Step("Another supply", condition, lit, setup, Condition(other, STEADY))
