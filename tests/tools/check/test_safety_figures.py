"""The figures that keep a person or a part safe, each against a hand calculation."""

import math

import pytest
from pytest import approx

from host_sim import Bench
from ledboost_tools.check import check
from ledboost_tools.check.trial import chip_findings
from ledboost_tools.design import design
from ledboost_tools.part_kit.sizing.fuses import Fuse, choose_fuse
from ledboost_tools.part_kit.sizing.ratings import to_buy


@pytest.mark.parametrize(("trip", "warned"), [(59.9, False), (60.1, True)])
def test_the_risk_of_shock_starts_at_60_volts(board, trip, warned):
    ovp = {"top": 1e6, "bottom": 1.2e6 / (trip - 1.2)}
    notes = check(board("NCS29001", ovp=ovp, leds={"series": 16}), samples=10).notes["u"]
    assert any("electric shock" in note for note in notes) == warned


def test_the_output_has_two_seconds_to_fall_to_60_volts(found_nominal):
    (finding,) = found_nominal("NCS29001", "discharge")
    # 4.7 uF through the 1.013 Mohm divider, from the trip at 93.5 V.
    assert finding.value == approx(4.7e-6 * 1.013e6 * math.log(93.51 / 60), rel=1e-3)
    assert (finding.bound, finding.limit) == ("max", 2)


@pytest.mark.parametrize(
    ("load", "shorted", "slow", "expected"),
    [
        (0.333, 0, False, Fuse(0.5, False)),  # 1.5 times the load
        (0.334, 0, False, Fuse(0.75, False)),
        (0.1, 1.24, False, Fuse(0.375, True)),  # a short of 2.5 times the rating
        (0.1, 1.25, False, Fuse(0.5, True)),
        (0.624, 100, True, Fuse(1, True)),  # 1.6 times the load
        (0.626, 100, True, Fuse(1.25, True)),
        (0.001, 0.2, True, Fuse(0.1, False)),
    ],
)
def test_a_fuse_carries_its_load_and_opens_on_a_short(load, shorted, slow, expected):
    assert choose_fuse(load, shorted, slow=slow) == expected


def test_an_ncs29001s_fuse_is_rated_for_the_inductors_rms_current():
    result = design("NCS29001", supply=24, leds=24, vf=3.2, current=0.1, full_on=True)
    # A triangle of 0.89 A that lasts 0.73 of the cycle has 0.44 A RMS, and 1.6 times that is 0.7 A.
    assert 'fuse = "800 mA"' in result.board_file


@pytest.mark.parametrize("part", ["NCP5008", "NCS29001"])
def test_an_leds_rating_counts_once_for_each_string(found_nominal, part):
    leds = {"parallel": 3, "i_max": "40 mA"}
    ratings = [f for f in found_nominal(part, "led-current", leds=leds) if f.kind == "rating"]
    assert [(f.limit, f.holds) for f in ratings] == [(approx(0.12), True)]


@pytest.mark.parametrize(("v_max", "broken"), [(3.602, True), (3.7, False)])
def test_the_ncp5608s_capacitor_meets_the_crest_of_the_ripple(board, v_max, broken):
    # 400 mA from 4.7 uF for half of a 1.3 MHz cycle is 33 mV from peak to peak, about 3.6 V.
    with Bench(board("NCP5608", capacitor={"v_max": v_max})) as bench:
        from machine import I2C, Pin

        I2C(0, sda=Pin(4), scl=Pin(5), freq=100_000).writeto(0x39, b"\x02\x7f")
        bench.run(0.01)
        assert [v.rule for v in bench.violations] == ["capacitor-voltage"] * broken


@pytest.mark.parametrize(
    ("key", "inside", "outside", "bought"),
    [
        ("diode.v_max", 16, 16.1, 20),  # 1.25 times the stress
        ("capacitor.v_max", 20, 20.1, 25),
        ("clamp.p_max", 0.25, 0.251, 0.5),  # twice the power
        ("leds.i_max", 0.0285, 0.0286, 0.03),  # 1.05 times the worst current
    ],
)
def test_the_rating_to_buy_has_its_margin(key, inside, outside, bought):
    assert to_buy(key, inside) == approx(bought) != to_buy(key, outside)


@pytest.mark.parametrize(
    ("part", "about", "keys", "limit"),
    [
        ("NCP5008", "worst string above its share", {"leds": {"parallel": 2, "series": 3}}, 0.15),
        ("NCP5008", "reverse voltage on the first LED", {"semi_pulsed": True}, 5),
        ("NCP5008", "share of full current at level 1", {"leds": {"series": 3}}, 0.05),
        ("NCP5008", "chip's supply at plugging in", {"vbat": 4.36}, 7),
        ("NCP5008", "chip's supply at plugging in", {"vbat": 4.35}, None),
        # Unrated, the string that is left may take 1.4 times the 20 mA of leds.at.
        ("NCP5008", "left with one string open", {"leds": {"parallel": 2, "series": 3}}, 0.028),
    ],
)
def test_our_own_limits(board, part, about, keys, limit):
    findings, _ = chip_findings(board(part, **keys), "u", tolerances=True)
    assert next((each.limit for each in findings if about in each.about), None) == approx(limit)


@pytest.mark.parametrize(
    ("part", "rule", "keys", "limits"),
    [
        ("NCP5008", "resistor-tolerance", {}, {0.01}),
        ("NCP5008", "audible-switching", {}, {20e3}),
        ("NCP5008", "logic-level", {"pins": {"cs": "gnd", "local": 4}, "vbat": 5}, {3, 5, 8}),
        ("NCP5608", "junction-temperature", {}, {125, 150}),
        ("NCS29001", "frequency", {}, {20e3, 140e3, 100e3, 500e3}),
        ("NCS29001", "gate-drive", {}, {7.5}),
    ],
)
def test_the_limits_of_a_rule(found_nominal, part, rule, keys, limits):
    assert {finding.limit for finding in found_nominal(part, rule, **keys)} == limits
