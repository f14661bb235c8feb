"""How a Pi's program ends. The order of events is CPython's."""

import signal

import pytest
from pytest import approx

from host_sim import Bench, InputError
from tests.host_sim.runtimes.rig import PI, PI_KEYS, on, run

on_a_pi = on(PI, chips=PI_KEYS)
PROGRAM = """
import atexit, os, signal, sys, time, board, digitalio, pwmio
lamp = digitalio.DigitalInOut(board.D17)
lamp.switch_to_output(True)
dim = pwmio.PWMOut(board.D18, frequency=100, duty_cycle=60000)
atexit.register(print, "atexit")
{setup}
try:
    time.sleep(1)
    print("slept")
finally:
    lamp.value = False
    print("finally")
"""
PASS_ON = """
def handler(number, frame):
    print("handler")
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
signal.signal(signal.SIGHUP, handler)
"""


@on_a_pi
@pytest.mark.parametrize(
    ("sent", "setup", "printed"),
    [
        (None, "", "slept finally atexit"),
        ("SIGTERM", "", ""),
        ("hup", "", ""),
        ("SIGKILL", "", ""),
        ("SIGWINCH", "", "slept finally atexit"),
        ("SIGINT", "", "finally atexit"),
        ("SIGTERM", "signal.signal(15, signal.SIG_IGN)", "slept finally atexit"),
        ("SIGTERM", "signal.signal(15, lambda *_: sys.exit())", "finally atexit"),
        (15, "signal.signal(15, lambda n, _: print(n))", "15 slept finally atexit"),
        ("SIGHUP", PASS_ON, "handler"),
        (None, "signal.setitimer(signal.ITIMER_REAL, 0.5)", ""),
        (None, "time.sleep(0.5)\nos._exit(0)", ""),
    ],
)
def test_what_runs_and_what_the_pins_are_left_at(bench, tmp_path, capsys, sent, setup, printed):
    if sent:
        bench.at(0.503, lambda: bench.send_signal(sent))
    assert run(bench, tmp_path, PROGRAM.format(setup=setup), 2) is None
    assert capsys.readouterr().out.split() == printed.split()
    killed = "finally" not in printed
    assert (bench.pin(17).signal, bench.pin(18).signal) == (int(killed), int(killed))


@on_a_pi
def test_pause_returns_after_a_handler_and_alarm_counts_down(bench):
    signal.signal(signal.SIGALRM, lambda *_: None)
    assert (signal.alarm(5), signal.alarm(2)) == (0, 5)
    signal.pause()
    assert bench.time == approx(2, abs=1e-3)


@on_a_pi
def test_a_program_cannot_signal_another_process(bench, tmp_path):
    error = run(bench, tmp_path, "import os\nos.kill(os.getpid() + 1, 0)")
    assert error.message.startswith("ProcessLookupError")


@on_a_pi
def test_bad_signals_are_refused(bench):
    with pytest.raises(OSError):
        signal.signal(signal.SIGKILL, print)
    with pytest.raises(InputError, match="Did you mean 'SIGTERM'"):
        bench.send_signal("SIGTREM")


@on_a_pi
def test_a_test_can_end_the_program_that_it_stands_in_for(bench):
    import atexit

    ran = []
    atexit.register(ran.append, 1)
    atexit.register(ran.append, 2)
    bench.end_program()
    atexit.register(ran.append, 3)
    bench.kill()
    bench.end_program()
    assert ran == [2, 1]


def test_the_hosts_handlers_are_never_touched():
    before = signal.getsignal(signal.SIGTERM)
    with Bench.build(PI, PI_KEYS):
        signal.signal(signal.SIGTERM, print)
        assert signal.getsignal(signal.SIGTERM) is print
        assert vars(signal)["getsignal"](15) is before
    assert signal.getsignal(signal.SIGTERM) is before
