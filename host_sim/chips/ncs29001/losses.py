"""Shares the solver's losses out among the parts of an NCS29001 circuit."""

from ...solver.parts import SHORT_OHMS
from ...solver.records import Parts, Span
from .spec import Spec


def gate_energy(spec: Spec, span: Span) -> float:
    """From VIN. The dimming MOSFET's gate, at a thousandth of the frequency, is left out."""
    if span.cycles <= 0:
        return 0.0
    v_drain = min(max(0.0, span.closing_volts / span.cycles), span.v_out_max)
    return spec.gate_watts(v_drain) * span.cycles / spec.frequency


def by_part(spec: Spec, fault: str, parts: Parts, span: Span) -> dict[str, float]:
    """Joules from the inductor's supply. A part that is not fitted is not named."""
    lost = {
        "inductor": span.winding_loss,
        "switching": span.node_loss + span.overlap_loss,
        "diode": span.diode_loss,
        **_shared(span.switch_loss, switch=parts.r_switch - spec.r_cs, sense=spec.r_cs),
    }
    if spec.inductor.core_loss:
        lost["core"] = span.core_loss
    if spec.diode.t_rr:
        lost["recovery"] = span.recovery_loss
    if spec.esr:
        lost["capacitor"] = span.esr_loss

    in_series = fault != "cathode-short"
    returns = {"led_sense": in_series * spec.r_fbn, "dimming_switch": in_series * spec.r_dimming}
    if spec.leds.ballast:
        returns["ballast"] = spec.leds.ballast / spec.leds.parallel
    shunts = {"divider": 1 / (spec.ovp.top + spec.ovp.bottom)}
    if spec.r_bleed:
        shunts["bleeder"] = 1 / spec.r_bleed
    if fault == "output-short":
        shunts["short"] = 1 / SHORT_OHMS
    return lost | _shared(span.return_loss, **returns) | _shared(span.shunt_loss, **shunts)


def _shared(joules: float, **weights: float) -> dict[str, float]:
    total = sum(weights.values())
    return {part: joules * weight / total if total else 0.0 for part, weight in weights.items()}
