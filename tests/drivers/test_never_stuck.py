"""Ordinary programs in which a light could be left on."""

import signal
import subprocess
import sys

import pytest

from host_sim import Bench
from tests.host_sim.emulator import images
from tests.portable.rig import chips

BUS = {"sda": 4, "scl": 5}
DISPLAY = {"oled": {"kind": "i2c", "address": 0x3C, "pins": BUS}}
BUSY = """
import time
from machine import I2C, Pin, Timer
from ledboost.effects import Animator
from ledboost.ncp5608 import NCP5608
from ledboost.ncs29001 import NCS29001
from ledboost.pulse import FlashPulse
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
tick = Timer(freq=1000, callback=lambda _: None)
def frame():
    i2c.writevto(0x3C, (b"@", bytes(1024)))
"""


def bench_for(platform, kind, **options):
    return Bench.build(platform, chips(kind, platform), devices=DISPLAY, **options)


def run(bench, folder, source, seconds=1):
    (folder / "main.py").write_text(source)
    return bench.run_firmware(folder / "main.py", seconds)


@pytest.mark.parametrize(
    ("real", "pause"),
    [
        (False, 0),
        pytest.param(True, 1, marks=pytest.mark.slow),
        pytest.param(True, 0, marks=pytest.mark.slow),
    ],
)
def test_a_flash_ends_though_the_queue_of_callbacks_overflows(tmp_path, real, pause):
    source = BUSY + "FlashPulse(NCP5608(i2c).flash).trigger(0.1)\n"
    source += "for _ in range(6):\n frame()\n" + " time.sleep_ms(1)\n" * pause
    with bench_for("pico", "flash", image=images.image("pico") if real else None) as bench:
        lit = []
        bench["chip"].watch(lambda start, end, sums: sums.led_charge and lit.append(end - start))
        assert run(bench, tmp_path, source + "tick.deinit()\ntime.sleep(5)", 2) is None
        assert bench["chip"].state == "off"
        assert 0.1 <= sum(lit) / 1e9 < 0.1 + 2 * 0.025  # a frame takes 23 ms


def test_a_frame_neither_stretches_a_precharge_nor_keeps_it(tmp_path):
    source = BUSY + (
        "tv = NCS29001(Pin(17), Pin(18), precharge=0.0093)\nfx = Animator(tv)\ntime.sleep(0.1)\n"
        "fx.fade_to(0.1, 0.2)\nwhile not tv.is_on: fx.update()\nprint(end='')\nframe()\n"
    )
    with bench_for("pico", "ncs29001") as bench:
        changes = []
        bench.pin(18).watch(lambda pwm: changes.append((bench.time, getattr(pwm, "duty", pwm))))
        assert run(bench, tmp_path, source) is None
    (start, burst), (end, after) = [change for change in changes if change[1]][:2]
    assert burst * (end - start) <= 0.0093 + 0.0001 and after == pytest.approx(0.03, abs=0.001)


def test_a_flash_that_a_handler_holds_up_is_told_of(tmp_path, capsys):
    source = BUSY + (
        "tick.deinit()\nflash = FlashPulse(NCP5608(i2c).flash)\n"
        "def shutter(_):\n flash.trigger(0.1)\n time.sleep(0.5)\n"
        "Timer(mode=Timer.ONE_SHOT, period=10, callback=shutter)\ntime.sleep(1)"
    )
    with bench_for("pico", "flash") as bench:
        assert run(bench, tmp_path, source) is None
        assert bench["chip"].state == "off"
    assert "In a handler, use flash.fire()" in capsys.readouterr().out


CIRCUITPYTHON = """
import board, busio, time
from ledboost.bus import clear_bus
from ledboost.ncp5608 import NCP5608
from ledboost.pulse import FlashPulse
from ledboost.signals import end_dark
"""
CHIP = "chip = NCP5608(busio.I2C(board.GP5, board.GP4))\n"


@pytest.mark.parametrize("real", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "lights", ["FlashPulse(chip.flash).trigger(0.1)", "end_dark(chip)\nchip.backlight.on()"]
)
def test_circuitpython_ends_dark_after_an_exception(tmp_path, lights, real):
    image = images.image("pico-circuitpython") if real else None
    with bench_for("pico-circuitpython", "flash", image=image) as bench:
        error = run(bench, tmp_path, f"{CIRCUITPYTHON}{CHIP}{lights}\nraise KeyError(1)", 5)
        assert "KeyError" in error.message
        assert bench["chip"].logic.took_effect and bench["chip"].state == "off"


@pytest.mark.parametrize("clears", [False, True])
@pytest.mark.parametrize("acknowledge", [1, 2, 3])
def test_a_bus_that_a_reset_left_held_is_named_and_can_be_cleared(tmp_path, clears, acknowledge):
    start = CIRCUITPYTHON + "assert clear_bus(board.GP5, board.GP4)\n" * clears + CHIP
    with bench_for("pico-circuitpython", "flash") as bench:
        assert run(bench, tmp_path, start + "chip.flash.level = 9") is None
        falls = []

        def reset_in_the_acknowledge(scl):
            falls.append(scl == 0)
            if sum(falls) == 1 + 9 * acknowledge - 1 and not scl:
                bench.at(bench.time + 1e-6, bench.reset)

        def watch(name, done):
            if name == "I2C.try_lock":
                bench.platform.intercept = None
                bench.pin(5).watch(reset_in_the_acknowledge)

        bench.platform.intercept = watch
        error = run(bench, tmp_path, start, 3)
        stuck = [warning.message for warning in bench.warnings if warning.rule == "bus-stuck"]
        if clears:
            assert (error, stuck, bench["chip"].state) == (None, [], "off")
        else:
            assert "No pull up" in error.message and "clear_bus" in stuck[0]


FROM_A_DAEMON_THREAD = """
import os, signal, sys, threading, time
from ledboost.ncp5608 import NCP5608
from ledboost.pulse import FlashPulse
class Bus:
    def writeto(self, address, message):
        if message[0] == 2:
            os.write(1, b"%d " % message[1])
flash = FlashPulse(NCP5608(Bus()).flash)
thread = threading.Thread(target=flash.trigger, args=(0.05,), daemon=True)
thread.start()
thread.join()
if sys.argv[1] == "term":
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(5)
"""


@pytest.mark.parametrize(("ending", "status"), [("exit", 0), ("term", -signal.SIGTERM)])
def test_a_flash_from_a_daemon_thread_ends_with_the_program(ending, status):
    command = [sys.executable, "-c", FROM_A_DAEMON_THREAD, ending]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stdout.split(), done.returncode) == (["0", "127", "0"], status)


def test_an_esp32s_watcher_has_a_stack_of_its_own_size_and_the_usual_one_is_put_back(tmp_path):
    source = (
        "import _thread\nfrom machine import I2C, Pin\nfrom ledboost.ncp5608 import NCP5608\n"
        "from ledboost.pulse import FlashPulse\nsizes, real = [], _thread.stack_size\n"
        "_thread.stack_size = lambda size: sizes.append(size) or real(size)\n"
        "FlashPulse(NCP5608(I2C(0, sda=Pin(21), scl=Pin(22))).flash).trigger(0.1)\n"
        "assert sizes[0] >= 2 * 4400 and sizes[1:] == [0], sizes"
    )
    with Bench.build("esp32", chips("flash", "esp32")) as bench:
        assert run(bench, tmp_path, source) is None
        assert bench["chip"].state == "off"
