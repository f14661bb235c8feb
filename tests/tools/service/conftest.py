"""The service on a simulated board: in this process and in virtual time, or as a real command."""

import subprocess
import sys
import time
from contextlib import ExitStack, closing

import pytest

from host_sim.board import load_board
from tests.support.programs import hear_signals

CHIPS = {
    "remote": 'part = "NCP5008"\npins = { cs = 17, clock = 27 }',
    "local": 'part = "NCP5008"\npins = { cs = 18, local = "gnd" }',
    "i2c": 'part = "NCP5608"\npins = { sda = 2, scl = 3 }',
    "pwm": 'part = "NCS29001"\npins = { stby = 23, pwm = 18 }',
}
collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]


def board_file(folder, chip, more=""):
    path = folder / "board.toml"
    path.write_text(f'platform = "raspberry-pi"\n[chips.lamp]\n{CHIPS[chip]}\n{more}')
    return path


class Served:
    """Its clock moves only in `run`."""

    def __init__(self, folder, chip, more=""):
        from ledboost_tools.service.log import Log
        from ledboost_tools.service.loop import Loop
        from ledboost_tools.service.main import _simulated

        self.time, self.lamp, self._stack = 0.0, folder / "run" / "lamp", ExitStack()
        self.loop = self._stack.enter_context(closing(Loop(lambda: self.time)))
        board = load_board(board_file(folder, chip, more))
        parts = (board, folder / "run", folder / "state", self.loop, Log(self.loop.now))
        self.stop = self._stack.close
        self.light = self._stack.enter_context(_simulated(*parts)).lights["lamp"]

    def run(self, seconds):
        end = self.time + seconds
        self.loop.run_once()
        while self.time < end:
            self.time = min(end, max(self.time, self.loop.due))
            self.loop.run_once()

    def write(self, name, text, seconds=0.05):
        (self.lamp / name).write_bytes(text if isinstance(text, bytes) else f"{text}\n".encode())
        self.run(seconds)

    def __getitem__(self, name):
        return float((self.lamp / name).read_text())


@pytest.fixture
def served(tmp_path):
    with ExitStack() as stack:

        def start(chip="i2c", more=""):
            service = Served(tmp_path, chip, more)
            stack.callback(service.stop)
            service.run(1)
            return service

        yield start


def eventually(condition, seconds=30):
    """For another process. The limit only ends a test that has failed."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


class Command:
    def __init__(self, folder, chip, *options, env=None):
        self.board, self.dir = board_file(folder, chip), folder / "run"
        self.lamp, self._log = self.dir / "lamp", folder / "service.log"
        words = ["serve", self.board, "--dir", self.dir, "--simulate", *options]
        with self._log.open("w") as log:
            command = [sys.executable, "-m", "ledboost_tools", *words]
            self.process = subprocess.Popen(command, stderr=log, env=env, preexec_fn=hear_signals)
        eventually(lambda: "lamp: the simulated" in self.log or self.process.poll() is not None)

    @property
    def log(self):
        return self._log.read_text()

    def __getitem__(self, name):
        return float((self.lamp / name).read_text())

    def stop(self):
        self.process.terminate()
        return self.process.wait(30)


@pytest.fixture
def serve(tmp_path):
    with ExitStack() as stack:

        def start(*options, chip="i2c", env=None):
            command = Command(tmp_path, chip, *options, env=env)
            stack.callback(command.stop)
            return command

        yield start
