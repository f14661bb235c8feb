"""A chip's logic inputs as the board's resistors meet them."""

from collections.abc import Iterable, Mapping
from itertools import product

from .spec import ChipSpec, LogicInput

__all__ = ["LogicInput", "Pull", "board_pulls", "combined", "logic_inputs", "on_time"]

Pull = tuple[float, float]  # a resistor: the volts at its far end, and its ohms


def logic_inputs(spec: ChipSpec) -> Mapping[str, LogicInput]:
    return spec.logic_inputs()


def board_pulls(spec: ChipSpec, pin: str, rail: float) -> list[Pull]:
    """The resistors that the board file puts on a pin."""
    ends = ((rail, spec.pull_up), (0.0, spec.pull_down))
    return [(volts, fitted[pin]) for volts, fitted in ends if pin in fitted]


def combined(pulls: Iterable[Pull]) -> Pull | None:
    """The one resistor that acts like them all."""
    pulls = list(pulls)
    siemens = sum(1 / ohms for _, ohms in pulls)
    return (sum(volts / ohms for volts, ohms in pulls) / siemens, 1 / siemens) if pulls else None


def on_time(spec: ChipSpec, high: Mapping[str, float | None]) -> tuple[float, float]:
    """The least and the most light that the pins ask for. None is a pin at no sure level."""
    choices = ((0.0, 1.0) if share is None else (share,) for share in high.values())
    shares = [spec.on_time(dict(zip(high, each, strict=True))) for each in product(*choices)]
    return min(shares), max(shares)
