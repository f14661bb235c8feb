"""The battery, the pull-ups and brown-outs, against hand calculations."""

import math
import time

import pytest
from pytest import approx

from host_sim import Bench, BoardError
from host_sim.chips import ncp5008, ncp5608, ncs29001
from host_sim.steady import steady_state
from ledboost.ncp5008 import NCP5008
from ledboost.ncp5608 import NCP5608
from tests.support.circuits import IDEAL

FLASH, FULL = ncp5608.Drive(flash=127), ncp5008.Drive(level=7)
LIT = ncs29001.Drive(on=True, dim=1)


def keys(**values):
    return Bench.build("pico", {"u": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}, **values}})


def panel(**values):
    return Bench.build("pico", {"u": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}, **values}})


def pump():
    from machine import I2C, Pin

    return NCP5608(I2C(0, sda=Pin(4), scl=Pin(5)))


def boost():
    from machine import Pin

    return NCP5008(Pin(2), Pin(3))


def warned(bench):
    return [warning.rule for warning in bench.warnings]


class TestSag:
    @pytest.mark.parametrize(("ohms", "ratio"), [(0.3, 4 / 3), (1.0, 1.5)])
    def test_a_flash_sags_the_battery_and_may_need_a_higher_ratio(self, ohms, ratio):
        with keys(vbat=3.6, battery={"resistance": ohms}, flash_leds={"vf": 3.2}) as bench:
            chip, light = bench["u"], pump()
            light.flash.level = 127
            bench.run(0.05)
            amps = 0.4 * ratio + 0.5e-3
            assert (chip.pump_mode, chip.flash_current) == approx((ratio, 0.4))
            assert chip.battery_voltage == approx(3.6 - ohms * amps)
            assert chip.input_power == approx(amps * chip.battery_voltage)
            light.flash.level = 0
            bench.run(0.05)
            assert chip.battery_voltage == approx(3.6, abs=1e-4)
            assert chip.battery_lowest == approx(3.6 - ohms * amps)
            assert warned(bench) == []

    def test_a_weak_battery_is_warned_of_and_a_very_weak_one_resets_the_chip(self):
        for vf, ohms, expected in ((3.3, 1.3, []), (1.8, 8, ["level-lost"])):
            with keys(vbat=3.3, battery={"resistance": ohms}, flash_leds={"vf": vf}) as bench:
                pump().flash.level = 127
                bench.run(0.05)
                assert warned(bench) == ["battery-sag", *expected]
                assert (bench["u"].state == "off") == bool(expected)

    def test_a_boost_runs_as_it_would_from_the_sagged_voltage(self):
        spec = ncp5008.Spec().updated({"battery": {"resistance": 4, "load": 0.02}})
        found = steady_state(spec, FULL)
        volts = 3.6 - 4 * (found["supply_current"] + 0.02)
        assert found["battery_voltage"] == approx(volts, rel=1e-4)
        assert found["led_current"] == approx(
            steady_state(ncp5008.Spec(vbat=volts), FULL)["led_current"], rel=1e-3
        )

    def test_a_regulated_boost_takes_its_power_at_the_higher_root(self):
        spec = ncs29001.Spec().updated({"battery": {"resistance": 8}})
        found = steady_state(spec, LIT)
        watts = found["supply_current"] * found["battery_voltage"]
        assert found["led_current"] == approx(0.1, rel=0.005)
        assert found["battery_voltage"] == approx(12 + math.sqrt(144 - 8 * watts), rel=1e-3)

    @pytest.mark.parametrize("ohms", [0.3, 30])
    def test_it_limits_the_current_into_a_short(self, ohms):
        spec = ncp5008.Spec().updated({"battery": {"resistance": ohms}})
        found = steady_state(spec, ncp5008.Drive(), "output-short")
        assert found["supply_current"] == approx(3.3 / (ohms + 1.8 + 0.71 + 0.4 + 0.01), rel=2e-3)

    @pytest.mark.parametrize(("fuse", "blows"), [(0.5, True), (0.6, False)])
    def test_a_short_of_1_13_a_blows_a_fuse_of_less_than_half_that(self, fuse, blows):
        with panel(fuse=fuse) as bench:
            bench["u"].fault("output-short")
            bench.run(0.1)
            assert [v.rule for v in bench.violations] == ["peak-current", "fuse"][: 1 + blows]
            assert (bench["u"].supply_current < 1e-3) == blows


