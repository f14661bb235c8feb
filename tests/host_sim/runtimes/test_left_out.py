"""PIO does nothing, and what would change a light in the dark is refused or warned of."""

import pytest

from tests.host_sim.runtimes.rig import on, run

PANEL = {"panel": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}}
PIO = """
import rp2
from machine import Pin
@rp2.asm_pio(sideset_init=(rp2.PIO.OUT_LOW,) * 2, autopull=True)
def pixels():
    out(x, 1).side(0)[2]
machine = rp2.StateMachine(0, pixels, freq=8_000_000, sideset_base=Pin({}))
machine.active(1)
machine.put(5, 8)
"""
RP2PIO = """
import board, rp2pio
rp2pio.StateMachine(b"ab", 8_000_000, first_set_pin=board.GP{}, set_pin_count=2).write(b"a")
"""


@on("pico", "pico-circuitpython", chips=PANEL)
def test_pio_is_accepted_unless_it_drives_a_light(bench, tmp_path):
    source = PIO if bench.board.platform == "pico" else RP2PIO
    assert run(bench, tmp_path, source.format(16)) is None
    message = run(bench, tmp_path, source.format(1)).message
    assert "PIO on GPIO2, which is the cs pin of panel" in message and "--image" in message


@on("pico")
def test_the_implementation_is_a_tuple_too(bench, tmp_path):
    source = "import sys\nassert sys.implementation[1] == sys.implementation.version"
    assert run(bench, tmp_path, source) is None


@on("pico", "pico-circuitpython", chips=PANEL)
@pytest.mark.parametrize(("pause", "rules"), [(0, ["boot-loop"]), (20, ["never-driven"])])
def test_a_boot_loop_is_warned_of_and_the_pins_are_not_blamed(bench, tmp_path, pause, rules):
    module = "machine" if bench.board.platform == "pico" else "microcontroller"
    source = f"import time, {module}\ntime.sleep({pause})\n{module}.reset()"
    assert run(bench, tmp_path, source, 10 + 5 * pause) is None
    assert [warning.rule for warning in bench.warnings] == rules


LIGHTS = """
from machine import I2C, Pin
from ledboost.ncp5008 import NCP5008
from ledboost.ncp5608 import NCP5608
light, chip = NCP5008(Pin(2), Pin(3)), NCP5608(I2C(0, sda=Pin(4), scl=Pin(5)))
"""


@on("pico", chips=PANEL | {"keys": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}})
@pytest.mark.parametrize("in_a_test", [False, True])
@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("light.brigthness = 0", "Did you mean `brightness`?"),
        ("light.duty_cycle = 100", "Did you mean `value`?"),
        ("light.on = True", "Call on() instead."),
        ("chip.brightness = 0.5", "Set `backlight.brightness`"),
        ("chip.flash.current = 20", "Did you mean `current_ma`?"),
        ("light.value = False; light.name = 'panel'; light.row = 2; chip.leds = 3", None),
    ],
)
def test_a_setting_that_goes_nowhere_is_warned_of(bench, tmp_path, in_a_test, line, advice):
    if in_a_test:
        exec(LIGHTS + line, {})
    else:
        assert run(bench, tmp_path, LIGHTS + line) is None
    told = [each.message for each in bench.warnings if each.rule == "unused-setting"]
    assert [advice in message for message in told] == [True] * bool(advice)
