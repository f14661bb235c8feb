"""What plugging the supply in does to a chip's circuit."""

from ..power.inrush import Inrush, inrush
from .spec import ChipSpec


def plug_in(spec: ChipSpec) -> Inrush:
    """At the spec's own supply voltage, with the chip off."""
    return inrush(spec.supply, spec.lead, spec.c_in, spec.boost_path())
