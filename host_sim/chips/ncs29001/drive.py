"""What the NCS29001's logic asks of its converter."""

from dataclasses import dataclass

from ...wires.signals import Pwm


@dataclass(frozen=True)
class Drive:
    """The default is standby.

    The logic deals with STBY and with VIN's lockout. The protections that watch the output and
    the die are the converter's: it latches them itself, and clears them when `on` next rises.
    """

    on: bool = False
    dim: int | Pwm = 0  # PWMin
    drain: bool = False  # not on, and PWMout is held high; the logic times the 50 ms
