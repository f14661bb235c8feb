"""`deploy` and `mip install` through the real mpremote, onto the emulated Pico behind a pty."""

import sys

import pytest

from tests.support.programs import need

from .cable import converse
from .images import booted, program

pytestmark = pytest.mark.slow

RUNNING = """
    import time
    while True:
        time.sleep(0.02)
"""
GUARDED = """
    import machine, time
    watchdog = machine.WDT(timeout={})
    while True:
        watchdog.feed()
        time.sleep(0.02)
"""


@pytest.mark.parametrize("old", [RUNNING, GUARDED.format(500)], ids=["running", "watchdog"])
def test_deploy(tmp_path, old):
    deploy = [sys.executable, "-m", "ledboost_tools", "deploy", "pico-ncp5008", "--force"]
    with booted("pico") as bench:
        bench.run_firmware(program(tmp_path, old), 0.1)
        status, said = converse(bench, lambda port: [*deploy, "--port", port])
        assert status == 0, said
        bench.run(2)
        assert bench["panel"].level == 7
        assert not [entry for entry in bench.timeline if entry.time > bench.time - 1]
        assert not bench.violations + bench.warnings


# mpremote feeds no watchdog, so only a long one leaves it the time.
@pytest.mark.parametrize("old", [RUNNING, GUARDED.format(8388)], ids=["running", "watchdog"])
def test_mip_install(tmp_path, old):
    use = "import ledboost.ncp5008 as d, machine as m; d.NCP5008(m.Pin(2), m.Pin(3)).level = 4"
    actions = ["mip", "install", "./package.json", "+", "exec", use]
    with booted("pico") as bench:
        bench.run_firmware(program(tmp_path, old), 0.1)
        status, said = converse(bench, lambda port: [need("mpremote"), "connect", port, *actions])
        assert status == 0, said
        assert bench["panel"].level == 4
