"""The NCP5608's averaged model. Expected values are worked by hand from the datasheet."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from host_sim import BoardError
from host_sim.chips.ncp5608.drive import Drive
from host_sim.chips.ncp5608.power import Stage
from host_sim.chips.ncp5608.spec import Spec
from host_sim.power.readings import read
from host_sim.power.stage import Totals
from host_sim.wires.clock import Clock, to_ns
from host_sim.wires.log import ChipLog, Log

BACKLIGHT, FLASH = Drive(backlight=0x9F), Drive(flash=0x7F)
ONE_FLASH = {"count": 1, "pins_each": 4}


def start(drive, fault="none", **values):
    stage = Stage(Spec().updated(values), ChipLog(Log(Clock()), "keys"), every_cycle=False)
    stage.set_fault(fault)
    stage.set_drive(drive)
    return stage


def after(stage, seconds):
    """The readings over the microsecond that follows `seconds` more."""
    stage.advance(stage.time + to_ns(seconds))
    return read(stage.advance(stage.time + 1000), stage)


def rules(stage):
    return [violation.rule for violation in stage.log.log.violations]


@pytest.mark.parametrize(
    ("drive", "amps"),
    [
        (BACKLIGHT, 4 * 0.030),
        (Drive(backlight=0x1F), 3 * 0.030),
        (Drive(backlight=0x81), 4 * 0.030 / 31),
        (FLASH, 4 * 0.100),
        (Drive(0x8A, 0x40), 4 * 0.030 * 10 / 31 + 4 * 0.100 * 64 / 127),
    ],
)
def test_24k_gives_the_design_procedures_currents(drive, amps):
    assert after(start(drive), 0.001)["led_current"] == pytest.approx(amps)


def test_the_output_is_the_highest_active_vf_plus_300_mv():
    assert after(start(BACKLIGHT), 0.001)["v_out"] == pytest.approx(3.1 + 0.01 * 12 + 0.3)
    assert after(start(Drive(0x81, 0x7F)), 0.001)["v_out"] == pytest.approx(3.3 + 0.3)


# 120 mA at 3.52 V needs 3.568 V at 1x (0.4 ohm), and 3.70 V from a pump (1.5 ohm).
@pytest.mark.parametrize(
    ("vbat", "ratio"),
    [(4.2, 1), (3.57, 1), (3.56, 4 / 3), (2.78, 4 / 3), (2.77, 1.5), (2.47, 1.5), (2.46, 2)],
)
def test_the_lowest_mode_that_suffices_sets_battery_current_and_efficiency(vbat, ratio):
    readings = after(start(BACKLIGHT, vbat=vbat), 0.001)
    battery = ratio * 0.12 + (0.0008 if vbat == 4.2 else 0.0005)
    assert readings["pump_mode"] == ratio
    assert readings["supply_current"] == pytest.approx(battery)
    assert readings["efficiency"] == pytest.approx(3.22 * 0.12 / (vbat * battery))
    assert readings["headroom"] == pytest.approx(0.3)


def test_500_ma_is_delivered_from_3_4_v_as_the_datasheet_promises():
    stage = start(Drive(0x9F, 0x7F), vbat=3.4, r_backlight="28.8k")
    assert after(stage, 0.001)["led_current"] == pytest.approx(0.5)


def test_in_dropout_the_current_falls_to_what_the_pump_can_push():
    stage = start(FLASH, vbat=2.7, model={"r_pump": 6})
    readings = after(stage, 0.001)
    # 5.4 V against a 3.0 V knee, through 6 ohm and four branches of 3 + 3 ohm.
    assert readings["led_current"] == pytest.approx(2.4 / 7.5)
    assert readings["headroom"] == pytest.approx(0.24)
    assert "dropout" in stage.log.log.timeline[-1].text


def test_it_takes_150_us_to_start():
    stage = start(BACKLIGHT)
    assert after(stage, 148e-6)["led_current"] == 0
    assert stage.settling_time is None
    assert after(stage, 2e-6)["led_current"] == pytest.approx(0.12)
    assert stage.settling_time == pytest.approx(150e-6)


def test_0x80_lights_nothing_and_keeps_the_pump_running():
    idle, off = after(start(Drive(backlight=0x80)), 0.001), after(start(Drive()), 0.001)
    assert (idle["led_current"], idle["supply_current"]) == (0, pytest.approx(0.5e-3))
    assert (off["v_out"], off["supply_current"]) == (0, pytest.approx(5e-6))


def test_an_open_led_takes_the_output_to_5_v_without_a_latch():
    stage = start(BACKLIGHT, "open-led")
    readings = after(stage, 0.001)
    assert (readings["v_out"], readings["led_current"]) == pytest.approx((5.0, 0.09))
    stage.set_fault("none")
    readings = after(stage, 0.001)
    assert (readings["v_out"], readings["led_current"]) == pytest.approx((3.52, 0.12))


def test_led4_switched_in_and_not_fitted_is_an_open_output():
    three = {"backlight_leds": {"count": 3}}
    assert after(start(BACKLIGHT, **three), 0.001)["v_out"] == pytest.approx(5.0)
    assert after(start(Drive(backlight=0x1F), **three), 0.001)["v_out"] == pytest.approx(3.52)


def test_a_shorted_led_draws_its_current_and_gives_no_light():
    readings = after(start(BACKLIGHT, "short-led"), 0.001)
    assert (readings["led_current"], readings["supply_current"]) == pytest.approx((0.09, 0.1205))


def test_60_ma_flows_into_a_shorted_output():
    stage = start(FLASH, "output-short")
    readings = after(stage, 0.001)
    assert (readings["led_current"], readings["supply_current"]) == (0, pytest.approx(0.0605))
    assert stage.faulted
    assert rules(stage) == ["short-circuit"]


@pytest.mark.parametrize(("vbat", "broken"), [(5.5, []), (5.51, ["supply"])])
def test_the_supply_limit(vbat, broken):
    assert rules(start(BACKLIGHT, vbat=vbat)) == broken


def test_a_steady_flash_shuts_down_at_160_and_restarts_at_130():
    stage = start(FLASH, ambient=85, flash_leds={"tempco": 0})
    final = 85 + 160 * (3.6 * (0.4 * 4 / 3 + 0.0005) - 0.4 * 3.3)
    trips = 5 * math.log((final - 85) / (final - 160))
    cools = 5 * math.log((160 - 85) / (130 - 85))
    assert after(stage, trips - 0.01)["led_current"] == pytest.approx(0.4)
    assert rules(stage) == ["junction-temperature"]
    assert after(stage, 0.02)["led_current"] == 0
    assert stage.faulted
    assert rules(stage) == ["junction-temperature", "over-temperature"]
    assert after(stage, cools - 0.02)["led_current"] == 0
    assert after(stage, 0.02)["led_current"] == pytest.approx(0.4)
    assert stage.die_temperature == pytest.approx(130, abs=0.2)


@pytest.mark.parametrize(("ambient", "broken"), [(28.6, []), (28.8, ["junction-temperature"])])
def test_the_junction_limit(ambient, broken):
    stage = start(FLASH, ambient=ambient, flash_leds={"tempco": 0})  # 0.6018 W lifts it 96.3 C
    after(stage, 600)
    assert rules(stage) == broken


def test_a_month_of_thermal_hiccups_ends():
    stage = start(FLASH, ambient=85, model={"thermal_tau": "10 ms"})
    totals = stage.advance(to_ns(30 * 86_400))
    assert totals.seconds == pytest.approx(30 * 86_400)
    assert 0.1 < totals.led_charge / totals.seconds < 0.4


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    drive=st.builds(Drive, st.integers(0, 31).map(lambda n: n | 0x80), st.integers(0, 127)),
    fault=st.sampled_from(["none", *Spec.FAULTS]),
    vbat=st.floats(2.1, 6),
    ambient=st.floats(-40, 170),
    cuts=st.lists(st.integers(1, 199_999_999_999), max_size=8, unique=True),
)
def test_one_call_or_many_give_the_same_and_no_energy_is_made(drive, fault, vbat, ambient, cuts):
    one, many = (start(drive, fault, vbat=vbat, ambient=ambient) for _ in range(2))
    whole, pieces = one.advance(200 * 10**9), Totals()
    for until in [*sorted(cuts), 200 * 10**9]:
        pieces.add(many.advance(until))
    expected, got = read(whole, one), read(pieces, many)
    for name, value in expected.items():
        assert got[name] == (value if value is None else pytest.approx(value, rel=1e-6, abs=1e-9))
    assert whole.energy_led <= whole.energy_in
    assert whole.energy_led + sum(whole.lost.values()) == pytest.approx(whole.energy_in)


@pytest.mark.parametrize(("vbat", "amps"), [(3, 0.5e-3), (3.6, 0.5e-3), (4.2, 0.8e-3)])
def test_the_operating_current_follows_the_battery(vbat, amps):
    assert after(start(Drive(0x80), vbat=vbat), 0.001)["supply_current"] == pytest.approx(amps)


def test_where_the_power_goes():
    stage = start(FLASH)
    after(stage, 0.001)
    losses = stage.losses(stage.advance(stage.time + 1000))
    by_hand = {"pump": (4.8 - 3.6) * 0.4, "sinks": 0.3 * 0.4, "chip": 3.6 * 0.0005, "stored": 0}
    assert losses == pytest.approx(by_hand)


def test_one_flash_led_on_four_joined_pins():
    leds = ONE_FLASH | {"vf": 3.4, "at": 0.35, "resistance": 1}
    readings = after(start(FLASH, flash_leds=leds, backlight_leds={"count": 0}), 0.001)
    assert (readings["flash_current"], readings["v_out"]) == pytest.approx((0.4, 3.45 + 0.3))


def test_with_led4_switched_out_a_joined_led_loses_that_pins_share():
    stage = start(Drive(backlight=0x1F), backlight_leds={"count": 2, "pins_each": 2})
    readings = after(stage, 0.001)
    assert readings["led_current"] == pytest.approx(0.06 + 0.03)
    assert readings["v_out"] == pytest.approx(3.1 + 0.04 * 12 + 0.3)


def test_more_pins_than_a_bank_has_are_refused():
    with pytest.raises(BoardError, match="flash_leds.pins_each: .* Give count = 1"):
        Spec().updated({"flash_leds": {"pins_each": 4}})


def test_a_spare_pin_draws_its_current_from_vout_or_else_is_an_open_output():
    tied = after(start(FLASH, flash_leds={"count": 2}), 0.001)
    assert (tied["led_current"], tied["supply_current"]) == pytest.approx((0.2, 0.4 * 4 / 3 + 5e-4))
    left_open = after(start(FLASH, flash_leds={"count": 2, "spare_open": True}), 0.001)
    assert (left_open["led_current"], left_open["v_out"]) == pytest.approx((0.2, 5))


@pytest.mark.parametrize("level", [1, 10, 31])
@pytest.mark.parametrize("ambient", [-40, 25])
def test_an_led_follows_its_spice_model_and_the_temperature(level, ambient):
    leds = {"spice": "D(Is=.27n Rs=5.65 N=6.79)", "tempco": "-3 mV/C"}
    readings = after(start(Drive(0x80 | level), backlight_leds=leds, ambient=ambient), 0.001)
    amps = 0.03 * level / 31
    shockley = 6.79 * 0.025865 * math.log(amps / 0.27e-9) + 5.65 * amps
    assert readings["v_out"] == pytest.approx(shockley + 0.003 * (25 - ambient) + 0.3, abs=1e-3)


@pytest.mark.parametrize(
    ("ratings", "seconds", "broken"),
    [
        ({"i_max": 0.4}, 1, []),
        ({"i_max": 0.39}, 0.001, ["led-current"]),
        ({"i_max": 0.1, "i_pulse": 0.4}, 0.39, []),
        ({"i_max": 0.1, "i_pulse": 0.4}, 0.41, ["led-current"]),
        ({"i_max": 0.1, "i_pulse": 0.39}, 0.001, ["led-pulse-current"]),
        ({"spice": "D(Is=1n N=6 Rs=.5 Iave=350m)"}, 0.001, ["led-current"]),
    ],
)
def test_an_led_is_held_to_its_ratings(ratings, seconds, broken):
    stage = start(FLASH, flash_leds=ONE_FLASH | ratings)
    for _ in range(2):  # the pause starts the pulse's time afresh
        after(stage, seconds)
        stage.set_drive(Drive())
        after(stage, 1)
        stage.set_drive(FLASH)
    assert rules(stage) == broken
    assert [violation.count for violation in stage.log.log.violations] == [2] * len(broken)


@pytest.mark.parametrize(("fault", "broken"), [("none", []), ("open-led", ["capacitor-voltage"])])
def test_the_capacitor_is_held_to_its_rating(fault, broken):
    stage = start(BACKLIGHT, fault, capacitor={"v_max": 4})
    after(stage, 0.001)
    assert rules(stage) == broken


@pytest.mark.parametrize(("v_max", "broken"), [(3.61, ["capacitor-voltage"]), (3.62, [])])
def test_the_capacitor_takes_the_crest_of_the_ripple(v_max, broken):
    # 3.6 V, and half of 0.4 A / (2 x 1.3 MHz x 4.7 uF): 3.616 V.
    stage = start(FLASH, capacitor={"v_max": v_max})
    after(stage, 0.001)
    assert rules(stage) == broken


@pytest.mark.parametrize(("vbat", "broken"), [(7, []), (7.1, ["supply"])])
def test_the_absolute_maximum_holds_with_the_pump_off(vbat, broken):
    assert rules(start(Drive(), vbat=vbat)) == broken


@pytest.mark.parametrize(
    ("seconds", "keys", "times"),
    [
        (1.9, {}, []),
        (3, {}, [2.0]),
        (3, {"r_flash": "120k"}, []),  # a lamp, or a second backlight
        (3, {"flash_leds": {"i_max": 0.15}}, []),
    ],
)
def test_a_flash_that_is_left_on_is_a_warning(seconds, keys, times):
    stage = start(FLASH, **keys)
    after(stage, seconds)
    warnings = stage.log.log.warnings
    assert [round(each.time, 2) for each in warnings if each.rule == "flash-left-on"] == times
