"""PWM. Expected figures are worked by hand from each port's dividers."""

import pytest
from pytest import approx

from tests.host_sim.runtimes.rig import (
    ALL,
    CIRCUITPYTHON,
    MICROPYTHON,
    PI,
    on,
    pin,
    record,
    signals,
    train,
)


def start(bench, gpio, hertz, duty):
    """Returns the object, and the setters of duty and frequency."""
    if bench.board.platform in MICROPYTHON:
        from machine import PWM

        pwm = PWM(pin(bench, gpio), freq=hertz, duty_u16=duty)
        return pwm, pwm.duty_u16, pwm.freq
    from pwmio import PWMOut

    pwm = PWMOut(pin(bench, gpio), frequency=hertz, duty_cycle=duty, variable_frequency=True)
    return pwm, lambda d: setattr(pwm, "duty_cycle", d), lambda f: setattr(pwm, "frequency", f)


@on(*ALL)
def test_300_hz_and_3_percent_are_rounded_as_the_platform_does(bench):
    _kept = start(bench, 18, 300, 1966)
    assert train(bench, 18) == approx(
        {
            "pico": (125e6 / (102 / 16 * 65359), 1961 / 65359),
            "esp32": (80e6 / (1042 / 256 * 65536), 1966 / 65536),
            "pico-circuitpython": (125e6 / (102 / 16 * 65535), 1966 / 65535),
            "esp32-circuitpython": (80e6 / (8333 / 256 * 8192), 245 / 8192),
            PI: (1e6 / 3333, 100 / 3333),
        }[bench.board.platform],
        rel=1e-9,
    )


@on(*ALL)
def test_fully_on_and_off_have_no_edges_except_on_circuitpythons_esp32(bench):
    _, duty, _ = start(bench, 18, 200, 0)
    assert bench.pin(18).signal == 0
    duty(65535)
    if bench.board.platform == "esp32-circuitpython":
        assert train(bench, 18)[1] == 8191 / 8192
    else:
        assert bench.pin(18).signal == 1


@on(*ALL)
def test_the_phase_runs_on_through_a_change(bench):
    _, duty, frequency = start(bench, 18, 100, 30000)
    bench.run(1.004)
    for change in (lambda: duty(10000), lambda: frequency(250)):
        before = bench.pin(18).signal
        change()
        after, now = bench.pin(18).signal, bench.clock.now
        assert after != before
        assert after.phase_at(now) == approx(before.phase_at(now), abs=1e-5)


@on("pico")
def test_rp2_is_silent_until_it_has_frequency_and_duty(bench):
    from machine import PWM, Pin

    pwm = PWM(Pin(18))
    pwm.freq(1000)
    assert bench.pin(18).signal == 0
    pwm.duty_u16(16384)
    assert train(bench, 18) == approx((1000, 0.25), rel=1e-4)
    assert (pwm.freq(), pwm.duty_u16()) == (1000, 16384)
    assert pwm.duty_ns() == approx(250_000, rel=1e-4)
    assert not hasattr(pwm, "duty")
    with pytest.raises(ValueError, match="freq too small"):
        pwm.freq(7)


@on(*MICROPYTHON, *CIRCUITPYTHON)
def test_a_float_duty_raises(bench):
    _, duty, _ = start(bench, 18, 200, 0)
    with pytest.raises(TypeError, match="can't convert float to int"):
        duty(0.5)


@on("pico")
@pytest.mark.parametrize(("wait", "level"), [(0.012, 1), (0.017, 0)])
def test_rp2_deinit_freezes_the_whole_slice(bench, wait, level):
    from machine import Pin

    pwm, _, _ = start(bench, 18, 100, 32768)
    start(bench, 19, 100, 32768)
    bench.run(wait)
    pwm.deinit()
    Pin(18).value(not level)
    assert (bench.pin(18).signal, bench.pin(19).signal) == (level, level)
    Pin(18).init(Pin.OUT)
    assert bench.pin(18).signal == (not level)


@on("pico")
def test_rp2_pins_share_slices_and_channels(bench):
    start(bench, 2, 100, 16384)
    start(bench, 3, 1000, 32768)
    assert train(bench, 2) == approx((1000, 0.25), rel=1e-4)
    start(bench, 18, 1000, 49152)
    assert train(bench, 2) == train(bench, 18) == approx((1000, 0.75), rel=1e-4)


