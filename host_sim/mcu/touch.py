"""What a touch pad reads. A finger is one of the board file's buttons, held down on that pin."""

from .pad import Pad

# Untouched and touched, in the range that each method gives on a bare pin; all assumed.
_FALLING, _RISING = (600, 100), (20_000, 40_000)


def touch_reading(pad: Pad, falls: bool) -> int:
    return (_FALLING if falls else _RISING)[pad.net.driven]
