"""The absolute maximum ratings of the NCS29001's pins, as a running circuit can break them."""

from collections.abc import Iterator

from ... import rules
from ...values.quantities import format_quantity
from .datasheet import PIN_RATING, VIN_RATING
from .spec import FEEDBACK_LOST, Spec

# Rule -> the pin, and the remedy.
_PINS: dict[str, tuple[str, str]] = {
    rules.FEEDBACK_VOLTAGE: (
        "FBN",
        "The output drives a surge through the string and r_fbn, and the loop cannot hold it "
        "back. Lower the voltage on FBP, and r_fbn with it, or clamp the pin (fbn_clamp).",
    ),
    rules.OVP_PIN: ("OVP", "Lower ovp.bottom, or keep the output from rising that far."),
    rules.CURRENT_LIMIT: ("CS", "Lower r_cs, or fit a larger inductor."),
}


def steady_excess(spec: Spec) -> Iterator[tuple[str, str]]:
    """The rule and the message for each pin that the board file itself holds too high."""
    if spec.vin > VIN_RATING:
        yield rules.SUPPLY, _complaint("VIN", spec.vin, VIN_RATING, "Keep vin from 8.5 to 18 V.")
    if spec.v_fbp > PIN_RATING:
        remedy = "Set FBP from 0.5 to 3 V, or ground it."
        yield rules.FEEDBACK_VOLTAGE, _complaint("FBP", spec.v_fbp, PIN_RATING, remedy)


def highest_outputs(spec: Spec, fault: str) -> dict[str, float]:
    """Rule -> the output that takes its pin to the rating. FBN's needs the string connected."""
    outputs: dict[str, float] = {rules.OVP_PIN: PIN_RATING / spec.ovp.ratio}
    if fault not in ("open-led", *FEEDBACK_LOST) and not spec.fbn_clamp:
        amps = PIN_RATING / spec.r_fbn
        outputs[rules.FEEDBACK_VOLTAGE] = spec.output_at(amps) - _shorted_volts(spec, fault, amps)
    return outputs


def output_excess(spec: Spec, fault: str, rule: str, v_out: float) -> str:
    """The message for one of `highest_outputs`, which `v_out` has reached or passed."""
    if rule == rules.OVP_PIN:
        return excess(rule, v_out * spec.ovp.ratio)
    shorted = _shorted_volts(spec, fault, PIN_RATING / spec.r_fbn)
    return excess(rule, spec.current_at(v_out + shorted) * spec.r_fbn)


def highest_sense(spec: Spec, inductor_peak: float) -> float:
    """On CS, which can only pass the current limit while the comparator is blind."""
    blind = max(spec.model.blanking, spec.model.min_on) * spec.v_inductor / spec.inductor.value
    return min(inductor_peak * spec.r_cs, spec.model.v_limit + blind * spec.r_cs)


def excess(rule: str, volts: float) -> str:
    pin, remedy = _PINS[rule]
    return _complaint(pin, volts, PIN_RATING, remedy)


def _shorted_volts(spec: Spec, fault: str, amps: float) -> float:
    leds = spec.leds
    return leds.volts(amps / leds.parallel, spec.ambient) if fault == "short-led" else 0.0


def _complaint(pin: str, volts: float, rating: float, remedy: str) -> str:
    found = f"is at {format_quantity(volts, 'V', 3)}, above" if volts > 1.01 * rating else "passed"
    return f"{pin} {found} its absolute maximum of {rating:g} V: the chip may be damaged. {remedy}"
