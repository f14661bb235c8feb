"""`rainbowio`."""

from ..runtime import Members, Runtime

_THIRD = 85  # of the colour wheel


def colorwheel(n: float, /) -> int:
    """From red through green and blue to red again, as `n` goes from 0 to 255."""
    sector = min(int(n % 256 // _THIRD), 2)
    rising = min(int((n % 256 - _THIRD * sector) * 3), 255)
    fading_at, rising_at = ((16, 8), (8, 0), (0, 16))[sector]
    return 255 - rising << fading_at | rising << rising_at


def members(runtime: Runtime) -> Members:
    return {"colorwheel": colorwheel}
