"""Every bundled firmware on its real runtime, judged by the chip models."""

from dataclasses import replace
from unittest.mock import patch

import pytest

from host_sim import Bench
from host_sim.board import bundled_boards, load_board
from host_sim.mcu.core import Core
from host_sim.program import load_program
from host_sim.wires.clock import to_ns

from .blinka import Kernel, run_blinka
from .micropython import FORMS, lay_out, run_micropython

BOARDS = {name: load_board(name) for name in bundled_boards()}


def named(runtime):
    return [name for name, board in BOARDS.items() if board.target.runtime == runtime]


def until_the_end(bench):
    bench.clock.call_at(to_ns(bench.board.seconds), bench.clock.halt)


def on_micropython(board, folder, form="py"):
    program = load_program(board)
    lay_out(folder, [program.entry, *program.modules], form)
    with Bench(board) as bench:
        until_the_end(bench)
        done = run_micropython(folder, idle=lambda: bench.run(board.seconds))
    bench.clock.resume()
    return bench, done


def on_the_simulator(board, capsys):
    # On the real runtimes only the platform's calls take simulated time, so here too.
    with Bench(board) as bench, patch.object(Core, "spend", lambda core, ns: True):
        assert bench.run_firmware() is None
    return bench, capsys.readouterr().out


def story(bench):
    """All that the chips made of their pins, and when."""
    assert not bench.violations
    assert {chip.state for chip in bench.chips.values()} == {"on"}
    return [(entry.text, entry.time) for entry in bench.timeline if entry.chip in bench.chips]


def about(story, within):
    return [(text, pytest.approx(time, abs=within)) for text, time in story]


def milestones(bench):
    """Where automatic brightness settles, inside its hysteresis, hangs on when it samples."""
    return [(text, time) for text, time in story(bench) if "flash" in text or "dark" in text]


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", named("micropython"))
def test_on_micropython_as_on_the_simulator(tmp_path, capsys, name, form):
    real, done = on_micropython(BOARDS[name], tmp_path, form)
    simulated, printed = on_the_simulator(BOARDS[name], capsys)
    assert (done.status, done.output) == (None, printed)
    program = load_program(BOARDS[name])
    told = story if "ambient.py" not in {m.origin.name for m in program.modules} else milestones
    # MicroPython's asyncio is not the simulator's, so tasks wake a little apart.
    within = 0.02 if "asyncio" in program.others else 0.001
    assert told(real) == about(told(simulated), within) != []


@pytest.mark.parametrize("name", named("blinka"))
def test_on_blinka_as_on_the_simulator(capsys, name):
    real = Bench(BOARDS[name])
    until_the_end(real)
    quiet = {"PYTHONUNBUFFERED": "1", "PYTHONWARNINGS": "ignore:I2C frequency"}
    done = run_blinka(Kernel(real), real.board.firmware, environment=quiet)
    real.clock.resume()
    simulated, printed = on_the_simulator(real.board, capsys)
    assert (done.status, done.output) == (None, printed)
    # Each start-up glitches the pins in its own way, and this kernel takes 10 ms to start.
    assert story(real)[-3:] == about(story(simulated)[-3:], 0.03)


@pytest.fixture
def run(tmp_path):
    def run(source):
        (tmp_path / "firmware.py").write_text(source)
        board = replace(BOARDS["pico-ncp5608"], firmware=tmp_path / "firmware.py", seconds=0.1)
        return on_micropython(board, tmp_path / "board")

    return run


def test_what_only_cpython_accepts_fails(run):
    _, done = run("import sys\nprint(sys.implementation.name)\nint | None")
    assert done.status == 1
    assert done.output.startswith("micropython\n") and "TypeError" in done.output


def test_a_broken_rule_is_seen(run):
    bench, _ = run(
        "from machine import I2C, Pin\n"
        "I2C(0, sda=Pin(4), scl=Pin(5), freq=1_000_000).writeto(0x39, b'\\x01\\x05')"
    )
    assert [violation.rule for violation in bench.violations] == ["i2c-speed"]


def test_a_timer_calls_back_after_the_script_has_ended(run):
    _, done = run(
        "import machine, time\n"
        "machine.Timer(period=30, callback=lambda timer: print(time.ticks_ms()))"
    )
    assert done.output.split() == ["30", "60", "90"]
