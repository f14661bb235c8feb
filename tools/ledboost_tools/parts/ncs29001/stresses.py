"""What the converter and the parts around it go through, checked against their ratings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from host_sim import rules
from host_sim.chips.ncs29001 import IN_THE_MOSFET, Spec

from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.ratings import rated
from ...part_kit.limits.strings import ONE_OPEN, ballast_watts
from ...part_kit.limits.variation import Variation
from . import corners, equations, protection, trials
from .assumptions import LOSSES

_OF_THE_STRINGS = (rules.LED_CURRENT, rules.BALLAST_POWER)
_LEAST_OHMS = 1e-3  # the solver's winding never has less


def under_faults(spec: Spec) -> Iterator[Finding]:
    """A part that just carries the running circuit may not outlive the first fault."""
    highest = {"v_out": protection.open_circuit(spec)}
    highest["inductor_peak"] = protection.highest_current(spec)
    for rating in spec.ratings():
        if rating.stress in highest:
            (finding,) = rated([rating], highest)
            yield replace(finding, about=f"{finding.about} with a string open", fault="open-led")
    if spec.leds.parallel > 1:
        yield from _one_string_open(spec)


def _one_string_open(spec: Spec) -> Iterator[Finding]:
    """OVP is not counted on: a warm string can take twice its current and stay under the trip."""
    fault, amps = "one-string-open", spec.set_current
    stresses = {"led_current": amps, "ballast_power": ballast_watts(spec.leds, amps, fault)}
    ratings = [each for each in spec.ratings(fault) if each.rule in _OF_THE_STRINGS]
    for finding in rated(ratings, stresses):
        about, effect = f"{finding.about} with one string open", f"{ONE_OPEN} {finding.remedy}"
        yield replace(finding, about=about, remedy=effect, kind="fault", fault=fault)


def simulated(spec: Spec, variations: Sequence[Variation]) -> Iterator[Finding]:
    nominal = _running(spec, ())
    worst = _running(spec, variations) if variations else {}
    for name, finding in nominal.items():
        yield replace(finding, worst=worst[name].value if name in worst else None)


def switch_watts(spec: Spec, run: trials.Run) -> float:
    """In the boost MOSFET. Any tolerance may move its closing to the top of the node's ring."""
    dumped = spec.frequency * equations.node_energy(spec)
    losses = run.losses | {"switching": max(run.losses["switching"], dumped)}
    return sum(losses.get(part, 0.0) for part in IN_THE_MOSFET)


def inductor_rms(spec: Spec, run: trials.Run) -> float:
    return math.sqrt(max(0.0, run.losses["inductor"]) / max(spec.inductor.resistance, _LEAST_OHMS))


def _running(spec: Spec, variations: Sequence[Variation]) -> dict[tuple[str, str], Finding]:
    """Each finding at the worst of the corners."""
    found: dict[tuple[str, str], Finding] = {}
    # Only the ratings can be worse anywhere but at the heaviest load.
    others = corners.OVERSHOOT if spec.ratings() else ()
    for circuit in corners.distinct(spec, variations, (corners.LOADED, *others)):
        for finding in _judge(circuit):
            name = finding.rule, finding.about
            found[name] = min(found.get(name, finding), finding, key=lambda f: f.margin or 0.0)
    return found


def _judge(spec: Spec) -> Iterator[Finding]:
    run = trials.start(spec)
    if run is None:
        return
    amps, rms = run.readings["led_current"], inductor_rms(spec, run)
    share = Measure(
        rules.REGULATION, "LED current / its setting", amps / spec.set_current, "%", LOSSES
    )
    yield share.at_least(0.97, "The converter cannot deliver it.")
    stresses = {
        "v_out": run.v_out_peak,
        "inductor_peak": run.inductor_peak,
        "inductor_rms": rms,
        "led_current": amps,
        "diode_current": amps + run.readings["v_out"] / spec.r_discharge,
        "switch_power": switch_watts(spec, run),
        "ballast_power": ballast_watts(spec.leds, amps, "none"),
    }
    yield from rated(spec.ratings(), stresses)
    if spec.fuse:
        yield Measure(rules.FUSE, "RMS current in the fuse", rms, "A").at_most(
            spec.fuse, "It may blow with nothing wrong.", "rating"
        )
