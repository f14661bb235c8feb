"""Light and deep sleep: what stops, what the pins do, and what wakes the board."""

import pytest
from pytest import approx

from host_sim import Pwm
from tests.host_sim.runtimes.rig import ESP32S, PICOS, on, output, pin, pwm, record, run, signals

KEY = {"inputs": {"key": {"kind": "button", "pin": 0}}}


def key(bench, at):
    from machine import Pin

    bench.at(at, lambda: bench.press("key"))
    return Pin(0, Pin.IN, Pin.PULL_UP)


@on(*PICOS, **KEY)
def test_an_interrupt_ends_a_picos_timed_sleep_and_the_clock_is_put_back(bench):
    import machine

    usual, seen = machine.freq(), []
    machine.freq(48_000_000)
    key(bench, 2).irq(seen.append, machine.Pin.IRQ_FALLING)
    machine.lightsleep(5000)
    assert (bench.time, len(seen), machine.freq()) == (approx(2, abs=1e-3), 1, usual)


@on("pico", **KEY)
def test_nothing_ends_a_picos_sleep_with_no_time(bench):
    import machine

    key(bench, 2).irq(print)
    with pytest.raises(RuntimeError, match="never end"):
        machine.lightsleep()
    assert [warning.rule for warning in bench.log.warnings] == ["endless-sleep"]


@on(*PICOS)
def test_a_picos_deep_sleep_keeps_its_pins_and_ends_in_a_reset(bench):
    import machine

    output(bench, 10, True)
    changes = record(bench, 10)
    machine.deepsleep(1000)
    assert changes == [(approx(1e9, abs=1e5), 0)]
    assert machine.reset_cause() == machine.WDT_RESET


@on("pico", "esp32")
def test_the_watchdog_bites_in_a_picos_sleep_and_waits_in_an_esp32s(bench):
    import machine

    machine.WDT(timeout=100)
    machine.lightsleep(1000)
    assert len(bench.log.warnings) == (bench.board.platform == "pico")


@on(*ESP32S, **KEY)
def test_an_esp32s_timers_and_interrupts_do_not_wake_it(bench):
    import machine

    rings = []
    key(bench, 0.5).irq(lambda _: None)
    machine.Timer(0, mode=0, period=100, callback=lambda _: rings.append(bench.time))
    machine.lightsleep(1000)
    assert machine.wake_reason() == machine.TIMER_WAKE
    bench.run(1)
    assert rings == [approx(1.1, abs=1e-3)]


@on(*ESP32S)
def test_the_later_esp32s_let_their_pins_float_in_light_sleep_unless_held(bench):
    import machine

    machine.Pin(10, machine.Pin.OUT, value=1)
    machine.Pin(7, machine.Pin.OUT, value=1, hold=True)
    loose, held = record(bench, 10), record(bench, 7)
    machine.lightsleep(10)
    assert signals(loose) == ([] if bench.board.platform == "esp32" else [None, 1])
    assert held == []


@on(*ESP32S)
def test_pwm_can_be_told_to_run_in_an_esp32s_light_sleep(bench):
    import machine

    machine.PWM(10, freq=200, duty_u16=6554, lightsleep=True)
    changes = record(bench, 10)
    machine.lightsleep(100)
    assert changes == [] and bench.pin(10).signal.frequency == approx(200, rel=5e-3)


@on("esp32-s3")
def test_but_not_where_another_pwm_has_chosen_the_one_clock(bench):
    import machine

    pwm(bench, 7, 200, 100)
    machine.PWM(10, freq=200, duty_u16=6554, lightsleep=True)
    changes = record(bench, 10)
    machine.lightsleep(100)
    assert signals(changes)[0] is None


@on("esp32")
@pytest.mark.parametrize(
    ("gpio", "hold", "hold_all", "kept"),
    [(27, False, True, False), (27, True, False, True), (18, True, False, False)]
    + [(18, True, True, True)],
)
def test_which_pins_are_held_through_deep_sleep(bench, gpio, hold, hold_all, kept):
    import esp32
    import machine

    machine.Pin(gpio, machine.Pin.OUT, value=1, hold=hold)
    esp32.gpio_deep_sleep_hold(hold_all)
    machine.deepsleep(1000)
    assert bench.pin(gpio).signal == (1 if kept else None)
    assert (machine.reset_cause(), bench.time) == (machine.DEEPSLEEP_RESET, approx(1.5, abs=1e-3))
    machine.Pin(gpio, machine.Pin.OUT, value=0)
    assert bench.pin(gpio).signal == int(kept)
    machine.Pin(gpio, hold=False)
    assert bench.pin(gpio).signal == 0


