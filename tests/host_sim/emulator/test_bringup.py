"""`bringup --port` through the real mpremote, with a person who reads the emulated board."""

import re
import signal
import sys
import tomllib

import pytest

from .cable import converse
from .images import booted, program

pytestmark = pytest.mark.slow

# The user's own program has the light on, and must neither stay nor come back.
OWN = """
    import time
    from machine import Pin
    from ledboost.ncp5008 import NCP5008
    NCP5008(Pin(2), Pin(3)).level = 7
    while True:
        time.sleep(0.02)
"""


def go_through(tmp_path, bench, instead=lambda process, key: None):
    """The readings with no power are skipped. Returns the status, the text and the lit levels."""
    chip, levels = bench["panel"], []

    def person(process, said):
        prompt = re.search(r"(?:(\w+) \(\S+\): |ready\. )$", said)
        if not prompt:
            return
        if not prompt[1] and (volts := re.findall(r"the supply (?:down )?to (\d\S*) V,", said)):
            assert chip.state == "off"
            chip.set(vbat=float(volts[-1]))
        bench.run(0.05)
        key, answer = prompt[1], ""
        if key == "supply":
            answer = f"{chip.spec.vbat}"
        elif key in ("supply_current", "v_out", "led_current"):
            answer = f"{getattr(chip, key):.4g} {'V' if key == 'v_out' else 'A'}"
        levels.extend([chip.level] * (key == "led_current"))
        process.stdin.write(f"{instead(process, key) or answer}\n".encode())

    words = ["bringup", "pico-ncp5008", "--readings", tmp_path / "readings.toml", "--port"]
    bench.run_firmware(program(tmp_path, OWN), 0.5)
    assert chip.level == 7
    command = [sys.executable, "-m", "ledboost_tools", *words]
    status, said = converse(bench, lambda port: [*command, port], person, most_seconds=100)
    bench.run(10)  # longer than a watchdog
    assert chip.state == "off" and "Traceback" not in said, said
    return status, said, levels


def test_a_good_board_goes_through_every_level_and_passes(tmp_path):
    with booted("pico") as bench:
        status, said, levels = go_through(tmp_path, bench)
        assert (status, levels) == (0, [1, 4, 7, 7]), said
        assert not bench.violations
    tables = tomllib.loads((tmp_path / "readings.toml").read_text())["readings"]
    assert [table["level"] for table in tables] == [0, 1, 4, 7, 7]


def test_a_dangerous_reading_darkens_the_light_and_stops(tmp_path):
    with booted("pico") as bench:

        def instead(process, key):
            return "15.6" if key == "v_out" and bench["panel"].state == "on" else None

        status, said, levels = go_through(tmp_path, bench, instead)
    assert (status, levels) == (1, []) and "Stopped, with the light dark" in said
    assert '"15.6 V"' in (tmp_path / "readings.toml").read_text()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_darkens_the_light_and_keeps_the_readings(tmp_path, number):
    with booted("pico") as bench:

        def instead(process, key):
            if key == "led_current":
                process.send_signal(number)

        status, said, levels = go_through(tmp_path, bench, instead)
    assert (status, levels) == (130, [1]), said
    assert "level = 1" in (tmp_path / "readings.toml").read_text()
