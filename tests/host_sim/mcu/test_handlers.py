"""Timers and pin interrupts."""

import sys
import time

import pytest
from pytest import approx

from host_sim import Device, Pwm
from tests.host_sim.runtimes.rig import BUTTON, MICROPYTHON, on, run

pytestmark = on(*MICROPYTHON, **BUTTON)


def timer(**options):
    from machine import Timer

    return Timer(-1 if sys.platform == "rp2" else 0, **options)


def key():
    from machine import Pin

    return Pin(14, Pin.IN, Pin.PULL_UP)


def test_a_periodic_timer_does_not_drift(bench):
    rings = []
    ticker = timer(freq=100, callback=lambda _: (rings.append(bench.time), time.sleep_ms(3)))
    time.sleep_ms(1005)
    assert rings == approx([0.01 * n for n in range(1, 101)], abs=20e-6)
    assert bench.platform.has_handlers
    ticker.deinit()
    bench.run(1)
    assert len(rings) == 100 and not bench.platform.has_handlers


def test_a_one_shot_timer_can_be_set_again(bench):
    rings = []
    shot = timer(mode=0, period=10, callback=rings.append)
    bench.run(0.008)
    shot.init(mode=shot.ONE_SHOT, period=10, callback=rings.append)
    bench.run(0.008)
    assert rings == []
    bench.run(1)
    assert rings == [shot] and not bench.platform.has_handlers


def test_timer_numbers(bench):
    from machine import Timer

    if bench.board.platform == "esp32":
        assert Timer(0) is Timer(0) is not Timer(1)
    with pytest.raises(ValueError, match="doesn't exist|invalid Timer"):
        Timer(0 if bench.board.platform == "pico" else -1)


def test_a_slow_handler_does_not_starve_the_program(bench):
    timer(period=1, callback=lambda _: time.sleep_ms(2))
    time.sleep_ms(50)
    assert bench.time < 0.1


@pytest.mark.parametrize(
    ("edges", "times"),
    [(["FALLING"], [0.1]), (["RISING"], [0.3]), (["FALLING", "RISING"], [0.1, 0.3])],
)
def test_a_button_interrupts_a_sleep(bench, edges, times):
    seen, pin = [], key()
    trigger = sum(getattr(pin, f"IRQ_{edge}") for edge in edges)
    pin.irq(lambda source: seen.append(source is pin and bench.time), trigger)
    bench.at(0.1, lambda: bench.press("key", 0.2))
    time.sleep(1)
    pin.irq(None)
    bench.press("key")
    time.sleep(1)
    assert seen == approx(times, abs=20e-6)


def test_each_edge_of_a_pulse_train_interrupts(bench):
    seen, pin = [], key()
    bench.attach(Device(), out=14).drive("out", Pwm(1000, 0.25, 0))
    pin.irq(seen.append, pin.IRQ_FALLING)
    bench.run(0.1)
    assert len(seen) == 100


def test_disable_irq_holds_handlers_back_and_the_queue_has_eight_places(bench):
    import machine
    import micropython

    rings = []
    timer(period=1, callback=rings.append)
    state = machine.disable_irq()
    time.sleep_us(20_500)
    assert rings == []
    with pytest.raises(RuntimeError, match="queue full"):
        micropython.schedule(print, 0)
    machine.enable_irq(state)
    assert len(rings) == 8


def test_a_soft_reset_disarms_everything(bench):
    seen = []
    timer(period=1, callback=seen.append)
    key().irq(seen.append)
    bench.soft_reset()
    bench.press("key")
    bench.run(1)
    assert seen == [] and not bench.platform.has_handlers


def test_a_handlers_exception_reaches_a_test(bench):
    timer(mode=0, period=5, callback=lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        bench.run(1)


@pytest.mark.parametrize(
    "rest", ["", "while True:\n    try: time.sleep(1)\n    except Exception: pass"]
)
def test_a_handlers_exception_fails_a_program_even_if_it_is_caught(bench, tmp_path, rest):
    number = -1 if bench.board.platform == "pico" else 0
    source = f"import time, machine\nmachine.Timer({number}, period=5, callback=lambda _: 1 / 0)\n"
    error = run(bench, tmp_path, source + rest, 0.1)
    assert (error.line, error.message) == (2, "ZeroDivisionError: division by zero")
