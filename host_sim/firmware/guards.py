"""What compiled firmware calls at the head of its functions, loops and exception handlers."""

import sys
from collections.abc import Container
from pathlib import Path

from .. import rules
from ..mcu.core import FOR_EVER, Core
from ..values.errors import NotSimulated
from ..wires.clock import Halted
from .compiler.timing import CAUGHT, SPEND, SPIN
from .errors import own_frames

_LOOK_AGAIN_NS = 1_000_000
_MOST_HIDDEN = 20


class Guards:
    def __init__(self, core: Core, files: Container[str]) -> None:
        self._core, self._files = core, files
        self._on_board = core.circuit.board.target.runtime != "blinka"
        self._spun_at = -1
        self._hidden: dict[str, tuple[NotSimulated, str, int]] = {}
        self.over = False  # the board has been reset since this program started

    def builtins(self) -> dict[str, object]:
        return {SPEND: self._core.spend, SPIN: self._spin, CAUGHT: self._caught}

    def tell_what_was_hidden(self, fatal: BaseException | None = None) -> None:
        """Warn of what the program caught, but not of the `fatal` error that it ended with."""
        for error, place, time in self._hidden.values():
            if error is not fatal:
                self._core.circuit.log.warning(
                    "firmware",
                    rules.NOT_SIMULATED,
                    f"The program caught an error{place} that a board would not raise, so it may "
                    f"do otherwise there: {error}",
                    time,
                )
        self._hidden.clear()

    def _spin(self, ns: int, looks_inside: bool) -> None:
        """One turn of a loop that waits for a variable to change.

        If its test took no time, it was no platform call, and the turns until something else has
        run can be skipped. An attribute may still be the platform's, so that is looked at again.
        """
        core = self._core
        if core.clock.now == self._spun_at:
            core.idle(_LOOK_AGAIN_NS if looks_inside else FOR_EVER)
            self._spun_at = -1
        else:
            before = core.activity
            core.spend(ns)
            self._spun_at = core.clock.now if core.activity == before else -1

    def _caught(self) -> None:
        error = sys.exception()
        if isinstance(error, GeneratorExit) and (self.over or self._core.clock.halted):
            raise error
        if self._core.clock.halted:
            raise Halted
        if isinstance(error, NotSimulated):
            if str(error) not in self._hidden and len(self._hidden) < _MOST_HIDDEN:
                frames = own_frames(error, self._files)[-1:]
                places = (f" at {Path(f.filename).name}, line {f.lineno}," for f in frames)
                self._hidden[str(error)] = error, "".join(places), self._core.clock.now
        elif self._on_board and isinstance(error, OSError) and error.errno is None and error.args:
            error.errno = error.args[0]
