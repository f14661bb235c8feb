"""PIO is accepted and does nothing, unless it would drive a light."""

from collections.abc import Iterable

from ...mcu.core import Core
from ...mcu.pin_conflicts import light_pins
from ...values.errors import NotSimulated
from ..unsimulated import explain


def refuse_lights(core: Core, gpios: Iterable[int]) -> None:
    for gpio in gpios:
        for chip, pin in light_pins(core.circuit, gpio):
            raise NotSimulated(explain(f"PIO on GPIO{gpio}, which is the {pin} pin of {chip},"))
