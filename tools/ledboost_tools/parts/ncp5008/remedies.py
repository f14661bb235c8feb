"""The changes that may clear a finding about an NCP5008/9."""

from collections.abc import Iterable

from host_sim import rules
from host_sim.chips.ncp5008 import Spec
from host_sim.values import SolverMissing

from ...part_kit.limits.finding import Changes, Finding
from ...part_kit.limits.variation import variant
from ...part_kit.remedies import common
from ...part_kit.remedies.remedy import FREE_GPIO, Remedy, scaled, setting
from ...part_kit.sizing import standard
from .protection import fitting_clamp, fitting_fuse
from .running import LOW_WINDING
from .tolerances import readings, settings

_CLOSE_ENOUGH, _ROUNDS = 0.012, 4
_BINNED = (0.02, 0.01)  # how closely LEDs can be bought


def currents(spec: Spec) -> dict[str, float]:
    try:
        return {"LED": _total(spec) / spec.leds.parallel}
    except SolverMissing:
        return {"LED": spec.reference_current()}  # to which it is nearly in proportion


def retuned(before: Spec, after: Spec) -> Changes:
    """Nearly every part moves this chip's current, so R1 follows."""
    try:
        wanted, ohms = _total(before), after.r_ref
        for _ in range(_ROUNDS):
            got = _total(variant(after, {"r_ref": ohms}))
            if not (got and wanted) or abs(got / wanted - 1) < _CLOSE_ENOUGH:
                break
            ohms *= got / wanted
    except SolverMissing:
        return {}
    return {} if ohms == after.r_ref else {"r_ref": standard.nearest("E96", ohms)}


def remedies(finding: Finding) -> Iterable[Remedy]:
    if finding.fault == "open-led" or finding.name == rules.CLAMP_VOLTAGE:
        return _CLAMPS
    own = _BY_RULE.get(finding.name) or common.FOR_EVERY_CHIP.get(finding.name, (_LESS_CURRENT,))
    if finding.name == rules.REFERENCE_CURRENT and finding.bound == "min":
        return (_MORE_CURRENT,)
    if finding.fault == "one-string-open" and finding.rating_key:
        return (common.ANOTHER_STRING, _LESS_CURRENT)
    return (*own, common.MORE_LEDS) if finding.fault == "short-led" else own


def _total(spec: Spec) -> float:
    return readings(variant(spec, {"photo_current": 0}), settings(spec)[0][1])["led_current"]


def _clamp(spec: Spec, finding: Finding) -> Changes:
    return fitting_clamp(spec, settings(spec)[0][1])


def _with_clamp(spec: Spec, finding: Finding, changes: Changes) -> Changes:
    changed = variant(spec, changes)
    clamp = _clamp(variant(changed, retuned(spec, changed)), finding)
    return {**changes, **clamp} if clamp else {}


def _binned(spec: Spec, finding: Finding) -> Changes:
    closer = ({"tolerance.led_vf": share} for share in _BINNED if share < spec.tolerance.led_vf)
    return next(filter(None, (_with_clamp(spec, finding, each) for each in closer)), {})


def _shorter(spec: Spec, finding: Finding) -> Changes:
    return _with_clamp(spec, finding, {"leds.series": spec.leds.series - 1})


def _wired(spec: Spec, finding: Finding) -> Changes:
    loose = (pin for pin in ("cs", "clock") if not isinstance(spec.pins.get(pin), int))
    return {f"pins.{pin}": FREE_GPIO for pin in loose}


_NO_CLAMP = "No clamp fits between these LEDs' highest voltage and the chip's 15 V."
_CLAMPS = (
    Remedy("a clamp across the output", _clamp, otherwise=_NO_CLAMP),
    Remedy(
        "LEDs whose voltage you have measured or binned, and a clamp across the output", _binned
    ),
    Remedy("fewer LEDs in series, and a clamp", _shorter, tradeoff=True),
)
_LESS_CURRENT = Remedy("less current", scaled("r_ref", 1, "E96"), tradeoff=True)
_MORE_CURRENT = Remedy("more current", scaled("r_ref", -1, "E96"), tradeoff=True)
_LARGER_INDUCTOR = Remedy("a larger inductor", scaled("inductor.value", 1, "E6"))
_HEAT = (common.COOLER_AIR, _LESS_CURRENT)
_BY_RULE: dict[str, tuple[Remedy, ...]] = {
    rules.AUDIBLE_SWITCHING: (Remedy("a smaller inductor", scaled("inductor.value", -1, "E6")),),
    rules.DIM_LEVEL: (
        _LARGER_INDUCTOR,
        Remedy("a diode with less capacitance", setting(**{"diode.capacitance": 10e-12})),
    ),
    rules.DISSIPATION: _HEAT,
    rules.FUSE: (Remedy("a fast fuse", lambda spec, _: fitting_fuse(spec, settings(spec)[0][1])),),
    rules.INDUCTOR_RESISTANCE: (
        Remedy("an inductor of less resistance", setting(**{"inductor.resistance": LOW_WINDING})),
    ),
    rules.JUNCTION_TEMPERATURE: _HEAT,
    rules.LED_REVERSE_VOLTAGE: (Remedy("the Schottky diode", setting(semi_pulsed=False)),),
    rules.MODE: (Remedy("a GPIO on each", _wired),),
    rules.OUTPUT_VOLTAGE: (common.FEWER_LEDS,),
    rules.PEAK_CURRENT: (_LARGER_INDUCTOR, _LESS_CURRENT),
    rules.PHOTO_CURRENT: (
        Remedy("a resistor in series with the sensor", scaled("photo_current", -1)),
    ),
    rules.REGULATION: (_LESS_CURRENT, common.HIGHER_SUPPLY),
    rules.STRING_VOLTAGE: (common.MORE_LEDS, common.LOWER_SUPPLY),
}
