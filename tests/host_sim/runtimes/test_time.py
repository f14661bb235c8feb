"""Each platform's clocks and sleeps."""

import time

import pytest
from pytest import approx

from tests.host_sim.runtimes.rig import ALL, CIRCUITPYTHON, DAY, MICROPYTHON, PI, on, run


@on(*ALL)
def test_a_sleep_of_a_day_is_virtual(bench):
    before = time.time()
    time.sleep(DAY)
    assert bench.time == approx(DAY, abs=0.001)
    assert time.time() - before == approx(DAY, abs=0.001)


@on(*ALL)
def test_a_polling_loop_advances(bench):
    now = getattr(time, "ticks_us", None) or (lambda: time.monotonic_ns() // 1000)
    while now() < 2000:
        pass
    assert bench.time == approx(0.002, abs=50e-6)


@on(*MICROPYTHON, uptime=2**30 / 1000 - 0.005)
def test_micropythons_ticks_wrap(bench):
    import utime

    before = utime.ticks_ms()
    utime.sleep_ms(10)
    after = utime.ticks_ms()
    assert (before, after) == (2**30 - 5, 5)
    assert (time.ticks_diff(after, before), time.ticks_diff(before, after)) == (10, -10)
    assert time.ticks_add(before, 10) == after
    with pytest.raises(OverflowError):
        time.ticks_add(0, 2**29)


@on(*MICROPYTHON)
def test_micropythons_sleeps(bench):
    time.sleep(0.0009)  # whole milliseconds, rounded down
    assert bench.time < 20e-6
    time.sleep_us(900)
    assert bench.time == approx(0.0009, abs=20e-6)
    with pytest.raises(TypeError):
        time.sleep_ms(1.5)
    assert not hasattr(time, "monotonic")
    assert time.localtime()[:3] == (
        (2021, 1, 1) if bench.board.platform == "pico" else (2000, 1, 1)
    )
    assert time.mktime(time.localtime()) == time.time()


@on(*CIRCUITPYTHON)
def test_supervisors_ticks_first_wrap_after_65_seconds(bench):
    from supervisor import ticks_ms

    assert ticks_ms() == 2**29 - 65_536
    time.sleep(66)
    assert ticks_ms() == approx(464, abs=1)
    assert not hasattr(time, "ticks_us") and not hasattr(time, "ticks_ms")


@on(*CIRCUITPYTHON)
def test_circuitpythons_sleep_rounds_and_returns_early(bench):
    from microcontroller import delay_us

    def lasted(wait, length):
        before = bench.time
        wait(length)
        return bench.time - before

    assert lasted(time.sleep, 0.0004) < 20e-6
    assert 0.0009 < lasted(time.sleep, 0.0014) < 0.001
    assert 0.0499 < lasted(time.sleep, 0.05) < 0.05
    assert 400e-6 <= lasted(delay_us, 400) < 420e-6


@on(*CIRCUITPYTHON, PI, uptime=30 * DAY)
def test_monotonic_is_coarse_on_a_board_after_a_month(bench):
    seen = set()
    for _ in range(100):
        seen.add(time.monotonic())
        time.sleep(0.001)
    assert len(seen) == (100 if bench.board.platform == PI else 1)


@on("pico-circuitpython", uptime=4100)
def test_monotonic_loses_milliseconds_after_about_an_hour(bench):
    seen = set()
    for _ in range(100):
        seen.add(time.monotonic())
        time.sleep(0.001)
    assert len(seen) == approx(50, abs=3)


@on(PI)
def test_blinkas_delay_is_a_sleep(bench):
    from microcontroller import delay_us

    delay_us(1)
    assert bench.time > 50e-6
    with pytest.raises(ImportError):
        import supervisor  # noqa: F401


@on(PI)
def test_signal_pause_waits_out_the_run(bench, tmp_path):
    assert run(bench, tmp_path, "import signal\nsignal.pause()", 5) is None
    assert bench.time == 5


@on(*MICROPYTHON, *CIRCUITPYTHON)
def test_a_program_lacks_the_hosts_clocks_and_a_test_keeps_them(bench, tmp_path):
    assert time.process_time() > 0
    error = run(bench, tmp_path, "import time\ntime.perf_counter()")
    assert error.message.startswith("AttributeError") and error.line == 2
