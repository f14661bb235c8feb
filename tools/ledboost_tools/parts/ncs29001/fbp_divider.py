"""The divider from VREF that sets FBP."""

from ...part_kit.sizing import resistors
from .limits import FBP
from .tolerances import VREF

_BOTTOM = (4.7e3, 47e3)  # which draws well under VREF's 10 mA
_ANY_RATIO = (0.01, 25.0)  # of top to bottom


def fbp_divider(volts: float, series: str | None) -> tuple[float, float]:
    """The top and the bottom resistor. Rounding takes no valid voltage out of FBP's range."""
    low, high = FBP
    ratios = (VREF / high - 1, VREF / low - 1) if low <= volts <= high else _ANY_RATIO
    return resistors.divider(
        series or resistors.DEFAULT_SERIES, max(VREF / volts - 1, ratios[0]), _BOTTOM, ratios
    )
