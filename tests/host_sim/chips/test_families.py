"""What every family of chips has in common."""

import subprocess
import sys

import pytest

from host_sim.chips import parts


def test_reading_a_board_file_loads_neither_numpy_nor_the_solver():
    program = """
import sys
from host_sim.board import load_board
for name in ("pico-ncp5008", "pico-ncp5608", "pico-ncs29001"):
    for spec in load_board(name).chips.values():
        spec.logic_inputs(), spec.ratings()
print(*(name for name in sys.modules if name.startswith(("numpy", "host_sim.solver"))))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == ([], "")


@pytest.mark.parametrize("part", ["NCP5008", "NCS29001"])
def test_strings_side_by_side_are_rated_for_the_sum_of_their_currents(part):
    spec = parts()[part]().updated({"leds": {"parallel": 3, "i_max": "30 mA"}})
    assert [(rating.rule, rating.limit) for rating in spec.ratings()] == [
        ("led-current", pytest.approx(0.09))
    ]


def test_first_leds_side_by_side_are_rated_for_the_sum_of_their_pulses():
    keys = {"semi_pulsed": True, "leds": {"parallel": 2, "i_pulse": "100 mA"}}
    (rating,) = parts()["NCP5008"]().updated(keys).ratings()
    assert (rating.rule, rating.limit) == ("led-pulse-current", pytest.approx(0.2))