class TestLife:
    def test_it_is_the_capacity_over_the_mean_current_of_the_whole_run(self):
        with keys(vbat=4.2, battery={"capacity": "1200 mAh", "load": "2 mA"}) as bench:
            light = pump()
            light.flash.level = 127
            bench.run(0.1)
            light.flash.level = 0
            bench.run(9.9)
            amps = 0.01 * (0.4 + 0.8e-3) + 5e-6 + 2e-3
            assert bench["u"].battery_life == approx(1.2 * 3600 / amps, rel=0.005)

    def test_a_run_that_outlasts_the_battery_is_warned_of(self):
        with keys(vbat=4.2, battery={"capacity": "0.12 Ah"}) as bench:
            pump().backlight.level = 31
            bench.run(3500)
            assert warned(bench) == []
            bench.run(200)
            assert warned(bench) == ["battery-empty"]

    def test_there_is_no_such_reading_without_a_capacity(self):
        assert "battery_life" not in keys()["u"].readings()

    @pytest.mark.parametrize("capacity", [220, 1.2, "220"])
    def test_a_capacity_needs_its_unit(self, capacity):
        with pytest.raises(BoardError, match=r"battery\.capacity: give its unit"):
            keys(battery={"capacity": capacity})

    @pytest.mark.parametrize(("source", "amps"), [("separate", 0), ("regulator", 12e-6)])
    def test_vin_counts_if_it_is_made_from_the_same_supply(self, source, amps):
        found = steady_state(ncs29001.Spec(vin_source=source), ncs29001.Drive())
        assert found["supply_current"] == approx(23.4 / 1.013e6 + amps, rel=1e-3)
        assert found["input_power"] == approx(24 * found["supply_current"] + 12 * (12e-6 - amps))


class TestPullUps:
    @pytest.mark.parametrize(
        ("values", "amps"),
        [
            ({"vbat": 4.2, "pull_up": {"cs": "10k"}}, 0.9 / 10e3 + 0.9 / 50e3),
            ({"vbat": 4.2, "pull_up": {"cs": "10k", "clock": "100k"}}, 108e-6 + 9e-6),
            ({"vbat": 3.6}, 0.3 / 50e3),
            ({"vbat": 3.0, "pull_up": {"cs": "10k"}}, 0),
            ({"vbat": 5, "pull_up": {"cs": "10k"}, "level_shifter": True}, 0),
        ],
    )
    def test_standby_is_the_whole_boards(self, values, amps):
        with panel(**values) as bench:
            boost().level = 0
            bench.run(1)
            chip = bench["u"]
            assert chip.supply_current == approx(3e-6 + amps, rel=1e-3)
            assert chip.spec.standby_current == approx(3e-6 + amps)
            assert chip.losses.get("pull_ups", 0) == approx(amps * values["vbat"], rel=1e-3)

    def test_pwm_on_cs_takes_the_resistors_current_for_the_time_that_it_is_low(self):
        with panel(pins={"cs": 2, "local": "gnd"}, pull_up={"cs": "10k"}) as bench:
            from machine import PWM, Pin

            PWM(Pin(2), freq=200, duty_u16=49152)
            bench.run(1)
            amps = 0.25 * 3.6 / 10e3 + 0.75 * (0.3 / 10e3 + 0.3 / 50e3)
            assert bench["u"].losses["pull_ups"] == approx(3.6 * amps, rel=0.02)


class TestBrownOut:
    def dip(self, bench, volts):
        bench["u"].set(vbat=volts)
        time.sleep(0.01)
        assert warned(bench) == []  # nothing could be sent yet
        bench["u"].set(vbat=3.6)
        time.sleep(0.01)

    @pytest.mark.parametrize(
        ("board", "make", "volts"),
        [(lambda: panel(**IDEAL), boost, 2.2), (keys, lambda: pump().backlight, 1.9)],
    )
    def test_a_lost_level_is_warned_of_until_it_is_sent_again(self, board, make, volts):
        with board() as bench:
            light = make()
            light.level = 5
            self.dip(bench, volts + 0.2)
            assert warned(bench) == []
            self.dip(bench, volts)
            (warning,) = bench.warnings
            assert (warning.rule, bench["u"].state) == ("level-lost", "off")
            assert "light.level = light.level" in warning.message
            light.level = light.level
            assert (warned(bench), bench["u"].state) == ([], "on")

    def test_a_dark_light_loses_nothing_and_the_other_bank_mends_nothing(self):
        with keys() as bench:
            light = pump()
            self.dip(bench, 1.9)
            assert warned(bench) == []
            light.backlight.level = 5
            self.dip(bench, 1.9)
            light.flash.level = 0
            assert warned(bench) == ["level-lost"]
