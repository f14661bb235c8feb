"""What `ledboost sim` ends on, and what its output files leave as it was."""

import os
import signal
import subprocess
import sys

import pytest

from ledboost_tools.exports import vcd_writer

from .conftest import BOARD, FIRMWARE

COMMAND = [sys.executable, "-m", "ledboost_tools", "sim", "."]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and signals")


def test_a_warning_is_in_the_last_line_and_fails_only_a_strict_run(ledboost, project):
    folder = project(board=BOARD.replace("cs = 2, clock = 3", "cs = 10, clock = 11"))
    run = ledboost("sim", folder, "--report", "page.html")
    assert run.status == 0
    assert run.out.endswith("panel: the LEDs stayed dark.\nNo violations, 1 warning.\n")
    assert "never-driven" in (folder / "page.html").read_text()
    strict = ledboost("sim", folder, "--strict", "--json")
    assert strict.status == 1
    assert [*strict.json["warnings"][0]] == ["time", "chip", "rule", "message", "count"]


def test_a_failed_program_does_not_end_on_no_violations(ledboost, project):
    run = ledboost("sim", project(firmware=FIRMWARE.replace('print("lit")', "1 / 0")))
    assert run.out.endswith("No violations, but the firmware failed.\n")


@pytest.mark.parametrize(
    ("program", "ending"),
    [
        ("time.sleep(9.7); light.off()", "ended dark. The most"),
        ("time.sleep(9.999); light.off()", "ended dark. The most"),
        ("light.off(); time.sleep(9.99); light.level = 7", "ended at 24.1 mA"),
        ("while True: light.off(); time.sleep(0.3); light.on(); time.sleep(0.3)", "still being"),
    ],
)
def test_the_last_lines_tell_how_the_light_was_left(ledboost, project, program, ending):
    run = ledboost(
        "sim", project(firmware=FIRMWARE.replace('print("lit")', program)), "--seconds", 10
    )
    assert ending in run.out.splitlines()[-2]
    assert "Means from 9 s to 10 s" in run.out


@posix
def test_ctrl_c_during_start_up_gives_no_traceback():
    script = (
        "import signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def press(event, args):\n"
        "    if event == 'import' and args[0] == 'argparse': signal.raise_signal(signal.SIGINT)\n"
        "sys.addaudithook(press)\n"
        "from ledboost_tools.cli import main\n"
        "sys.exit(main(['sim', 'pico-ncp5008']))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (130, "ledboost: interrupted\n")


@pytest.mark.parametrize(("seconds", "noted"), [(1, True), (4, False)])
def test_an_effect_that_is_cut_off_is_a_note(ledboost, project, seconds, noted):
    fade = (
        "from ledboost.effects import Animator\nfx = Animator(light)\nfx.fade_to(0, 1.5)\nfx.wait()"
    )
    folder = project(firmware=FIRMWARE.replace('print("lit")', fade))
    run = ledboost("sim", folder, "--seconds", seconds, "--strict")
    assert (run.status, "may be cut off" in run.out) == (0, noted)


def test_a_program_finds_the_board_file_beside_it(ledboost, project):
    folder = project()
    (folder / "dim.py").write_text(FIRMWARE.replace("= 7", "= 1"))
    assert ledboost("sim", "dim.py", "--json").json["chips"]["panel"]["level"] == 1
    (folder / "board.toml").unlink()
    assert "is a program, not a board file" in ledboost("sim", "dim.py").err


def test_printed_text_is_in_the_report_and_never_steers_the_terminal(ledboost, project):
    folder = project(firmware=FIRMWARE.replace('"lit"', r'"\x1b[2J<b>a\rb"'))
    run = ledboost("sim", folder, "--report", "page.html")
    assert r"\x1b[2J<b>a\rb" in run.out
    assert r"\x1b[2J&lt;b&gt;a\rb" in (folder / "page.html").read_text()
    as_json = ledboost("sim", folder, "--json")
    assert as_json.json["printed"][0]["text"] == "\x1b[2J<b>a\rb"
    assert "\x1b" not in as_json.err


def test_a_dash_is_stdout(ledboost, project):
    folder = project()
    run = ledboost("sim", folder, "--csv", "-")
    assert run.out.startswith("start,end,chip") and "violations" not in run.out
    assert run.err.endswith("No violations.\n")
    assert not (folder / "-").exists()


@posix
def test_a_log_that_stdout_is_appended_to_is_kept(project):
    log = project() / "log"
    log.write_text("before\n")
    with log.open("a") as stream:
        subprocess.run([*COMMAND, "--csv", "/dev/stdout"], stdout=stream, check=True)
    assert log.read_text().startswith("before\nstart,end,chip")
    assert log.read_text().endswith("No violations.\n")


@posix
@pytest.mark.parametrize(("mode", "status"), [(0o444, 2), (0o600, 0), (0o664, 0)])
def test_an_old_file_keeps_its_mode(ledboost, project, mode, status):
    old = project() / "run.csv"
    old.write_text("old")
    old.chmod(mode)
    assert ledboost("sim", ".", "--csv", old).status == status
    assert (old.stat().st_mode & 0o777, old.read_text() == "old") == (mode, bool(status))


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_draft(project, name):
    folder = project()
    script = (
        "import signal; from ledboost_tools import cli; from ledboost_tools.commands import sim\n"
        f"sim.progress = lambda *_: signal.raise_signal(signal.{name})\n"
        "cli.main(['sim', '.', '--csv', 'a.csv', '--vcd', 'a.vcd'])"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == -getattr(signal, name)
    assert sorted(os.listdir(folder)) == ["board.toml", "main.py"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_named_and_takes_nothing_else_with_it(ledboost, project):
    run = ledboost("sim", project(), "--csv", "/dev/full", "--vcd", "run.vcd")
    assert (run.status, run.err) == (
        2,
        "ledboost: cannot write /dev/full: No space left on device\n",
    )
    assert "No violations." in run.out and os.path.getsize("run.vcd")


def test_too_many_edges_are_found_when_they_are_passed(ledboost, project, monkeypatch):
    monkeypatch.setattr(vcd_writer, "MOST_EDGES", 20_000)
    pulses = "from machine import PWM\nPWM(Pin(16), freq=1000, duty_u16=999)"
    folder = project(firmware=FIRMWARE.replace('print("lit")', pulses))
    (folder / "run.vcd").write_text("old")
    run = ledboost("sim", folder, "--seconds", "1h", "--vcd", "run.vcd", "--csv", "run.csv")
    assert run.status == 2
    assert run.err.count("passed the limit of 20,000 edges at 9.9") == 1
    assert "No violations." in run.out and (folder / "run.csv").stat().st_size
    assert (folder / "run.vcd").read_text() == "old"


def test_help_keeps_names_whole(ledboost, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    assert "-\n" not in ledboost("new", "--help").out
