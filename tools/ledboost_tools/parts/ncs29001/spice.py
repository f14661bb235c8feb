"""The NCS29001's converter, with its loop closed, as a netlist."""

from collections.abc import Iterator

from host_sim.chips.ncs29001 import Drive, Spec
from host_sim.values import InputError
from host_sim.wires import Pwm, describe

from ...part_kit.netlist import Netlist, Request, circuit_file, pulses, step_for_ring, supply
from ...part_kit.netlist_parts import led_string, model_card, rectifier

_STEPS_PER_CYCLE = 25
# The driver's levels.
_TOP_LEVEL, _LEAST_DUTY, _DUTY_STEP = 921, 0.03, 0.001


def drive_for(spec: Spec, request: Request) -> Drive:
    """PWMin is held high unless a level or a duty is given."""
    if request.dac is not None:
        raise InputError("--dac: the NCS29001 has no DAC mode; set v_fbp in the board file")
    level, duty = request.level, request.duty
    if level is not None:
        if duty is not None:
            raise InputError("--level: give either --level or --duty")
        if not 0 <= level <= _TOP_LEVEL:
            raise InputError(f"--level: {level} is outside the valid range, 0 to {_TOP_LEVEL}")
        if level == 0:
            return Drive(on=True, dim=0)
        duty = _LEAST_DUTY + (level - 1) * _DUTY_STEP
    return Drive(on=True, dim=pulses(duty, request.frequency) or 1)


def netlist(spec: Spec, drive: Drive) -> Netlist:
    model = spec.model
    # At worst COMP has to climb to the current limit, and the output from nothing.
    climb = (model.v_offset + model.sense_gain * model.v_limit) * (spec.c_comp + spec.c_bw)
    charging = spec.working_capacitance * spec.leds.string_knee / spec.set_current
    values = {
        "lit": float(drive.on and drive.dim != 0),
        "left_under_bias": spec.working_capacitance / spec.c_out,
        "r_dimming": spec.r_dimming,
    }
    return Netlist(
        spec,
        f"PWMin {describe(drive.dim)}",
        "\n".join([circuit_file(__package__, "stage.cir"), *_parts(spec), ""]),
        values,
        drive.dim if isinstance(drive.dim, Pwm) else None,
        settles=climb / model.i_ea + charging,
        step=_step(spec),
    )


def _step(spec: Spec) -> float:
    volts = spec.v_out
    charge = spec.transistor.drain_charge(volts) + spec.diode.junction.charge(volts)
    step = 1 / spec.frequency / _STEPS_PER_CYCLE
    return step_for_ring(step, spec.inductor.value, spec.c_switch + charge / volts)


def _parts(spec: Spec) -> Iterator[str]:
    yield supply(spec, "power")
    yield from _mosfet(spec)
    yield rectifier(spec.diode, "sw", "out")
    yield led_string(spec.leds, spec.leds.series, "anode", "cathode", spec.ambient)
    if spec.c_switch:
        yield "Cswitch sw 0 {c_switch}"
    if spec.r_bleed:
        yield "Rbleed out 0 {r_bleed}"
    if spec.inductor.core_loss:
        yield "* The inductor's core loss is left out."


def _mosfet(spec: Spec) -> Iterator[str]:
    part, driver = spec.transistor, spec.gate_driver
    if not part.cgs + part.cgdmax + part.body.capacitance:
        yield "Sswitch sw source gate 0 ideal_switch"
        ohms = part.resistance(driver.volts)
        yield model_card("ideal_switch", "sw", {"vt": 0.5, "vh": 0.01, "ron": ohms, "roff": 1e9})
        return
    sourced, sunk = f"({driver.volts:.9g} - V(g)) / {{model_r_source}}", "V(g) / {model_r_sink}"
    if spec.model.i_gate:
        sourced, sunk = (f"min({amps}, {{model_i_gate}})" for amps in (sourced, sunk))
    yield f"Bdriver 0 g I = V(gate) * {sourced} - (1 - V(gate)) * {sunk}"
    yield "Mswitch sw g source boost_switch"
    yield model_card("boost_switch", "VDMOS", part.parameters())
