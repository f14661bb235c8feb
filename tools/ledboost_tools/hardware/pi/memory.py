"""The brightness at which `ledboost set` last left a chip, since none can be asked.

It is kept in the login session's runtime folder, which does not outlive a reboot.
"""

import os
from contextlib import suppress
from pathlib import Path

from host_sim.chips import ChipSpec


def wiring(spec: ChipSpec) -> str:
    """What tells one real chip from another, whatever a board file calls it."""
    return "-".join([spec.FAMILY, *(f"{name}{at}" for name, at in sorted(spec.pins.items()))])


def can_remember() -> bool:
    return os.access(os.environ.get("XDG_RUNTIME_DIR", ""), os.W_OK)


def recall(spec: ChipSpec) -> float | None:
    if path := _path(spec):
        with suppress(OSError, ValueError), path.open() as stream:
            if 0 <= (brightness := float(stream.read(32))) <= 1:
                return brightness
    return None


def remember(spec: ChipSpec, brightness: float) -> None:
    if path := _path(spec):
        with suppress(OSError):
            path.write_text(repr(brightness))


def _path(spec: ChipSpec) -> Path | None:
    folder = os.environ.get("XDG_RUNTIME_DIR")
    return Path(folder, f"ledboost-{wiring(spec)}") if folder else None