@on("esp32", "esp32-s3", **KEY)
@pytest.mark.parametrize("source", ["ext0", "ext1", "irq"])
def test_a_button_wakes_an_esp32_from_deep_sleep(bench, source):
    import time

    import esp32
    import machine

    button = key(bench, 30)
    if source == "irq":
        button.irq(trigger=button.WAKE_LOW, wake=machine.DEEPSLEEP)
    elif source == "ext0":
        esp32.wake_on_ext0(pin=button, level=esp32.WAKEUP_ALL_LOW)
    else:
        esp32.wake_on_ext1(pins=[button], level=esp32.WAKEUP_ALL_LOW)
    machine.deepsleep(60_000)
    reason = machine.EXT1_WAKE if source == "ext1" else machine.EXT0_WAKE
    assert (machine.wake_reason(), time.time(), time.ticks_ms()) == (reason, 30, 500)
    with pytest.raises(ValueError, match="invalid pin"):
        esp32.wake_on_ext0(machine.Pin(33 if "s3" in bench.board.platform else 18))


@on("esp32-c3", **KEY)
def test_the_c3_wakes_on_gpio_alone(bench):
    import esp32
    import machine

    assert not hasattr(esp32, "wake_on_ext0")
    esp32.wake_on_gpio([key(bench, 3)], esp32.WAKEUP_ALL_LOW)
    machine.deepsleep()
    assert bench.time == approx(3.5)


@on("pico-circuitpython", "esp32-circuitpython", **KEY)
def test_circuitpythons_light_sleep(bench):
    import alarm

    pwm(bench, 18, 100, 32768)
    changes = record(bench, 18)
    timer = alarm.time.TimeAlarm(monotonic_time=2.5)
    button = alarm.pin.PinAlarm(pin(bench, 0), value=False, pull=True)
    assert alarm.light_sleep_until_alarms(timer, button) is timer is alarm.wake_alarm
    on_pico = bench.board.platform == "pico-circuitpython"
    assert bench.time == approx(3 if on_pico else 2.5, abs=2e-3)
    assert bool(changes) == on_pico and isinstance(bench.pin(18).signal, Pwm)
    bench.at(5, lambda: bench.press("key"))
    assert alarm.light_sleep_until_alarms(button) is button and bench.time == approx(5)


@on("pico-circuitpython", "esp32-s3-circuitpython")
def test_circuitpython_counts_its_deep_sleeps_in_sleep_memory(bench, tmp_path, capsys):
    source = """
    import alarm, time
    alarm.sleep_memory[0] += 1
    print(alarm.sleep_memory[0], type(alarm.wake_alarm).__name__)
    if alarm.sleep_memory[0] < 3:
        later = alarm.time.TimeAlarm(monotonic_time=time.monotonic() + 10)
        alarm.exit_and_deep_sleep_until_alarms(later)
    """
    assert run(bench, tmp_path, source, 30) is None
    assert capsys.readouterr().out.splitlines() == ["1 NoneType", "2 TimeAlarm", "3 TimeAlarm"]


@on("esp32-circuitpython")
def test_preserve_dios_holds_a_pin_until_the_runtime_starts_again(bench):
    import alarm
    from digitalio import DigitalInOut

    kept = DigitalInOut(pin(bench, 18))
    kept.switch_to_output(False)
    changes = record(bench, 18)
    later = alarm.time.TimeAlarm(monotonic_time=1)
    alarm.exit_and_deep_sleep_until_alarms(later, preserve_dios=[kept])
    assert changes == [(approx(1.5e9, abs=2e6), 1)]


@on("pico2-circuitpython")
def test_the_rp2350_has_no_alarm(bench):
    with pytest.raises(ModuleNotFoundError):
        import alarm  # noqa: F401
