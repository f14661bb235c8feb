"""The OVP divider, which must clear the coldest start and yet catch a lost feedback."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from host_sim import rules
from host_sim.chips.ncs29001 import HIGHEST_OUTPUT, PIN_RATING, Spec, boosts
from host_sim.values import format_quantity

from ...part_kit.limits.finding import Finding, Measure
from ...part_kit.limits.variation import Variation
from . import corners, equations, hazards, trials
from .assumptions import LOOP, STRING

# With the cathode on ground the sense resistor is out of the string, so the output stalls lower.
BLINDING_FAULTS = ("cathode-short", "open-feedback")
_CLEARANCE = 1.035  # over the least trip, for what no tolerance describes


@dataclass(frozen=True)
class Window:
    """The nominal trip voltages that work at every corner; it is shut if `least` is the higher."""

    least: float
    most: float

    @property
    def width(self) -> float:
        return self.most / self.least - 1

    @property
    def best(self) -> float:
        """Where no trip does both, starting comes first."""
        clear = _CLEARANCE * self.least
        return min(clear, math.sqrt(self.least * self.most)) if self.width > 0 else clear


def window(spec: Spec, variations: Sequence[Variation]) -> Window:
    highest = max(pin for _, pin in _starts(spec, variations))
    lowest = _stall_pin(corners.corner(spec, variations, corners.BLIND), BLINDING_FAULTS[0])
    return Window(highest / spec.ovp.ratio, (lowest or math.inf) / spec.ovp.ratio)


def estimated_window(spec: Spec, variations: Sequence[Variation]) -> Window:
    """Without the solver, the start is taken to have no overshoot and the stall is unknown."""
    cold = corners.corner(spec, variations, corners.OVERSHOOT[0])
    return Window(_crest(cold) * cold.ovp.ratio / spec.ovp.ratio, math.inf)


def findings(spec: Spec) -> Iterator[Finding]:
    """Those that need no simulation."""
    model, ratio, crest = spec.model, spec.ovp.ratio, _crest(spec)
    running = Measure(rules.OVER_VOLTAGE, "OVP pin while running", crest * ratio, "V", STRING)
    remedy = f"It trips at {_volts(spec.v_trip)}."
    yield running.at_most(model.v_ovp, remedy)
    highest = max(crest, open_circuit(spec), hazards.highest_ring(spec)) * ratio
    yield Measure(rules.OVP_PIN, "OVP pin at its highest", highest, "V").at_most(
        PIN_RATING, kind="rating"
    )
    # Before the converter starts, the output is the supply less the diode.
    resting = max(0.0, spec.v_inductor - spec.diode.vf)
    yield Measure(
        rules.SHORT_CIRCUIT, "OVP pin at start", resting * ratio, "V", ("diode.vf",)
    ).at_least(
        model.v_scp,
        f"The chip sees a short and stays in standby below {_volts(model.v_scp / ratio)} of "
        "output.",
    )
    about = "output with a string open or feedback lost"
    yield Measure(rules.OUTPUT_VOLTAGE, about, open_circuit(spec), "V", fault="open-led").at_most(
        HIGHEST_OUTPUT, kind="advice"
    )
    yield from surges(spec)


def simulated(spec: Spec, variations: Sequence[Variation]) -> Iterator[Finding]:
    v_ovp = spec.model.v_ovp
    cases = [(), variations] if variations else [()]
    starts = [tuple(map(max, zip(*_starts(spec, each), strict=True))) for each in cases]
    (crest, nominal), (worst_crest, worst) = starts[0], starts[-1]
    blind = [corners.corner(spec, each, corners.BLIND) for each in cases]
    stalls = {fault: [_stall_pin(each, fault) for each in blind] for fault in BLINDING_FAULTS}

    start = Measure(rules.OVER_VOLTAGE, "OVP pin in start-up", nominal, "V", (*LOOP, *STRING))
    finding = start.at_most(v_ovp, "The chip latches off before the LEDs settle.")
    yield replace(finding, worst=worst if variations else None)
    overshoot = Measure(rules.OUTPUT_VOLTAGE, "output in start-up", crest, "V", (*LOOP, *STRING))
    finding = overshoot.at_most(HIGHEST_OUTPUT, kind="advice")
    yield replace(finding, worst=worst_crest if variations else None)
    for fault, pins in stalls.items():
        usual, least = pins[0], pins[-1]
        if usual is None or least is None:
            continue
        volts = least / blind[-1].ovp.ratio
        times = blind[-1].current_at(volts) / spec.set_current
        stall = Measure(rules.LOST_FEEDBACK, f"OVP pin under {fault}", usual, "V", STRING, fault)
        remedy = (
            f"The converter can stall at {_volts(volts)}, with about {times:.1f} times the set "
            "current in the LEDs, and nothing stops it."
        )
        yield replace(stall.at_least(v_ovp, remedy, "advice"), worst=least if variations else None)


def open_circuit(spec: Spec) -> float:
    """The trip, and what the inductor still holds at that moment."""
    over = max(0.0, spec.v_trip - spec.v_inductor)
    farads = spec.working_capacitance
    rise = math.sqrt(over**2 + spec.inductor.value * highest_current(spec) ** 2 / farads) - over
    return spec.v_trip + rise


def highest_current(spec: Spec) -> float:
    """The current limit, which a fault reaches. Early in a pulse the ramp takes nothing off it."""
    return spec.model.v_limit / spec.r_cs


def surges(spec: Spec) -> Iterator[Finding]:
    """The loop cannot hold back what the output capacitor drives through the sense resistor."""
    if spec.fbn_clamp:
        return
    remedy = "That is the pin's absolute maximum."
    one_led = spec.leds.volts(spec.set_current / spec.leds.parallel, spec.ambient)
    for about, volts, fault in (
        ("FBN as an LED shorts", _crest(spec) + one_led, "short-led"),
        ("FBN if an open string closes again", spec.v_trip, "open-led"),
    ):
        fbn = spec.current_at(volts) * spec.r_fbn
        yield Measure(rules.FEEDBACK_VOLTAGE, about, fbn, "V", STRING, fault).at_most(
            PIN_RATING, remedy, "advice"
        )


def _crest(spec: Spec) -> float:
    return spec.v_out + (equations.operating_point(spec).ripple if boosts(spec) else 0.0)


def _starts(spec: Spec, variations: Sequence[Variation]) -> Iterator[tuple[float, float]]:
    """The highest that the output and the OVP pin reach, at each end of the supply."""
    for circuit in corners.distinct(spec, variations, corners.OVERSHOOT):
        run = trials.start(circuit)
        # When PWMin falls, a whole pulse may still go into the capacitor with no load on it.
        last_pulse = _crest(circuit) - circuit.v_out
        volts = max(run.v_out_peak if run else 0.0, _crest(circuit)) + last_pulse
        yield volts, volts * circuit.ovp.ratio


def _stall_pin(spec: Spec, fault: str) -> float | None:
    run = trials.stall(spec, fault)
    return run.crest * spec.ovp.ratio if run else None


def _volts(volts: float) -> str:
    return format_quantity(volts, "V", 3)