@on(*MICROPYTHON)
def test_invert(bench):
    from machine import PWM, Pin

    PWM(Pin(18), freq=100, duty_u16=16384, invert=True)
    assert train(bench, 18)[1] == approx(0.75, rel=1e-4)
    bench.run(0.001)
    assert bench.pin(18).level == 0


@on("esp32")
def test_esp32_starts_at_once_and_ends_low(bench):
    from machine import PWM, Pin

    pwm = PWM(Pin(18))
    assert train(bench, 18) == (5000, 0.5)
    pwm.duty_u16(1007)
    assert pwm.duty_u16() == 1000  # 13 bits at 5 kHz
    pwm.duty(256)
    assert train(bench, 18) == (5000, 0.25)
    pwm.deinit()
    assert bench.pin(18).signal == 0
    with pytest.raises(RuntimeError, match="inactive"):
        pwm.duty(1)


@on("esp32", "esp32-circuitpython")
def test_esp32_timers_run_out(bench):
    timers = 8 if bench.board.platform == "esp32" else 4
    gpios = (12, 13, 14, 15, 16, 17, 18, 19)[:timers]
    made = [start(bench, gpio, 100 + gpio, 1000)[0] for gpio in gpios]
    with pytest.raises(RuntimeError, match="timers|in use"):
        start(bench, 21, 200, 1000)
    made[0].deinit()
    start(bench, 21, 200, 1000)
    assert train(bench, 21)[0] == approx(200, rel=1e-3)


@on(*CIRCUITPYTHON)
def test_circuitpython_starts_at_once_at_a_fixed_frequency(bench):
    from pwmio import PWMOut

    with PWMOut(pin(bench, 18), duty_cycle=32768) as pwm:
        assert train(bench, 18) == approx((500, 0.5), rel=2e-3)
        with pytest.raises(AttributeError, match="variable_frequency"):
            pwm.frequency = 200
    assert not bench.pin(18).driven


@on("pico-circuitpython")
def test_circuitpython_refuses_a_slice_conflict(bench):
    import board
    from pwmio import PWMOut

    PWMOut(board.GP2, frequency=200)
    for gpio, options, error, words in (
        (board.GP3, {"frequency": 300}, ValueError, "Invalid frequency"),
        (board.GP3, {"frequency": 200, "variable_frequency": True}, ValueError, "variable"),
        (board.GP18, {"frequency": 200}, RuntimeError, "in use"),
    ):
        with pytest.raises(error, match=words):
            PWMOut(gpio, **options)
    PWMOut(board.GP3, frequency=200, duty_cycle=100)
    assert train(bench, 3)[0] == approx(200, rel=5e-3)


@on(PI)
def test_blinka_hides_whole_percent_rounding_and_ends_low(bench):
    pwm, _, _ = start(bench, 18, 200, 1600)
    assert (pwm.duty_cycle, train(bench, 18)) == (1600, (200, 0.02))
    pwm.deinit()
    assert bench.pin(18).signal == 0
    with pytest.raises(ValueError, match="deinitialized"):
        pwm.duty_cycle = 1


@on(PI)
def test_blinka_drives_low_when_the_last_reference_goes(bench):
    made = start(bench, 18, 200, 65535)
    assert bench.pin(18).signal == 1
    del made
    assert bench.pin(18).signal == 0


@on(*ALL)
def test_what_a_reset_leaves_of_pwm(bench):
    _kept = start(bench, 18, 100, 32768)
    bench.run(0.002)
    bench.soft_reset()
    left = {"pico": 1, "esp32": 0, "pico-circuitpython": None, "esp32-circuitpython": 1, PI: 0}
    assert bench.pin(18).signal == left[bench.board.platform]


@on(*MICROPYTHON)
def test_pwm_stands_still_in_lightsleep(bench):
    import machine

    start(bench, 18, 100, 32768)
    changes = record(bench, 18)
    machine.lightsleep(500)
    assert signals(changes) == [1, bench.pin(18).signal]
    assert changes[1][0] - changes[0][0] == 500_000_000
