"""The process in which `--simulate` runs the drivers, on a bench.

A bench replaces its process's clock and signals with simulated ones, and the service needs the
real ones. So it has a process of its own, which `simulation` tells what time it is.
"""

import pickle
import signal
import sys
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import IO, Any

from host_sim import Bench
from host_sim.board import Board, McuEvent
from host_sim.values import InputError, SolverMissing

from .dimmer import Dimmer, driver_dimmers


def main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)  # it ends when the service closes the pipe
    calls, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError):
        try:
            _serve(pickle.load(calls), calls, answers)
        except (InputError, SolverMissing) as error:
            _send(answers, InputError(str(error)))


def _serve(board: Board, calls: IO[bytes], answers: IO[bytes]) -> None:
    # The service is the Pi's program, and it is the user who stops and starts it.
    events = tuple(event for event in board.events if not isinstance(event, McuEvent))
    with Bench(replace(board, events=events, path=None)) as bench, ExitStack() as drivers:
        if not all(chip.solved for chip in bench.chips.values()):
            raise SolverMissing
        dimmers = drivers.enter_context(driver_dimmers(board))
        _send(answers, (bench.time, {name: (d.latches, d.shown) for name, d in dimmers.items()}))
        while True:
            time, name, method, args = pickle.load(calls)
            if time > bench.time:
                bench.run(time - bench.time)
            if method == "close":
                drivers.close()
                _send(answers, None)
            elif method == "read":
                currents = {name: chip.led_current for name, chip in bench.chips.items()}
                _send(answers, (currents, bench.violations))
            else:
                _send(answers, _call(dimmers, name, method, args))


def _call(dimmers: Mapping[str, Dimmer], name: str, method: str, args: Any) -> object:
    try:
        result = getattr(dimmers[name], method)(*args)
    except OSError as error:
        result = error
    return result, dimmers[name].shown


def _send(answers: IO[bytes], answer: object) -> None:
    answers.write(pickle.dumps(answer))
    answers.flush()


if __name__ == "__main__":
    main()
