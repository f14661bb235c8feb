"""`--simulate`: dimmers on a simulated board that keeps to real time, and its LED currents."""

import math
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from host_sim.board import Board
from host_sim.values import InputError

from ..hardware.pi.wired import Shown
from .dimmer import Dimmer
from .log import Log
from .loop import Loop, Timer

# The currents are read often after a change, and ever more seldom while nothing happens.
_SOONEST_SECONDS, _LATEST_SECONDS = 0.01, 5.0
_SETTLING_SECONDS = 2.0  # longer than the slowest start: an NCS29001's, at its dimmest


class Simulation:
    """`on_current(chip, amperes)` is called with each reading, and once more when all is dark."""

    def __init__(self, board: Board, loop: Loop, log: Log) -> None:
        self.on_current: Callable[[str, float], object] = lambda chip, amperes: None
        self._board, self._loop, self._log = board, loop, log
        self._events = sorted(event.at for event in board.events)
        self._timer = Timer(loop, self._read)
        self._power_up = self._changed_at = 0.0
        self._reported: set[tuple[str, str]] = set()

    @contextmanager
    def dimmers(self) -> Iterator[dict[str, Dimmer]]:
        command = [sys.executable, "-P", "-m", f"{__package__}.simulated_board"]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, process_group=0) as self._process:
            time, chips = self._exchange(self._board)
            self._power_up = self._loop.now() - time
            try:
                yield {name: _RemoteDimmer(self, name, *found) for name, found in chips.items()}
            finally:
                if self._process.poll() is None:
                    self.call("", "close")
                    self._power_up -= _SETTLING_SECONDS  # the output's capacitor empties
                    self._read()

    def call(self, chip: str, method: str, *args: object) -> Any:
        return self._exchange((self._loop.now() - self._power_up, chip, method, args))

    def changed(self) -> None:
        self._changed_at = self._loop.now()
        self.read_soon()

    def read_soon(self) -> None:
        self._timer.due = min(self._timer.due, self._loop.now() + _SOONEST_SECONDS)

    def _read(self) -> None:
        now = self._loop.now()
        currents, violations = self.call("", "read")
        for chip, amperes in currents.items():
            self.on_current(chip, amperes)
        for broken in violations:
            if (broken.chip, broken.rule) not in self._reported:
                self._reported.add((broken.chip, broken.rule))
                self._log(broken.chip, f"simulated violation [{broken.rule}] {broken.message}")
        while self._events and self._power_up + self._events[0] <= now:
            del self._events[0]
            self._changed_at = now
        age = now - self._changed_at
        wait = max(age / 3, _SOONEST_SECONDS) if age < _SETTLING_SECONDS else _LATEST_SECONDS
        next_event = self._power_up + self._events[0] if self._events else math.inf
        self._timer.due = min(self._loop.now() + wait, next_event)

    def _exchange(self, message: object) -> Any:
        calls, answers = self._process.stdin, self._process.stdout
        assert calls and answers
        try:
            calls.write(pickle.dumps(message))
            calls.flush()
            answer = pickle.load(answers)
        except (EOFError, BrokenPipeError):
            answer = InputError("the simulated board's process has ended")
        if isinstance(answer, InputError):
            self._process.wait()
            raise answer
        return answer


class _RemoteDimmer:
    def __init__(self, simulation: Simulation, name: str, latches: bool, shown: Shown) -> None:
        self.latches, self.shown = latches, shown
        self._simulation, self._name = simulation, name

    def fade_to(self, brightness: float, seconds: float) -> None:
        self._simulation.changed()
        self._call("fade_to", brightness, seconds)

    def update(self) -> bool:
        self._simulation.changed()
        return bool(self._call("update"))

    def resend(self) -> None:
        self._call("resend")
        self._simulation.read_soon()

    def _call(self, method: str, *args: object) -> object:
        result, self.shown = self._simulation.call(self._name, method, *args)
        if isinstance(result, OSError):
            raise result
        return result
