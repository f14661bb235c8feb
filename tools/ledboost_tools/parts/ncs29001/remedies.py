"""The changes that may clear a finding about an NCS29001."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from host_sim import rules
from host_sim.chips.ncs29001 import HIGHEST_OUTPUT, Spec

from ...part_kit.limits.finding import Changes, Finding
from ...part_kit.limits.variation import variant
from ...part_kit.remedies import common
from ...part_kit.remedies.remedy import FREE_GPIO, Remedy, at_most, scaled, setting
from ...part_kit.sizing import standard
from . import protection, safeguards
from .tolerances import variations

_USUAL_VIN, _USUAL_FBP, _USUAL_RT = 12.0, 1.0, (22.6e3, 130e3)
_PRECISION = 0.001  # of thin-film resistors
_HIGHER_LIMITS = (1.25, 1.6)


def currents(spec: Spec) -> dict[str, float]:
    return {"LED": spec.set_current / spec.leds.parallel}


def retuned(before: Spec, after: Spec) -> Changes:
    """Only FBP moves the current, and the sense resistor then follows."""
    if after.v_feedback == before.v_feedback:
        return {}
    return {"r_fbn": standard.nearest("E96", after.v_feedback / before.set_current)}


def remedies(finding: Finding) -> Iterable[Remedy]:
    name, too_low = finding.name, finding.bound == "min"
    if name == rules.SUPPLY and finding.about == "vin":
        return (Remedy("12 V on VIN", setting(vin=_USUAL_VIN)),)
    if name == rules.FEEDBACK_VOLTAGE:
        return (
            (_FBN_CLAMP,) if finding.fault else (Remedy("1 V on FBP", setting(v_fbp=_USUAL_FBP)),)
        )
    if name == rules.OUTPUT_VOLTAGE:
        return (common.MORE_LEDS,) if too_low else (_DIVIDER, _CLOSER_DIVIDER, common.FEWER_LEDS)
    if finding.fault == "one-string-open":
        return (common.ANOTHER_STRING, _LESS_CURRENT)
    return _BY_RULE.get(name) or common.FOR_EVERY_CHIP.get(name, ())


def _divider(spec: Spec, finding: Finding, higher_limit: float = 1) -> Changes:
    limit = {}
    if higher_limit > 1:
        limit = {"r_cs": at_most("E96", spec.r_cs / higher_limit)}
        limit |= {"r_sc": at_most("E96", spec.r_sc / higher_limit)} if spec.r_sc else {}
    window = protection.window(variant(spec, limit), variations(spec))
    if window.width <= 0 and finding.name == rules.LOST_FEEDBACK:
        return {}
    rise = protection.open_circuit(spec) - spec.v_trip
    highest = (HIGHEST_OUTPUT - 1.5 * rise) / (1 + 2 * spec.tolerance.resistor)
    if window.least < highest < window.most:
        window = replace(window, most=highest)
    ohms = spec.ovp.top * spec.model.v_ovp / max(window.best - spec.model.v_ovp, spec.model.v_ovp)
    series = "E96" if window.width > 0.03 else "E192"
    return {**limit, "ovp.bottom": standard.nearest(series, ohms)}


def _closer_divider(spec: Spec, finding: Finding) -> Changes:
    closer = {"tolerance.resistor": min(spec.tolerance.resistor, _PRECISION)}
    divider = _divider(variant(spec, closer), finding)
    return {**closer, **divider} if divider else {}


def _higher_limit(spec: Spec, finding: Finding) -> Changes:
    changes = dict(scaled("r_cs", -1, "E96")(spec, finding) or {})
    if spec.r_sc:
        changes["r_sc"] = standard.nearest("E96", spec.r_sc * changes["r_cs"] / spec.r_cs)
    return changes


def _frequency(spec: Spec, finding: Finding) -> Changes:
    return {"r_t": min(max(spec.r_t, _USUAL_RT[0]), _USUAL_RT[1])}


def _ramp(spec: Spec, finding: Finding) -> Changes:
    ohms = (spec.r_sc + spec.r_cs) / max(finding.extreme, 1e-6)
    return {"r_sc": standard.nearest("E24", 1.1 * ohms, low=1.05 * ohms)}


def _bleeder(spec: Spec, finding: Finding) -> Changes:
    ohms = safeguards.bleeder_ohms(variant(spec, {"r_bleed": None}))  # type: ignore[dict-item]
    return {"r_bleed": at_most("E24", ohms)} if ohms else {}


def _bypass(spec: Spec, finding: Finding) -> Changes:
    return {"bypass_diode": True, **common.damper(spec)}


def _own_vin(spec: Spec, finding: Finding) -> Changes:
    return {"vin_source": "separate"}


_NO_DIVIDER = "With this current limit, no divider both starts cold and catches a lost feedback."
_DIVIDER = Remedy("another OVP divider", _divider, otherwise=_NO_DIVIDER)
_CLOSER_DIVIDER = Remedy("0.1 % resistors and another OVP divider", _closer_divider)
_DIVIDERS = (
    _DIVIDER,
    *(
        Remedy("a higher current limit and another OVP divider", partial(_divider, higher_limit=by))
        for by in _HIGHER_LIMITS
    ),
    _CLOSER_DIVIDER,
    common.NARROWER_AIR,
)
_FBN_CLAMP = Remedy(
    "1 kohm in series with FBN and a Zener diode on the pin", setting(fbn_clamp=True)
)
_HIGHER_LIMIT = Remedy("a higher current limit", _higher_limit)
_SMALLER_INDUCTOR = Remedy("a smaller inductor", scaled("inductor.value", -1, "E6"))
_LESS_CURRENT = Remedy("less current", scaled("r_fbn", 1, "E96"), tradeoff=True)
_LOOP = (
    Remedy("a smaller COMP resistor", scaled("r_comp", -2, "E24")),
    Remedy("a larger COMP capacitor", scaled("c_comp", 1, "E6")),
    Remedy("a larger COMP resistor", scaled("r_comp", 2, "E24")),
    Remedy("a larger output capacitor", scaled("c_out", 1, "E6")),
)
_HEAT = (
    Remedy("a MOSFET with less gate charge", scaled("mosfet.q_gate", -4, "E12")),
    common.COOLER_AIR,
)
_BY_RULE: dict[str, tuple[Remedy, ...]] = {
    rules.BOOST_RATIO: (common.HIGHER_SUPPLY, common.FEWER_LEDS),
    rules.CONDUCTION: (_SMALLER_INDUCTOR,),
    rules.CROSSOVER: _LOOP,
    rules.CURRENT_LIMIT: (_HIGHER_LIMIT, _LESS_CURRENT),
    rules.DIMMING_DUTY: (Remedy("a GPIO on PWMin", setting(**{"pins.pwm": FREE_GPIO})),),
    rules.DISCHARGE: (Remedy("a bleeder", _bleeder),),
    rules.FREQUENCY: (Remedy("another RT", _frequency),),
    rules.FUSE: (Remedy("a slow fuse", lambda spec, _: {"fuse": safeguards.fuse_amps(spec)}),),
    rules.GATE_DRIVE: (Remedy("a MOSFET with a lower threshold", scaled("mosfet.threshold", -2)),),
    rules.INRUSH: (
        common.DAMPER,
        Remedy("a bypass diode, and an electrolytic at the input", _bypass),
    ),
    rules.JUNCTION_TEMPERATURE: _HEAT,
    rules.LED_CURRENT: (_LESS_CURRENT,),
    rules.LOST_FEEDBACK: _DIVIDERS,
    rules.ON_TIME: (
        Remedy("a lower switching frequency", scaled("r_t", 2, "E96")),
        Remedy("a larger inductor", scaled("inductor.value", 2, "E6")),
    ),
    rules.OUTPUT_RIPPLE: (common.LARGER_CAPACITOR,),
    rules.OVER_TEMPERATURE: _HEAT,
    rules.OVER_VOLTAGE: _DIVIDERS,
    rules.OVP_PIN: (_DIVIDER, common.LARGER_CAPACITOR),
    rules.PHASE_MARGIN: _LOOP,
    rules.REGULATION: (_HIGHER_LIMIT, _LESS_CURRENT),
    rules.SHORT_CIRCUIT: (_DIVIDER, common.HIGHER_SUPPLY),
    rules.SLOPE_COMPENSATION: (_SMALLER_INDUCTOR, Remedy("a larger R_SC", _ramp)),
    rules.SOFT_START: (Remedy("a smaller COMP capacitor", scaled("c_comp", -1, "E12")),),
    rules.STANDBY: (Remedy("a GPIO on STBY", setting(**{"pins.stby": FREE_GPIO})),),
    rules.STRING_VOLTAGE: (common.MORE_LEDS, common.LOWER_SUPPLY),
    rules.SWITCHING_DUTY: (_SMALLER_INDUCTOR, common.HIGHER_SUPPLY),
    rules.VIN: (Remedy("a supply of its own for VIN", _own_vin),),
}
