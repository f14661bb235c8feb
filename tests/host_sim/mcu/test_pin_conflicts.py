"""A pin that a peripheral takes from a light is a warning."""

import pytest

from ledboost.ncp5008 import NCP5008
from tests.host_sim.runtimes.rig import PI, on, run


def panel(cs, clock):
    pins = {"cs": cs, "clock": clock}
    return {"panel": {"part": "NCP5008", "pins": pins, "pull_up": {"cs": "10k"}}}


def taken(bench):
    return [(each.chip, each.message) for each in bench.warnings if each.rule == "pin-taken"]


@on("esp32", chips=panel(32, 13))
@pytest.mark.parametrize(
    ("source", "use"),
    [
        ("SPI(1)", "MOSI of SPI"),
        ("SoftSPI(sck=13, mosi=18, miso=19)", "SCK of SPI"),
        ("UART(2, tx=13)", "TX of a UART"),
        ("SoftI2C(13, 18)", "SCL of I2C"),
        ("TouchPad(Pin(13))", "a touch pad"),
        ("import neopixel; neopixel.NeoPixel(Pin(13), 1).write()", "the data line of pixels"),
        ("import dht; dht.DHT11(Pin(13)).measure()", "the data line of a DHT sensor"),
    ],
)
def test_micropython(bench, tmp_path, source, use):
    assert run(bench, tmp_path, f"from machine import *\n{source}") is None
    ((chip, message),) = taken(bench)
    assert chip == "panel"
    assert f"GPIO13 is the clock pin of panel, and the program takes it as {use}." in message


@on("pico", chips=panel(2, 8))
@pytest.mark.violates("floating-input")
def test_a_default_miso_takes_the_pin_from_a_driver_that_came_first(bench):
    from machine import SPI, Pin

    light = NCP5008(Pin(2), Pin(8))
    SPI(1, sck=Pin(10), mosi=Pin(11))
    light.level = 5
    bench.run(0.01)
    assert bench["panel"].led_current < 1e-4
    assert "MISO of SPI" in taken(bench)[0][1]


@on("pico", chips=panel(2, 8))
def test_a_driver_that_comes_after_takes_a_default_miso_back(bench):
    from machine import SPI, Pin

    spi = SPI(1, sck=Pin(10), mosi=Pin(11))
    NCP5008(Pin(2), Pin(8)).level = 5
    spi.write(b"frame")
    bench.run(0.01)
    assert bench["panel"].led_current > 0.01
    assert not bench.warnings


@on("pico")
def test_a_bus_is_the_lights_own_unless_it_is_crossed(bench):
    from machine import I2C, SoftI2C

    I2C(0, sda=4, scl=5)
    assert not taken(bench)
    SoftI2C(sda=5, scl=4)
    assert len(taken(bench)) == 2


@on("pico-circuitpython", chips=panel(2, 11))
@pytest.mark.parametrize(
    "source",
    [
        "import busio; busio.SPI(board.GP10, board.GP11)",
        "import keypad; keypad.Keys([board.GP11], value_when_pressed=False)",
        "import neopixel; neopixel.NeoPixel(board.GP11, 3).show()",
    ],
)
def test_circuitpython(bench, tmp_path, source):
    assert run(bench, tmp_path, f"import board\n{source}") is None
    assert [chip for chip, _ in taken(bench)] == ["panel"]


@on(PI, chips=panel(17, 8))
def test_the_kernel_works_a_chip_select_that_the_program_never_names(bench):
    import board

    board.SPI()
    assert "chip select of SPI" in taken(bench)[0][1]
