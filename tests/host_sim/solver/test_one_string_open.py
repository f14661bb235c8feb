"""The fault "one-string-open", against hand calculations."""

import pytest
from pytest import approx

from host_sim.steady import steady_state

from .rig import FULL, LIT, Rig, ideal, ncs29001

FAULT = "one-string-open"


def panel(strings, **leds):
    """120 mA in each string of 20 LEDs."""
    leds |= {"series": 20, "parallel": strings, "vf": 3.1, "at": 0.12, "ballast": 12}
    return ncs29001(leds=leds, r_fbn=0.8 / (0.12 * strings), r_cs=0.04, inductor=15e-6, c_out=22e-6)


def opened(spec, drive):
    rig = Rig(spec, drive)
    rig.run(0.3)
    assert rig.rules == []
    rig.stage.set_fault(FAULT)
    rig.run(0.2)
    return rig


def test_the_ncs29001_drives_the_whole_current_through_the_string_that_is_left():
    found = steady_state(panel(2), LIT, FAULT)
    assert found["led_current"] == approx(0.24, rel=0.005)
    # 20 LEDs of 3.1 V + 2 ohm x 120 mA, the ballast, the dimming MOSFET and FBN.
    assert found["v_out"] == approx(20 * 3.34 + 0.24 * 12.1 + 0.8, rel=0.002)


def test_the_ncp5008_drives_the_same_power_through_it():
    spec = ideal(leds={"series": 2, "parallel": 2})
    whole, broken = steady_state(spec, FULL), steady_state(spec, FULL, FAULT)
    amps = broken["led_current"]
    assert broken["v_out"] == approx(2 * (3.25 + 15 * amps), rel=0.002)
    assert broken["led_power"] == approx(whole["led_power"], rel=0.01)


@pytest.mark.parametrize(
    ("strings", "ratings", "broken"),
    [
        (2, {"i_max": 0.2}, ["led-current"]),
        (2, {"i_max": 0.26}, []),
        (3, {"i_max": 0.17}, ["led-current"]),  # 180 mA in each
        (3, {"i_max": 0.195}, []),
        (3, {}, ["led-current"]),  # half as much again is too much for an unknown LED
        (4, {}, []),
        (2, {"i_max": 0.3, "ballast_p_max": 0.67}, ["ballast-power"]),  # 0.24^2 x 12 = 0.69 W
        (2, {"i_max": 0.3, "ballast_p_max": 0.72}, []),
        (3, {"i_max": 0.3, "ballast_p_max": 0.37}, ["ballast-power"]),  # 0.18^2 x 12 = 0.39 W
        (3, {"i_max": 0.3, "ballast_p_max": 0.41}, []),
    ],
)
def test_the_strings_that_are_left_are_checked_against_their_ratings(strings, ratings, broken):
    assert opened(panel(strings, **ratings), LIT).rules == broken


def test_an_ncp5008s_unrated_leds_are_taken_to_be_meant_for_their_at():
    (violation,) = opened(ideal(leds={"series": 2, "parallel": 2}), FULL).log.violations
    assert violation.rule == "led-current"
    assert "28 mA (assumed" in violation.message


def test_the_only_string_is_an_open_led_and_a_repair_brings_a_string_back():
    assert opened(ncs29001(), LIT).rules == ["over-voltage"]
    rig = opened(panel(2), LIT)
    rig.stage.set_fault("none")
    rig.run(0.1)
    assert rig.read(0.01)["v_out"] == approx(20 * 3.1 + 0.12 * 12 + 0.024 + 0.8, rel=0.002)
