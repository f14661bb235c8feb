"""The board file's capacitors, as ones that can be bought."""

from host_sim.chips import ChipSpec
from host_sim.power import Capacitor

from ...terminal.layout import show
from ..limits.plugging import at_highest_supply
from ..limits.variation import supply_range
from ..sizing import capacitors, parts_list
from . import elements
from .builder import Builder
from .model import GROUND

DAMPER = "C_D"


def add_output_capacitor(
    circuit: Builder,
    reference: str,
    description: str,
    farads: float,
    given: Capacitor,
    *,
    volts: float,
    ripple: float,
    note: str,
    esr: float = 0.0,
) -> None:
    """From VOUT to ground. `volts` is the most across it, and `esr` the simulated one's."""
    rated = parts_list.capacitor_volts(volts, given.v_max)
    bank = capacitors.bank(farads, rated, 0.0 if given.loses else esr, steady=not given.loses)
    branches = elements.capacitor(reference, description, bank, ripple, note)
    circuit.between(reference, "VOUT", GROUND, *branches)
    if given.loses and bank.kind != "ceramic":
        circuit.notes.append(
            f"It would take too many ceramics to make {{{reference}}}, and {bank.dielectric} loses "
            "nothing under bias. Take capacitor.loses out of the board file, and check it again."
        )


def add_input_capacitor(
    circuit: Builder,
    spec: ChipSpec,
    reference: str,
    description: str,
    net: str,
    *,
    ripple: float,
    note: str = "",
    least_volts: float = 0.0,
) -> None:
    """It stands the ring when the highest supply is plugged in, with no margin on that."""
    high, given = supply_range(spec)[1], spec.c_in
    ring = at_highest_supply(spec).v_in
    if given.v_max and given.v_max >= ring:
        rated = given.v_max
    else:
        rated = parts_list.capacitor_volts(max(high, ring / parts_list.MARGIN))
    bank = capacitors.bank(given.value, max(rated, least_volts), given.esr)
    branches = elements.capacitor(reference, description, bank, ripple, note)
    circuit.between(reference, net, GROUND, *branches)
    if spec.damper.value:
        bank = capacitors.electrolytics(spec.damper.value, parts_list.capacitor_volts(ring))
        note = (
            f"damps the ring at plugging in with an ESR of about "
            f"{show(spec.damper.resistance, 'ohm', 2)}; add a resistor in series if it has less"
        )
        circuit.between(DAMPER, net, GROUND, *elements.capacitor(DAMPER, "damper", bank, note=note))
