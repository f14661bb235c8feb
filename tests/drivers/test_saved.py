"""SavedBrightness, in programs that are run again after a reset."""

import pytest

from host_sim import Bench
from tests.portable.rig import chips, i2c_pins
from tests.support.lights import USUAL

HEAD = """
import sys, time
from ledboost.effects import Animator, Group
from ledboost.idle import IdleDimmer
from ledboost.ncp5608 import NCP5608
from ledboost.saved import SavedBrightness
if sys.implementation.name == "micropython":
    from machine import I2C, Pin
    chip = NCP5608(I2C(0, sda=Pin({sda}), scl=Pin({scl})))
else:
    import board, busio
    chip = NCP5608(busio.I2C(board.{prefix}{scl}, board.{prefix}{sda}))
light = chip.backlight
def go(effect, seconds):
    for _ in range(seconds * 10):
        effect.update()
        time.sleep(0.1)
"""
START = "saved = SavedBrightness(light)\n"
SHOW = START + "print(round(light.brightness, 4))\n"


@pytest.fixture(params=USUAL)
def run(request, tmp_path, capsys):
    """Runs a program on one board again and again, with a reset in between."""
    platform = request.param
    prefix = {"pic": "GP", "esp": "IO", "ras": "D"}[platform[:3]]

    def run(code, seconds=9):
        (tmp_path / "main.py").write_text(HEAD.format(prefix=prefix, **i2c_pins(platform)) + code)
        bench.reset()
        assert bench.run_firmware(tmp_path / "main.py", seconds + boot) is None
        return capsys.readouterr().out.split()

    with Bench.build(platform, chips("backlight", platform)) as bench:
        run.bench, boot = bench, bench.board.target.boot_seconds
        yield run


def test_a_setting_that_has_rested_comes_back(run):
    assert run(SHOW + "light.brightness = 0.3\ngo(saved, 3)") == ["1.0"]
    assert run(SHOW + "light.brightness = 0.6\ngo(saved, 1)") == ["0.3"]
    assert run(SHOW + "light.brightness = 0.7\nsaved.stop()") == ["0.3"]
    assert run(SHOW) == ["0.7"]


def test_it_never_starts_dark(run):
    run(START + "light.brightness = 0.01\ngo(saved, 3)\nlight.off()\ngo(saved, 3)")
    assert run(SHOW) == ["0.1"]


def test_the_programs_own_default_serves_the_first_time(run):
    assert run("light.brightness = 0.4\n" + SHOW) == ["0.4"]


def test_each_light_has_its_own(run):
    both = START + "other = SavedBrightness(chip.flash) if light.off() is None else 0\n"
    run(both + "light.brightness = chip.flash.brightness = 0.2\nlight.brightness = 0.5\n"
        "go(Group(saved, other), 3)")  # fmt: skip
    assert run(SHOW + "SavedBrightness(chip.flash)\nprint(chip.flash.brightness)") == ["0.5", "0.2"]


def test_only_a_new_setting_is_written(run):
    counted = START + (
        "writes, write = [], saved._store.write\n"
        "saved._store.write = lambda number: (writes.append(number), write(number))\n"
    )
    busy = (
        "for n in range(30):\n light.brightness = 0.2 + n / 100\n"
        " saved.update()\n time.sleep(0.05)\n"
        "idle, fx = IdleDimmer(light, dim_after=1, off_after=2), Animator(light)\n"
        "fx.blink(0.1, 0.1, count=2, restore=True)\n"
        "go(Group(saved, idle, fx), 5)\nlight.on()\ngo(saved, 3)\nprint(*writes)"
    )
    assert run(counted + busy, 12) == ["4900"]


def test_a_damaged_record_reads_as_none(run):
    run(START + "light.brightness = 0.3\nsaved.stop()")
    damage = (
        "store = saved._store\n"
        "if hasattr(store, '_nvm'): store._nvm[len(store._nvm) - 3] ^= 1\n"
        "else:\n with open(store._path, 'wb') as file: file.write(b'\\x1f\\0\\x0b')\n"
    )
    run(START + damage)
    assert run(SHOW) == ["1.0"]


@pytest.mark.parametrize("run", ["pico"], indirect=True)
@pytest.mark.parametrize("call", ["open", "file.write", "file.flush", "os.rename"])
def test_a_power_cut_in_a_write_keeps_the_old_setting(run, call):
    run(START + "light.brightness = 0.3\nsaved.stop()")
    bench = run.bench

    def cut(name, done):
        if name == call and not done and bench["chip"].backlight_register & 31 == 18:
            bench.platform.intercept = None
            bench.reset()

    bench.platform.intercept = cut
    shown = run(SHOW + "light.brightness = 0.8\nsaved.stop()")
    assert shown == ["0.3", "0.3"]
