"""Size and allocation, on the real MicroPython."""

import subprocess

import pytest

from tests.drivers.stand_ins import MACHINE, probe
from tests.support.programs import ROOT, need
from tools.benchmarks import footprint


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    need("micropython")
    folder = tmp_path_factory.mktemp("mpy")
    footprint.compile_into(folder, [f"ledboost.{name}" for name in footprint.CHIPS])
    return folder


@pytest.mark.parametrize("module", [*footprint.CHIPS, "effects"])
def test_size(tmp_path, module):
    sizes = footprint.compile_into(tmp_path, [f"ledboost.{module}"])
    assert "ledboost/_light.py" in sizes
    if module == "effects":
        del sizes["ledboost/_light.py"]  # the driver has loaded it
    assert sum(sizes.values()) <= 7000


@pytest.mark.parametrize("chip", footprint.CHIPS)
def test_setting_a_level_allocates_nothing(folder, chip):
    assert probe(folder, chip)["allocated"] == 0


ON_AN_ESP32 = """
import micropython, sys

class machine:
    PWM = PWM
class esp32:
    platform, implementation = "esp32", sys.implementation
sys.modules.update(machine=machine, sys=esp32)

from ledboost.ncp5008_local import NCP5008Local
from ledboost.ncp5008_wide import NCP5008Wide
from ledboost.ncs29001 import NCS29001
for light in NCP5008Local(pin), NCP5008Wide(pin, pin, pin), NCS29001(pin, pin, precharge=0.001):
    levels = (1, 0, 100, light.max_level, 3, 0)
    micropython.heap_lock()
    for level in levels:
        light.level = level
    micropython.heap_unlock()
"""


def test_nor_does_a_pin_that_changes_between_pwm_and_a_plain_output():
    command = [need("micropython"), "-c", MACHINE + ON_AN_ESP32]
    done = subprocess.run(command, cwd=ROOT / "drivers", capture_output=True, text=True)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")


@pytest.mark.parametrize("chip", footprint.CHIPS)
def test_one_chip_imports_under_a_small_heap_without_the_others(folder, chip):
    modules = probe(folder, chip, heap="40K")["modules"]  # of 64-bit words; a Pico needs 12 kB
    assert [name for name in modules if "._" not in name] == ["ledboost", f"ledboost.{chip}"]
