"""The rules about the wires, and the warnings about a whole run, capture or file."""

from .rule import violation, warning

CONTENTION = violation("contention", "Two outputs drive one net to different levels")
DOUBTFUL_VALUE = warning(
    "doubtful-value", "A value in the board file is probably not what was meant"
)
EVENT_NOT_REACHED = warning(
    "event-not-reached", "The run ended before one of the board file's events"
)
NEVER_DRIVEN = warning("never-driven", "The program drove none of a chip's pins")
NO_EFFECT = warning("no-effect", "The program drove a chip's pins in a way that left it dark")
NOTHING_DECODED = warning("nothing-decoded", "Nothing in the capture reached the chip")
CAPTURE_TOO_SHORT = warning(
    "capture-too-short", "The capture ends too soon to show whether the pins keep to the limits"
)
WEAK_LOW = warning("weak-low", "An analogue channel never falls to the chip's logic low")
WEAK_HIGH = warning("weak-high", "An analogue channel never rises to the chip's logic high")
