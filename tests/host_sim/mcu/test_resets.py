"""Resets and the watchdog. What survives each is read from the port's source."""

import pytest
from pytest import approx

from host_sim import Bench, InputError, Pwm
from tests.host_sim.runtimes.rig import BOARDS, ESP32S, PICOS, on, output, pwm, record, run, train


@on(*PICOS, "pico-circuitpython", "raspberry-pi")
def test_the_reset_pin_puts_the_reset_pulls_back(bench):
    output(bench, 10, True)
    bench.reset()
    assert (bench.pin(10).signal, bench.pin(10).driven) == (0, False)


@on("pico-circuitpython")
def test_circuitpython_lets_the_pins_float_for_the_last_second_of_its_boot(bench):
    changes = record(bench, 10)
    bench.reset()
    bench.run(2)
    assert changes == [(0, 0), (200_000_000, None)]


@on(*ESP32S)
def test_software_resets_only_an_esp32s_cpu(bench):
    import machine

    output(bench, 10, True)
    pwm(bench, 7, 200, 16384)
    machine.reset()
    assert bench.pin(10).driven and isinstance(bench.pin(7).signal, Pwm)
    assert machine.reset_cause() == machine.HARD_RESET
    bench.reset()
    assert not bench.pin(10).driven and not bench.pin(7).driven
    assert machine.reset_cause() == machine.PWRON_RESET


@on(*PICOS)
def test_a_pico_resets_itself_through_the_watchdog_and_its_clocks_start_again(bench):
    import time

    import machine

    output(bench, 10, True)
    time.sleep(100)
    machine.reset()
    assert not bench.pin(10).driven and machine.reset_cause() == machine.WDT_RESET
    assert (time.ticks_ms(), time.localtime()[:6]) == (165, (2021, 1, 1, 0, 0, 0))


@on("pico", "pico2")
def test_a_soft_reset_stops_only_the_first_slices(bench):
    for gpio in range(16, 30, 2):
        pwm(bench, gpio, 100, 32768)
    bench.soft_reset()
    pulsing = [gpio for gpio in range(16, 30, 2) if isinstance(bench.pin(gpio).signal, Pwm)]
    assert pulsing == ([24, 26, 28] if bench.board.platform == "pico" else [28])


@on("esp32")
def test_the_dac_can_be_made_once_for_each_hard_reset(bench):
    import machine

    machine.DAC(25).write(100)
    bench.soft_reset()
    assert machine.reset_cause() == machine.SOFT_RESET and bench.pin(25).driven
    with pytest.raises(OSError) as refusal:
        machine.DAC(25)
    assert refusal.value.errno == -259
    machine.reset()
    machine.DAC(25)


@on("pico", "esp32")
def test_the_watchdog_outlives_a_soft_reset_and_bites_on_time(bench):
    import machine

    dog = machine.WDT(timeout=1000)
    bench.run(0.9)
    dog.feed()
    bench.soft_reset()
    bench.run(0.99)
    assert bench.log.warnings == []
    bench.run(5)
    (bite,) = bench.log.warnings
    assert (bite.rule, bite.count, bite.time) == ("watchdog", 1, approx(1.9, abs=1e-3))
    assert machine.reset_cause() == machine.WDT_RESET


@on(*PICOS)
def test_a_picos_watchdog_has_a_longest_timeout(bench):
    from machine import WDT

    WDT(timeout=8388)
    with pytest.raises(ValueError, match="8388"):
        WDT(timeout=8389)


@on("pico-circuitpython", "esp32-s3-circuitpython")
def test_circuitpythons_watchdog(bench):
    import time

    import microcontroller
    from watchdog import WatchDogMode, WatchDogTimeout

    dog = microcontroller.watchdog
    dog.timeout = 0.5
    with pytest.raises(NotImplementedError if "pico" in bench.board.platform else WatchDogTimeout):
        dog.mode = WatchDogMode.RAISE
        time.sleep(1)
    dog.mode = WatchDogMode.RESET
    bench.run(1)
    assert microcontroller.cpu.reset_reason is microcontroller.ResetReason.WATCHDOG
    assert dog.mode is None


@on(*BOARDS)
def test_the_program_starts_again_after_the_boot(bench, tmp_path):
    reset = "machine" if bench.board.target.runtime == "micropython" else "microcontroller"
    boot = bench.board.target.boot_seconds
    assert run(bench, tmp_path, f"import {reset}\n{reset}.reset()", 2.5 * boot) is None
    resets = [entry.time for entry in bench.timeline if entry.text == "reset by the program"]
    assert resets == approx([0, boot, 2 * boot], abs=0.01)


@on("pico")
@pytest.mark.parametrize(("call", "printed"), [("reset", ""), ("soft_reset", "finally\n")])
def test_only_a_soft_reset_unwinds_the_program(bench, tmp_path, capsys, call, printed):
    source = f"""
    import machine
    try:
        machine.{call}()
    finally:
        machine.Pin(10, machine.Pin.OUT)
        print("finally")
    """
    assert run(bench, tmp_path, source, 0.01) is None
    assert capsys.readouterr().out == printed


@on("pico-circuitpython")
def test_a_reload_runs_atexit_and_says_why_it_ran(bench, tmp_path, capsys):
    source = """
    import atexit, supervisor
    print(supervisor.runtime.run_reason.name)
    if supervisor.runtime.run_reason is supervisor.RunReason.STARTUP:
        atexit.register(print, "bye")
        supervisor.reload()
    """
    assert run(bench, tmp_path, source, 0.2) is None
    assert capsys.readouterr().out.split() == ["STARTUP", "bye", "SUPERVISOR_RELOAD"]


def test_a_board_file_can_press_ctrl_c_and_reset(tmp_path, capsys):
    source = """
    import time
    try:
        time.sleep(9)
    except KeyboardInterrupt:
        print("stopped at", time.ticks_ms())
    """
    events = [{"at": at, "mcu": what} for at, what in enumerate(("reset", "SIGINT"), 1)]
    chips = {"keys": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}}
    with Bench.build("pico", chips, events=events) as bench:
        assert run(bench, tmp_path, source, 3) is None
        with pytest.raises(InputError, match="only SIGINT"):
            bench.kill()
    assert capsys.readouterr().out == "stopped at 1000\n"


@on("pico", "pico-circuitpython", "esp32", "esp32-circuitpython")
def test_pwm_follows_the_cpus_clock_where_it_counts_it(bench):
    def set_clock(hertz):
        if bench.board.target.runtime == "micropython":
            __import__("machine").freq(hertz)
        else:
            __import__("microcontroller").cpu.frequency = hertz

    pwm(bench, 18, 1000, 32768)
    on_pico = "pico" in bench.board.platform
    set_clock(240_000_000)
    assert train(bench, 18) == approx((1920 if on_pico else 1000, 0.5), rel=0.02)
    set_clock(40_000_000)
    assert train(bench, 18)[0] == approx(320 if on_pico else 500, rel=0.02)
    pwm(bench, 21, 1000, 32768)
    assert train(bench, 21)[0] == approx(1000, rel=0.02)
    with pytest.raises(ValueError, match="frequency"):
        set_clock(7_000_000)


@on("pico", "esp32")
def test_a_paused_program_is_reset_out_of_a_sleep(bench, tmp_path, capsys):
    path = tmp_path / "main.py"
    path.write_text("import machine\nprint('up')\nmachine.deepsleep(60_000)")
    bench.start_firmware(path)
    bench.run(1)
    bench.reset()
    bench.run(1)
    assert capsys.readouterr().out == "up\nup\n"
