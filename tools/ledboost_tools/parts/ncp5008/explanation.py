"""An NCP5008/9 design's figures, notes and table of currents."""

from collections.abc import Iterator

from host_sim.chips.ncp5008 import Spec
from host_sim.steady import steady_losses

from ...part_kit.sizing.choices import Draft
from ...part_kit.sizing.explanation import Figure, LevelTable, Sheet
from .limits import VBAT
from .request import Request
from .running import LOSSES
from .tolerances import indestructible, readings

_READINGS = (
    ("led_current", "current in all strings together", "A"),
    ("v_out", "output voltage", "V"),
    ("inductor_peak", "inductor peak", "A"),
    ("switching_frequency", "switching frequency", "Hz"),
    ("supply_current", "battery current", "A"),
    ("efficiency", "efficiency", ""),
)
_WIRING = {
    "local": "LOCAL and CLOCK go to ground. The driver dims by PWM on CS.",
    "dac": "LOCAL and CLOCK go to ground, and R1 ends on the DAC in place of ground. Below the "
    "table's first row the light falls away fast, and the driver's lowest levels may be dark.",
    "wide": "Below level 1 the driver selects LOCAL mode, and dims that by PWM on CS.",
}


def sheet(draft: Draft[Spec], request: Request) -> Sheet:
    figures = list(_figures(draft.spec, request))
    return Sheet(figures, list(_notes(draft.spec, request)), _table(draft, request))


def _figures(spec: Spec, request: Request) -> Iterator[Figure]:
    top, where = request.wiring.top, f"simulated at {spec.vbat:g} V"
    keys = (*LOSSES, "inductor.resistance", *["model.local_valley"] * top.local)
    yield Figure("r_ref", "R1", spec.r_ref, "ohm", where, keys)
    yield Figure("i_ref", "reference current", spec.reference_current(), "A", "1.24 V / R1", keys)
    source = "given" if request.inductor else "the least for the dim end"
    yield Figure("inductor.value", "inductor", spec.inductor.value, "H", source)
    if spec.leds.ballast:
        yield Figure("leds.ballast", "ballast in each string", spec.leds.ballast, "ohm")
    yield Figure("c_out", "output capacitor", spec.c_out, "F", "2.2 uF under bias")
    bias = ("capacitor.loses", "capacitor.at")
    yield Figure("c_working", "  under bias", spec.working_capacitance, "F", "", bias)
    state = readings(spec, top)
    for name, about, unit in _READINGS:
        yield Figure(name, about, state[name], unit, where, keys, percent=not unit)
    for part, watts in steady_losses(indestructible(spec), top).items():
        if watts > 1e-3 * state["input_power"]:
            yield Figure(f"losses.{part}", f"  loss: {part}", watts, "W", where, keys)


def _notes(spec: Spec, request: Request) -> Iterator[str]:
    yield "The chip sets the inductor's peak, not the LED current, which follows the battery."
    yield (
        "Capacitance at the switch node takes charge from the LEDs in every cycle: keep the track "
        "on L2 short. A part with less of it than assumed gives more current."
    )
    if request.mode in _WIRING:
        yield _WIRING[request.mode]
    if spec.semi_pulsed:
        yield "The first LED of each string goes from L2 to C2, and the rest from C2 to ground."
    if spec.part == "NCP5009":
        yield "The currents are those in the dark. Unused, PHOTO stays open: never ground it."


def _table(draft: Draft[Spec], request: Request) -> LevelTable:
    low, high = request.supply
    if low == high:  # still worth seeing: how much a tenth either way does
        low, high = max(VBAT[0], 0.9 * low), min(VBAT[1], 1.1 * high)
    volts = {round(low + (high - low) * step / 4, 3) for step in (0, 1, 3, 4)}
    supplies = tuple(sorted({*volts, round(request.mid_supply, 3)}))
    specs, steps = [draft.at(each) for each in supplies], request.wiring.steps
    rows = ([readings(spec, drive) for spec in specs] for drive in steps.values())
    currents = (tuple(s["led_current"] / request.parallel for s in row) for row in rows)
    levels = tuple(drive.level for drive in steps.values())
    return LevelTable(levels, supplies, tuple(currents), tuple(steps))
