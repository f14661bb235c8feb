"""Flicker's depth, frequency and class."""

import math
import time

import pytest
from pytest import approx

from host_sim import Bench
from host_sim.power.flicker import Flicker
from ledboost.ncp5608 import NCP5608

LOCAL = {"part": "NCP5008", "pins": {"cs": 2, "local": "gnd"}}
NONE, LOW, HIGH = "no observable effect", "low risk", "high risk"


@pytest.mark.parametrize(
    ("hertz", "percent", "risk"),
    [
        *((80, 0.79, NONE), (80, 0.81, LOW), (80, 1.99, LOW), (80, 2.01, HIGH)),
        *((89, 2.9, HIGH), (90, 2.9, NONE)),
        *((120, 3.98, NONE), (120, 4.01, LOW), (120, 9.5, LOW), (120, 9.7, HIGH)),
        *((1240, 100, HIGH), (1260, 100, LOW), (2990, 100, LOW), (3001, 100, NONE), (0, 0, NONE)),
    ],
)
def test_the_classes_of_ieee_1789(hertz, percent, risk):
    assert Flicker(percent, hertz).risk == risk


def flicker(chip):
    return chip.flicker_percent, chip.flicker_frequency, chip.flicker_class


@pytest.mark.parametrize(
    ("board", "expected"),
    [
        ("pico-ncp5008", (0, 0, NONE)),
        ("esp32-ncp5008-dac", (0, 0, NONE)),
        ("pico-ncp5608", (0, 0, NONE)),
        ("pico-ncs29001", (100, approx(200, rel=1e-3), HIGH)),
    ],
)
def test_which_chips_and_modes_flicker(board, expected):
    with Bench.load(board) as bench:
        assert bench.run_firmware() is None
        (chip,) = bench.chips.values()
        assert chip.led_current > 0
        assert flicker(chip) == expected


@pytest.mark.parametrize(("hertz", "farads", "risk"), [(200, 47e-6, HIGH), (1000, 47e-6, NONE)])
@pytest.mark.parametrize("by_hand", [False, True])
def test_an_ncp5008s_capacitor_empties_into_the_string_between_pulses(hertz, farads, risk, by_hand):
    leds = {"series": 4, "vf": 3.0, "resistance": 15}
    with Bench.build("pico", {"u": {**LOCAL, "c_out": farads, "leds": leds}}) as bench:
        from machine import PWM, Pin

        cs = Pin(2, Pin.OUT, value=0)
        time.sleep(0.2)
        if by_hand:
            for _ in range(2 * hertz // 10):
                cs.toggle()
                time.sleep_us(500_000 // hertz)
        else:
            PWM(cs, freq=hertz, duty_u16=32768)
            time.sleep(0.1)
        # The current falls by exp(-t / RC) in the dark half.
        percent = 100 * math.tanh(0.5 / hertz / (2 * 60 * farads))
        assert flicker(bench["u"]) == (approx(percent, rel=0.05), approx(hertz, rel=0.05), risk)


@pytest.mark.parametrize(
    ("step", "expected"), [(0.01, (approx(50), approx(50, rel=0.03), HIGH)), (0.5, (0, 0, NONE))]
)
def test_a_program_that_alternates_two_levels_flickers_unless_it_is_a_blink(step, expected):
    with Bench.build("pico", {"u": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}}) as bench:
        from machine import I2C, Pin

        light = NCP5608(I2C(0, sda=Pin(4), scl=Pin(5))).backlight
        for level in (10, 30) * 5:
            light.level = level
            time.sleep(step)
        assert flicker(bench["u"]) == expected
        time.sleep(1)
        assert flicker(bench["u"]) == (0, 0, NONE)


def test_a_converter_that_switches_slowly_enough_flickers_by_itself():
    chip = {"part": "NCP5008", "pins": {"cs": "gnd", "local": "gnd"}, "r_ref": 5e3}
    chip |= {"leds": {"series": 2}, "model": {"local_valley": 0.1}}
    with Bench.build("pico", {"u": {**chip, "inductor": 10e-3, "c_out": 0.1e-6}}) as bench:
        bench.run(1)
        assert bench["u"].flicker_frequency == approx(bench["u"].switching_frequency)
        assert bench["u"].flicker_percent > 99


def test_sim_and_the_report_give_it_a_line(ledboost, tmp_path):
    line, page = "100 % at 200 Hz: high risk by IEEE 1789", tmp_path / "report.html"
    assert line in ledboost("sim", "pico-ncs29001", "--report", page).out
    assert line in page.read_text()
    found = ledboost("sim", "pico-ncs29001", "--json").json["chips"]["tv"]
    assert (found["flicker_percent"], found["flicker_class"]) == (100, HIGH)
