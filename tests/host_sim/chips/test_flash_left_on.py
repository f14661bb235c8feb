"""A flash that stays on is warned of, whoever's code did it."""

import pytest

from host_sim import Bench
from tests.host_sim.emulator.images import image

KEYS = {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}
PROGRAM = """
from machine import I2C, Pin
import time
bus = I2C(0, sda=Pin(4), scl=Pin(5))
bus.writeto(0x39, bytes([2, {level}]))
time.sleep({seconds})
bus.writeto(0x39, bytes([2, 0]))
"""


def warned(folder, level, seconds, uf2=None, **keys):
    (folder / "main.py").write_text(PROGRAM.format(level=level, seconds=seconds))
    with Bench.build("pico", {"u": KEYS | keys}, image=uf2) as bench:
        assert bench.run_firmware(folder / "main.py", 4) is None
        return [warning.rule for warning in bench.warnings] == ["flash-left-on"]


@pytest.mark.parametrize(
    ("level", "seconds", "keys", "expected"),
    [
        (127, 2.1, {}, True),
        (127, 1.9, {}, False),
        (64, 3, {}, True),
        (63, 3, {}, False),  # a torch
        (127, 3, {"r_flash": "48k"}, True),  # a smaller flash
        (127, 3, {"current_scale": 0.25}, True),
        (127, 3, {"r_flash": "120k"}, False),  # four LEDs of 20 mA are a lamp
        (127, 3, {"model": {"thermal_tau": 0.2, "theta_ja": 400}}, True),  # through shutdowns
        (127, 3, {"flash_leds": {"i_max": 0.1}}, False),
        (127, 0.2, {"flash_time": 0.2}, False),
        (127, 0.23, {"flash_time": 0.2, "flash_leds": {"i_max": 0.1}}, True),
        (20, 3, {"flash_time": 0.2}, False),
    ],
)
def test_what_counts_as_a_flash_left_on(tmp_path, level, seconds, keys, expected):
    assert warned(tmp_path, level, seconds, **keys) == expected


@pytest.mark.slow
def test_on_a_real_image(tmp_path):
    assert warned(tmp_path, 127, 3, image("pico"))
