"""Runs a bench's work under the kernel's own protection, where that is called for."""

from collections.abc import Callable
from typing import TypeVar

from ..host import landlock
from ..runtimes.platform import Platform
from .runner import RunningFirmware

T = TypeVar("T")


def confined(platform: Platform, work: Callable[[], T]) -> T:
    """Only a Pi's program can reach the computer's files. `work` must enter and leave the bench."""

    def interrupt() -> None:
        if isinstance(platform.program, RunningFirmware):
            platform.program.interrupt()

    return landlock.confined(work, interrupt) if platform.runtime.name == "blinka" else work()
