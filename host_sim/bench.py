"""A circuit with an MCU: inside the `with` block, the platform's modules and time are simulated."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from types import TracebackType
from typing import Any, Self

from .board import Board, board_from_dict, load_board
from .board.parse import EVENT_TIME
from .circuit import Circuit, checked
from .clock import to_ns
from .errors import BoardError
from .mcu import PLATFORMS
from .platforms import create_platform
from .schema import unknown


class Bench(Circuit):
    """`every_cycle` turns steady-state skipping off. `uptime` is how many seconds the MCU's own
    tick counters have already run, for trying a program across a wrap or after many days.
    """

    def __init__(self, board: Board, *, every_cycle: bool = False, uptime: float = 0.0) -> None:
        super().__init__(board, every_cycle=every_cycle)
        self.platform = create_platform(self, to_ns(checked("uptime", uptime, EVENT_TIME)))

    @classmethod
    def load(
        cls, board: str | PathLike[str], *, platform: str | None = None, **options: Any
    ) -> Self:
        """From a board file, its folder or a bundled name; on its own platform or another."""
        loaded = load_board(board)
        if platform is not None:
            if platform not in PLATFORMS:
                raise BoardError(unknown("platform", platform, PLATFORMS))
            loaded = replace(loaded, platform=platform)
        return cls(loaded, **options)

    @classmethod
    def build(
        cls,
        platform: str,
        chips: Mapping[str, Mapping[str, Any]],
        *,
        inputs: Mapping[str, Mapping[str, Any]] | None = None,
        events: list[Mapping[str, Any]] | None = None,
        **options: Any,
    ) -> Self:
        """From the tables of a board file, given as dictionaries."""
        tables = {"chips": chips, "inputs": inputs or {}, "events": events or []}
        return cls(board_from_dict({"platform": platform, **tables}), **options)

    def __enter__(self) -> Self:
        self.platform.install()
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.platform.uninstall()

    def run(self, seconds: float | str) -> None:
        """Let time pass. Timers and pin interrupts run meanwhile."""
        end = self.clock.now + to_ns(checked("seconds", seconds, EVENT_TIME))
        with self.measuring(end):
            self.platform.sleep(end - self.clock.now)
