"""What `check` foretells happens on a bench."""

import math
import re

import pytest

from host_sim import Bench
from ledboost_tools.check import check
from ledboost_tools.parts.ncs29001 import loop
from tests.support.ncs29001_parts import IDEAL as IDEAL_NCS29001


def start_tv(bench):
    from machine import Pin

    from ledboost.ncs29001 import NCS29001

    NCS29001(Pin(6), Pin(8), allow_full_on=True).duty = 1.0
    bench.run(0.15)


@pytest.mark.parametrize(
    ("keys", "rule"),
    [
        ({}, None),
        ({"ovp": {"bottom": "16k"}}, "ovp-trip"),
        ({"ovp": {"bottom": "3k"}}, "scp-at-start"),
        ({"ovp": {"bottom": "3k3"}}, None),
        # Only the start-up's overshoot reaches the divider.
        ({"ovp": {"bottom": "15k"}, "c_comp": "10 nF", "c_out": "22 uF"}, "ovp-trip"),
    ],
)
def test_the_ovp_divider(board, keys, rule):
    circuit = board("NCS29001", **keys)
    assert {f.rule for f in check(circuit, samples=10, remedies=False).errors} == (
        {rule} if rule else set()
    )
    with Bench(circuit) as bench:
        start_tv(bench)
        assert bench["u"].state == ("fault" if rule else "on")


@pytest.mark.parametrize("fault", ["open-feedback", "cathode-short"])
@pytest.mark.parametrize(("bottom", "caught"), [("13k", False), ("14k3", True)])
def test_lost_feedback_is_caught_unless_check_warns(board, fault, bottom, caught):
    circuit = board("NCS29001", ovp={"bottom": bottom}, r_cs=0.18 if caught else 0.22)
    warned = "lost-feedback" in {
        f.rule for f in check(circuit, samples=10, remedies=False).warnings
    }
    with Bench(circuit) as bench:
        start_tv(bench)
        bench["u"].fault(fault)
        bench.run(0.1)
        assert (bench["u"].state == "fault", warned) == (caught, not caught)


def test_the_highest_safe_level_is_safe_and_the_next_is_not(board, found):
    keys = {"leds": {"vf": 3.9}}
    safe = found("NCP5008", "output-voltage", **keys)[0].safe_setting
    highest = int(re.fullmatch(r"level (\d), with nominal parts", safe)[1])
    for level in (highest, highest + 1):
        with Bench(board("NCP5008", **keys)) as bench:
            from machine import Pin

            from ledboost.ncp5008 import NCP5008

            NCP5008(Pin(2), Pin(3)).level = level
            bench.run(0.02)
            assert bool(bench.violations) == (level > highest)


def test_the_longest_flash(board, found):
    safe = found("NCP5608", "junction-temperature")[2].safe_setting
    with Bench(board("NCP5608")) as bench:
        from machine import I2C, Pin

        bus = I2C(0, sda=Pin(4), scl=Pin(5), freq=100_000)
        bus.writeto(0x39, b"\x01\x9f")
        bench.run(60)
        bus.writeto(0x39, b"\x02\x7f")
        bench.run(20)
        (hot,) = (v for v in bench.violations if v.rule == "junction-temperature")
    assert float(re.search(r"up to about (\S+) s", safe)[1]) == pytest.approx(
        hot.time - 60, abs=0.06
    )


@pytest.mark.parametrize(
    "keys", [{}, {"r_cs": 0.15, "r_sc": 450}, {"c_comp": "94 nF", "r_comp": 2550}]
)
def test_the_crossover_gives_the_speed_of_a_small_step(board, keys):
    """With its zero on the output pole the loop is an integrator: the error falls as exp(-wt)."""
    circuit = board("NCS29001", v_fbp=0.8, **keys, **IDEAL_NCS29001)
    constant = 1 / (2 * math.pi * loop.margins(circuit.chips["u"]).crossover)
    with Bench(circuit, every_cycle=True) as bench:
        start_tv(bench)
        chip = bench["u"]
        before = chip.led_current
        chip.set(v_fbp=0.808)
        bench.run(constant)
        covered = (chip.led_current - before) / 0.001
    # The reading is a mean over the last tenth of the time.
    assert covered == pytest.approx(1 - math.exp(-0.95), abs=0.03)
