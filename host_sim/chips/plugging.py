"""What plugging the supply in does to a chip's circuit."""

from dataclasses import replace

from ..power.inrush import Inrush, inrush
from .spec import ChipSpec


def plug_in(spec: ChipSpec) -> Inrush:
    """At the spec's own supply voltage, with the chip off."""
    lead = replace(spec.lead, resistance=min(spec.lead.resistance + spec.battery.resistance, 100))
    return inrush(spec.supply, lead, spec.c_in, spec.damper, spec.boost_path())
