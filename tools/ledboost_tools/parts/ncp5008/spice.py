"""The NCP5008/9's converter as a netlist."""

from host_sim.chips.ncp5008 import Drive, Spec, datasheet
from host_sim.values import InputError
from host_sim.wires import describe

from ...part_kit.netlist import Netlist, Request, circuit_file, pulses, step_for_ring, supply
from ...part_kit.netlist_parts import first_leds, led_string, rectifier

_TOP_LEVEL = datasheet.TOP_LEVEL
_STEPS_PER_RISE = 20
_ROUGH_EFFICIENCY = 0.7
_DIMMEST = 1e-3


def drive_for(spec: Spec, request: Request) -> Drive:
    """Full brightness unless told otherwise. With LOCAL on a GPIO, a duty selects LOCAL mode."""
    local_pin = spec.pins.get("local")
    if request.dac is not None and "dac" not in spec.pins:
        raise InputError("--dac: R1 ends on ground, since the chip's pins include no dac")
    dac = request.dac or 0.0
    if local_pin == "gnd" or (isinstance(local_pin, int) and request.duty is not None):
        if request.level is not None:
            raise InputError("--level: LOCAL mode has no levels; dim it with --duty")
        return Drive(local=True, gate=pulses(request.duty, request.frequency), dac_volts=dac)
    if request.duty is not None:
        raise InputError(f"--duty: this chip is in REMOTE mode; give --level 1 to {_TOP_LEVEL}")
    level = _TOP_LEVEL if request.level is None else request.level
    if not 0 <= level <= _TOP_LEVEL:
        raise InputError(f"--level: {level} is outside the valid range, 0 to {_TOP_LEVEL}")
    return Drive(level=level, dac_volts=dac)


def netlist(spec: Spec, drive: Drive) -> Netlist:
    setting = "LOCAL mode" if drive.local else f"level {drive.level}"
    if drive.gate:
        setting += f", {describe(drive.gate)}"
    values: dict[str, float] = {
        "level": drive.level,
        "local": int(drive.local),
        "v_dac": drive.dac_volts,
    }
    values["left_under_bias"] = spec.working_capacitance / spec.c_out

    # Rough figures, which only choose the length of the run and its longest step.
    valley, peak = drive.thresholds(spec)
    volts, leds = max(spec.vbat, 1.0), spec.leds
    power = _ROUGH_EFFICIENCY * volts * (valley + peak) / 2
    charging = spec.c_out * leds.string_knee**2 / 2 / power if power else 0.0
    rise = spec.inductor.value * (peak - valley) / volts + 2 * spec.model.delay
    each = max(power / (leds.series * leds.vf), _DIMMEST) / leds.parallel
    ohms = (leds.series * leds.tangent(each).resistance + leds.ballast) / leds.parallel
    settles = max(charging + 8 * spec.c_out * ohms, 500 * rise)
    rectifying = spec.first_leds if spec.semi_pulsed else spec.diode
    farads = spec.c_switch + rectifying.junction.farads(volts)
    step = step_for_ring(rise / _STEPS_PER_RISE, spec.inductor.value, farads)
    return Netlist(spec, setting, _circuit(spec), values, drive.gate, settles, step)


def _circuit(spec: Spec) -> str:
    lines = [circuit_file(__package__, "stage.cir"), supply(spec, "bat")]
    if spec.semi_pulsed:
        lines.append(first_leds(spec.first_leds, "sw", "out", spec.ambient))
    else:
        lines.append(rectifier(spec.diode, "sw", "out"))
    series = spec.leds.series - spec.semi_pulsed
    lines.append(led_string(spec.leds, series, "anode", "0", spec.ambient))
    if spec.clamp.value is not None:
        drift = " * (1 + clamp_tempco * (ambient - 25))" if spec.clamp.drifts else ""
        knee = f"{{(clamp_value{drift} - clamp_at * clamp_resistance)}}"
        lines.append(f"Bclamp out 0 I = uramp(V(out) - {knee}) / {{clamp_resistance}}")
    if spec.model.v_body is not None:
        lines.append("Bbody 0 sw I = 10 * uramp(-V(sw) - {model_v_body})")
    if spec.inductor.core_loss:
        lines.append("* The inductor's core loss is left out.")
    return "\n".join(lines) + "\n"
