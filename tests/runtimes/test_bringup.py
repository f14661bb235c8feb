"""`ledboost bringup` on a Pi, on the real Blinka."""

import pytest

from .blinka import run_blinka
from .test_set import Pi

SCRIPT = """\
import io, sys
from ledboost_tools.cli import main
sys.stdin = io.StringIO({answers!r})
sys.exit(main(["bringup", {board!r}, "--readings", {readings!r}]))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("chip", "skipped", "lit"),
    [("i2c", 9, "register 0x81"), ("remote", 13, "level 1"), ("pwm", 13, "3 %")],
)
def test_it_lights_the_lowest_level_and_stops_dark_at_a_danger(tmp_path, chip, skipped, lit):
    pi, readings = Pi(tmp_path, chip), tmp_path / "readings.toml"
    answers = "\n" * skipped + "rubbish\n20 A\n"
    script = tmp_path / "script.py"
    script.write_text(SCRIPT.format(answers=answers, board=str(pi.file), readings=str(readings)))
    done = run_blinka(pi.kernel, script)
    assert done.status == 1 and "That cannot be read" in done.output, done.output
    assert "Stopped, with the light dark: supply_current is 20 A" in done.output
    assert "level = 1\n" in readings.read_text()
    pi.circuit.clock.advance(10**8)
    assert pi.lamp.state == "off" and not pi.circuit.violations
    assert any(lit in entry.text for entry in pi.circuit.timeline), pi.circuit.timeline
