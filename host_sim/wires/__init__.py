"""Virtual time, the nets and what they carry, and the log of what happened on them."""

from .clock import NS, Clock, to_ns
from .log import ChipLog, Entry, Log, Violation
from .nets import Net
from .signals import LOGIC_VOLTS, Analog, Pwm, Signal, describe

__all__ = [
    "Analog",
    "ChipLog",
    "Clock",
    "Entry",
    "LOGIC_VOLTS",
    "Log",
    "NS",
    "Net",
    "Pwm",
    "Signal",
    "Violation",
    "describe",
    "to_ns",
]
