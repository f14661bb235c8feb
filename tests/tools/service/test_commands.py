"""`serve`, `set` and `get` as commands."""

import signal
import subprocess
import sys

import pytest

from tests.support.programs import need

from .conftest import board_file, eventually


def test_set_and_get_use_the_service(serve, ledboost):
    service = serve(chip="pwm")
    light = (service.board, "lamp")

    def after(*words):
        assert ledboost("set", *light, *words, "--dir", service.dir).status == 0
        return ledboost("get", *light, "--dir", service.dir).out.strip()

    steps = ["40%", "+10%", "10%+", "-10%", "10%-", "+90%", "-100%", "-5%", "+5%"]
    shown = ["40%", "50%", "60%", "50%", "40%", "100%", "0%", "0%", "5%"]
    assert [after(step) for step in steps] == shown
    assert after("80%", "--fade", "0.1") == "80%"
    assert service["brightness"] == 204


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_signal_ends_it_dark(serve, number):
    service = serve()
    eventually(lambda: service["led_current"] > 0.1)
    service.process.send_signal(number)
    assert service.process.wait(30) == 0
    assert service["led_current"] < 1e-5 and "Traceback" not in service.log


def test_a_second_copy_is_refused_and_the_first_goes_on(serve, ledboost):
    service = serve()
    second = ledboost("serve", service.board, "--dir", service.dir, "--simulate")
    assert second.status == 2 and "already running" in second.err
    (service.lamp / "brightness").write_text("77")
    eventually(lambda: service["actual_brightness"] == 77)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--mqtt", "mqtt://me:hunter2@127.0.0.1"], "takes no password"),
        (["--mqtt", "http://127.0.0.1"], "expected mqtt://HOST"),
        (["--mqtt", "mqtt://127.0.0.1:70000"], "1 to 65535"),
        (["--mqtt", "mqtt://me@127.0.0.1", "--mqtt-password-file", "hunter2"], "cannot read"),
        (["--mqtt-name", "x"], "needs --mqtt"),
        ([], "--simulate"),
    ],
)
def test_bad_options_are_refused_and_no_password_is_repeated(ledboost, tmp_path, options, words):
    run = ledboost("serve", board_file(tmp_path, "i2c"), "--dir", tmp_path / "run", *options)
    assert run.status == 2 and words in run.err and "hunter2" not in run.err
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("name", ["plain", 'a b%c$d"e'])
def test_systemd_accepts_the_unit(ledboost, tmp_path, name):
    (folder := tmp_path / name).mkdir()
    (secret := tmp_path / "secret").write_text("hunter2\n")
    mqtt = ("--mqtt", "mqtt://me@127.0.0.1", "--mqtt-password-file", secret)
    unit = ledboost("serve", board_file(folder, "i2c"), "--systemd", *mqtt).out
    assert "\nUser=" in unit and "User=root" not in unit and "hunter2" not in unit
    (path := tmp_path / "ledboost.service").write_text(unit)
    done = subprocess.run([need("systemd-analyze"), "verify", path], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_service_loads_neither_numpy_nor_the_solver(tmp_path):
    script = (
        "import sys, ledboost_tools.cli, ledboost_tools.commands.serve as serve\n"
        "import ledboost_tools.service.main, ledboost_tools.service.home_assistant\n"
        "from ledboost_tools.parts import family_of\n"
        "for spec in serve.load_board(sys.argv[1]).chips.values(): family_of(spec).driver\n"
        "print([n for n in sys.modules if n == 'numpy' or n.startswith('host_sim.solver._')])"
    )
    for chip in ("remote", "i2c", "pwm"):
        command = [sys.executable, "-c", script, board_file(tmp_path, chip)]
        assert subprocess.check_output(command, text=True) == "[]\n"
