"""Warnings of a light that something other than its own setting changed, and their absence."""

import pytest

from tests.host_sim.runtimes.rig import PI, on, output, pwm

TV = {"tv": {"part": "NCS29001", "pins": {"stby": 6, "pwm": 8}, "pull_up": {"stby": "10k"}}}
BARE = {"panel": {"part": "NCP5008", "pins": {"cs": 18, "local": "gnd"}}}
LOCAL = {"panel": {**BARE["panel"], "pull_up": {"cs": "10k"}}}


def dimmed(bench, wait):
    """10 % at 200 Hz, which is high for the first 0.5 ms. `wait` is the time into a period."""
    made = pwm(bench, 8, 200, 6554)
    output(bench, 6, False)
    bench.run(0.005 + wait)
    return made


def warned(bench):
    bench.run(0.011)
    return [warning.rule for warning in bench.log.warnings]


@on("pico", "esp32", chips=TV)
@pytest.mark.parametrize(("wait", "told"), [(2e-4, "now at 100 %"), (2e-3, "now dark, and")])
def test_a_sleep_freezes_a_dimmed_light_whichever_level_it_hits(bench, wait, told):
    import machine

    dimmed(bench, wait)
    machine.lightsleep(2)
    assert warned(bench) == ["pwm-sleep"]
    message = bench.log.warnings[0].message
    assert "machine.lightsleep()" in message and "was at 10 %" in message and told in message


@on("pico", chips=TV)
@pytest.mark.parametrize(("pause", "rules"), [(0, ["pwm-sleep"]), (5, [])])
def test_a_duty_set_just_before_the_sleep_comes_too_late(bench, pause, rules):
    import time

    import machine

    dimmed(bench, 2e-4).duty_u16(0)
    time.sleep_ms(pause)
    machine.lightsleep(2)
    assert warned(bench) == rules


@on("pico", chips=TV)
@pytest.mark.parametrize("gpio", [8, 9])
def test_deinit_freezes_the_light_from_either_pin_of_the_slice(bench, gpio):
    own = dimmed(bench, 2e-4)
    (own if gpio == 8 else pwm(bench, 9, 200, 1)).deinit()
    assert warned(bench) == ["pwm-stopped"]
    assert f"PWM.deinit() on GPIO{gpio}" in bench.log.warnings[0].message


@on("pico", "esp32", PI, chips=LOCAL)
@pytest.mark.parametrize("mended", [False, True])
def test_a_stopped_pwm_is_no_matter_if_the_pin_is_set_straight_after(bench, mended):
    pwm(bench, 18, 200, 60000).deinit()
    if mended:
        output(bench, 18, True)
    assert warned(bench) == ([] if mended else ["pwm-stopped"])


@on(PI, chips=LOCAL)
def test_a_dropped_pwmout_lights_an_active_low_light(bench):
    pwm(bench, 18, 200, 65535)
    assert warned(bench) == ["pwm-stopped"] and "last reference" in bench.log.warnings[0].message


@on("pico", chips=TV)
def test_an_alias_is_named(bench):
    dimmed(bench, 0)
    pwm(bench, 24, 200, 58000)
    assert warned(bench) == ["pwm-alias"]
    assert "GPIO24" in bench.log.warnings[0].message and "88.5 %" in bench.log.warnings[0].message


@on("pico", chips=TV)
@pytest.mark.parametrize("late", [False, True])
def test_a_duty_needs_a_frequency_though_it_may_come_second(bench, late):
    from machine import PWM

    made = PWM(8)
    made.duty_u16(30000)
    if late:
        made.freq(200)
    assert warned(bench) == ([] if late else ["pwm-no-frequency"])


@on("pico", chips=TV)
@pytest.mark.parametrize("cause", ["GPIO9", "machine.freq(150000000)"])
@pytest.mark.parametrize("mended", [False, True])
def test_a_frequency_changed_from_elsewhere_is_told_when_the_light_pulses(bench, cause, mended):
    import machine

    own = pwm(bench, 8, 200, 0)
    if cause == "GPIO9":
        pwm(bench, 9, 240, 100)
    else:
        machine.freq(150_000_000)
    assert warned(bench) == []
    own.duty_u16(6554)
    if mended:
        own.freq(200)
    assert warned(bench) == ([] if mended else ["pwm-frequency"])
    assert (
        mended
        or cause in bench.log.warnings[0].message
        and "240 Hz" in bench.log.warnings[0].message
    )


@on("esp32", PI, chips=LOCAL)
@pytest.mark.parametrize("plain", [False, True])
def test_a_restart_lights_a_light_that_only_its_pwm_kept_dark(bench, plain):
    _kept = pwm(bench, 18, 200, 65535)
    if plain:
        output(bench, 18, True)
    bench.soft_reset()
    assert warned(bench) == ([] if plain else ["reset-level"])
    assert bench["panel"].state == ("off" if plain else "on")


@on("pico", PI, chips=BARE)
def test_a_reset_may_light_a_light_that_has_no_resistor(bench):
    output(bench, 18, True)
    bench.reset()
    assert warned(bench) == ["reset-level"]
    assert 'pull_up = { cs = "10k" }' in bench.log.warnings[0].message


@on("pico", PI, chips=LOCAL)
def test_with_the_resistor_it_stays_dark(bench):
    output(bench, 18, True)
    bench.reset()
    assert warned(bench) == [] and bench["panel"].state == "off"


@on("esp32", chips=TV)
def test_a_held_pin_cannot_dim(bench):
    from machine import Pin

    dimmed(bench, 2e-4)
    Pin(8, hold=True)
    assert warned(bench) == ["pwm-stopped"] and bench.pin(8).signal == 1


@on("pico", chips={"panel": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3, "local": 7}}})
def test_a_frame_while_nothing_drives_local(bench):
    bench.run(0.001)
    clock, cs = output(bench, 3, True), output(bench, 2, True)
    for write, level in ((cs, 0), (clock, 0), (clock, 1), (cs, 1)):
        write(level)
    assert warned(bench) == ["reset-level"]


@on("pico", chips=TV)
@pytest.mark.parametrize(
    ("hertz", "rules"), [(203, []), (197, []), (205, ["pwm-frequency"]), (195, ["pwm-frequency"])]
)
def test_a_frequency_may_move_by_two_percent_unremarked(bench, hertz, rules):
    dimmed(bench, 0)
    pwm(bench, 9, hertz, 100)
    assert warned(bench) == rules


@on("pico", chips=TV)
@pytest.mark.parametrize(("pause", "level"), [(0, 1), (0.005, 0)])
def test_a_duty_set_just_before_deinit_comes_too_late(bench, pause, level):
    """A slice takes a new compare value only as it wraps (RP2040 datasheet, 4.5.2.3)."""
    made = dimmed(bench, 2e-4)
    made.duty_u16(0)
    bench.run(pause)
    made.deinit()
    assert bench.pin(8).signal == level
    assert warned(bench) == (["pwm-stopped"] if level else [])
