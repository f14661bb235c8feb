"""Notices when a peripheral takes a pin that the board file gives to a light."""

from collections.abc import Iterator

from .. import rules
from ..circuit.circuit import Circuit
from ..wires.signals import Signal
from .pad import Pad


def take(circuit: Circuit, pad: Pad, owner: object, use: str, signal: Signal = None) -> None:
    """Route a pad to a peripheral, as an input unless it has a `signal` to rest at.

    A port takes some inputs unasked, such as a default MISO. That harms no light whose driver
    comes afterwards and takes the pin back, so only an input that was in use is worth a warning.
    """
    if pad.owner is not owner and (signal is not None or pad.output or pad.owner is not None):
        warn_if_taken(circuit, pad.gpio, use)
    pad.route(owner, signal)


def warn_if_taken(circuit: Circuit, gpio: int, use: str, unless: str = "") -> None:
    """`use` names the peripheral's pin. A light's pin of the kind `unless` is meant to share it."""
    for chip, pin in light_pins(circuit, gpio, unless):
        circuit.log.warning(
            chip,
            rules.PIN_TAKEN,
            f"GPIO{gpio} is the {pin} pin of {chip}, and the program takes it as {use}. On a board "
            "the light would follow that signal, or lose its own, which is not simulated here. "
            "Name another pin for one of the two.",
        )


def light_pins(circuit: Circuit, gpio: int, unless: str = "") -> Iterator[tuple[str, str]]:
    for chip, spec in circuit.board.chips.items():
        for pin, where in spec.pins.items():
            if where == gpio and spec.PINS[pin].kind != unless:
                yield chip, pin
