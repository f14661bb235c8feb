"""How a program on the real Blinka ends: by a real signal, or at its exit."""

import signal

import pytest

from host_sim.board import board_from_dict
from host_sim.circuit.circuit import Circuit
from tests.portable.rig import chips

from .blinka import Kernel, run_blinka

HEAD = """
import os, signal, sys, time
import board
from ledboost.ncp5008 import NCP5008
from ledboost.ncp5008_local import NCP5008Local
from ledboost.ncp5608 import NCP5608
from ledboost.ncs29001 import NCS29001
from ledboost.pulse import FlashPulse
from ledboost.signals import end_dark
signal.signal(signal.SIGHUP, signal.SIG_DFL)  # a test run in the background ignores it
"""
FIRE = "with NCP5608(board.I2C()) as chip:\n    chip.flash.fire(1.0)\n"
PULSE = "FlashPulse(NCP5608(board.I2C()).flash, longest=1).trigger(1)\ntime.sleep(2)\n"
MAKE = {
    "ncp5008": "light = NCP5008(board.D17, board.D27)",
    "local": "light = NCP5008Local(board.D18)",
    "flash": "light = NCP5608(board.I2C()).flash",
    "ncs29001": "light = NCS29001(board.D17, board.D18)",
}


class Run:
    """A program that gets `number` at 0.5 s. `states` are the chip's just before and after."""

    def __init__(self, folder, kind, source, number=None):
        tables = {"platform": "raspberry-pi", "chips": chips(kind, "raspberry-pi")}
        circuit = Circuit(board_from_dict(tables))
        kernel, chip, self.states = Kernel(circuit), circuit["chip"], []
        if number:
            kernel.signal_at(0.5, number)
        for seconds in (0.49, 0.51):
            circuit.at(seconds, lambda: self.states.append(chip.state))
        (folder / "program.py").write_text(HEAD + source)
        done = run_blinka(kernel, folder / "program.py", environment={"PYTHONUNBUFFERED": "1"})
        self.status, self.output, self.ended = done.status, done.output, circuit.time
        circuit.clock.advance(10**9)
        self.state = chip.state


@pytest.mark.parametrize(
    ("source", "number"), [(FIRE, signal.SIGTERM), (FIRE, signal.SIGHUP), (PULSE, signal.SIGTERM)]
)
def test_a_signal_ends_the_flash_and_then_the_program(tmp_path, source, number):
    run = Run(tmp_path, "flash", source, number)
    assert (run.states, run.status, run.output) == (["on", "off"], -number, "")


@pytest.mark.parametrize("source", [FIRE, PULSE])
def test_the_programs_own_handler_runs_after_the_flash_is_off(tmp_path, source):
    own = "signal.signal(signal.SIGTERM, lambda *_: (print('mine'), os._exit(7)))\n"
    run = Run(tmp_path, "flash", own + source, signal.SIGTERM)
    assert (run.states, run.status, run.output) == (["on", "off"], 7, "mine\n")


def test_the_handlers_are_as_they_were_afterwards_and_an_ignored_signal_stays_so(tmp_path):
    before = "signal.signal(signal.SIGHUP, signal.SIG_IGN)\n"
    after = "print(signal.getsignal(signal.SIGTERM).name, signal.getsignal(signal.SIGHUP).name)"
    run = Run(tmp_path, "flash", before + FIRE + after, signal.SIGHUP)
    assert (run.status, run.output, run.state) == (0, "SIG_DFL SIG_IGN\n", "off")


def test_a_signal_that_cuts_into_a_transfer_still_ends_the_flash(tmp_path):
    source = """
i2c = board.I2C()
FlashPulse(NCP5608(i2c).flash, longest=2).trigger(2)
i2c.try_lock()
try:
    time.sleep(5)
finally:
    i2c.unlock()
"""
    run = Run(tmp_path, "flash", source, signal.SIGTERM)
    assert (run.status, run.state) == (128 + signal.SIGTERM, "off")
    assert run.ended < 1  # the signal came at 0.5 s, and the lock is waited for


def test_a_program_that_ends_in_a_pulse_waits_for_it(tmp_path):
    run = Run(tmp_path, "flash", "FlashPulse(NCP5608(board.I2C()).flash).trigger(0.2)")
    assert (run.status, run.state, run.ended) == (0, "off", pytest.approx(0.215, abs=0.01))


@pytest.mark.parametrize(
    ("kind", "number"),
    [*((kind, signal.SIGTERM) for kind in MAKE), ("ncp5008", signal.SIGHUP), ("local", None)],
)
def test_end_dark(tmp_path, kind, number):
    source = f"{MAKE[kind]}\nend_dark(light)\nlight.brightness = 0.7\ntime.sleep(1)"
    run = Run(tmp_path, kind, source, number)
    assert (run.states[0], run.state, run.status) == ("on", "off", -(number or 0))


def test_end_dark_leaves_the_light_to_a_program_that_handles_the_signal(tmp_path):
    source = f"signal.signal(signal.SIGHUP, lambda *_: print('reload'))\n{MAKE['ncp5008']}\n"
    source += "end_dark(light)\nlight.on()\ntime.sleep(1)\ntime.sleep(1)"
    run = Run(tmp_path, "ncp5008", source, signal.SIGHUP)
    assert (run.states, run.output, run.state) == (["on", "on"], "reload\n", "off")


@pytest.mark.parametrize("brightness", [0.2, 0])
def test_an_exit_does_not_turn_a_dimmed_local_chip_fully_on(tmp_path, brightness):
    source = f"{MAKE['local']}\nlight.brightness = 0.2\nlight.brightness = {brightness}"
    assert Run(tmp_path, "local", source).state == "off"
