"""What the input goes through when a live supply is plugged in."""

from collections.abc import Iterator
from dataclasses import replace

from host_sim import rules
from host_sim.chips import ChipSpec, plug_in
from host_sim.power import Inrush

from .finding import Finding, Measure
from .variation import supply_range, supply_variation, variant

ASSUMED = ("lead.inductance", "lead.resistance", "c_in.esr")
RINGS = "The supply's wires ring with the input capacitor."
_FULLEST_CELL = 4.35  # V; a higher supply comes on wires, and a cell's own resistance damps it


def at_highest_supply(spec: ChipSpec) -> Inrush:
    return plug_in(variant(spec, {spec.SUPPLY: supply_variation(spec).high}))


def input_ring(spec: ChipSpec, pin_rating: float | None) -> Iterator[Finding]:
    """`pin_rating` is that of a pin of the chip's that is on the supply, if there is one."""
    on_wires = supply_range(spec)[1] > _FULLEST_CELL
    if not (spec.c_in.v_max or (pin_rating and on_wires)):
        return
    volts = at_highest_supply(spec).v_in
    if pin_rating and on_wires:
        ring = Measure(rules.INRUSH, "chip's supply at plugging in", volts, "V", ASSUMED)
        yield ring.at_most(pin_rating, f"{RINGS} That is the pin's absolute maximum.", "advice")
    if spec.c_in.v_max:
        ring = Measure(
            rules.CAPACITOR_VOLTAGE, "input capacitor at plugging in", volts, "V", ASSUMED
        )
        yield replace(ring.at_most(spec.c_in.v_max, RINGS, "advice"), rating_key="c_in.v_max")
