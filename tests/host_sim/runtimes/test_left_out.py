"""What stays out of the fakes points to the emulator."""

import pytest

from tests.host_sim.runtimes.rig import KEYS, PI, on, run


@pytest.mark.bench(chips=KEYS)
@pytest.mark.parametrize(
    ("bench", "source"),
    [
        ("pico", "import rp2\n@rp2.asm_pio()\ndef blink(): pass"),
        ("pico2", "from rp2 import PIO, StateMachine\nStateMachine(0)"),
        ("pico", "import machine\nmachine.USBDevice()"),
        ("pico-circuitpython", "import displayio"),
        ("pico-circuitpython", "import rp2pio"),
        ("pico-circuitpython", "import usb_hid"),
    ],
    indirect=["bench"],
)
def test_the_refusal_names_the_image_option(bench, tmp_path, source):
    assert "--image" in run(bench, tmp_path, source).message


@on(PI)
@pytest.mark.parametrize("module", ["RPi.GPIO", "gpiozero", "serial", "spidev"])
def test_a_pis_other_hardware_libraries_are_refused(bench, tmp_path, module):
    assert run(bench, tmp_path, f"import {module}").message.endswith("is not simulated")
