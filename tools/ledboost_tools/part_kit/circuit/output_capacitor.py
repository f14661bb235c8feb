"""The board file's `c_out`, as capacitors that can be bought."""

from host_sim.power import Capacitor

from ..sizing import capacitors, parts_list
from . import elements
from .builder import Builder
from .model import GROUND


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
    rated = parts_list.at_least(parts_list.capacitor_volts(volts), given.v_max)
    bank = capacitors.bank(farads, rated, 0.0 if given.loses else esr, steady=not given.loses)
    branches = elements.capacitor(reference, description, bank, ripple, note)
    circuit.between(reference, "VOUT", GROUND, *branches)
    if given.loses and bank.kind != "ceramic":
        circuit.notes.append(
            f"No few ceramics make {{{reference}}}, and {bank.dielectric} loses nothing under "
            "bias. Take capacitor.loses out of the board file, and check it again."
        )
