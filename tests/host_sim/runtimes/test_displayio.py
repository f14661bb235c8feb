"""Adafruit's display libraries run, and `backlight_pin` is driven as the real image drives it."""

import shutil
from importlib.util import find_spec

import pytest

from host_sim import Bench
from tests.host_sim.emulator import images
from tests.host_sim.runtimes.rig import run

TV = {"tv": {"part": "NCS29001", "pins": {"stby": 6, "pwm": 13}}}
DISPLAY = """
import board, busio, digitalio, displayio, fourwire, time
from adafruit_st7789 import ST7789
displayio.release_displays()
bus = fourwire.FourWire(busio.SPI(board.GP10, board.GP11), command=board.GP8, chip_select=board.GP9)
display = ST7789(bus, width=8, height=8, auto_refresh=False, backlight_pin=board.GP13{})
"""
DRAWS = """
import terminalio, vectorio
from adafruit_display_shapes.roundrect import RoundRect
from adafruit_display_text import bitmap_label, label
display.root_group = group = displayio.Group(scale=2)
palette = displayio.Palette(1)
palette[0] = 0x00FF00
group.append(displayio.TileGrid(displayio.Bitmap(8, 8, 1), pixel_shader=palette, x=1))
group.append(vectorio.Circle(pixel_shader=palette, radius=3, x=1, y=1))
group.append(RoundRect(0, 0, 20, 20, 4, fill=0xFF, outline=0))
for kind in (label, bitmap_label):
    group.append(kind.Label(terminalio.FONT, text="Hi", scale=2, background_color=1))
    group[-1].text = "Hello"
    group[-1].anchor_point, group[-1].anchored_position = (0.5, 0.5), (40, 40)
    print(group[-1].bounding_box[2], len(group))
"""


def test_text_and_shapes(tmp_path, capsys):
    with Bench.build("pico-circuitpython", TV) as bench:
        assert run(bench, tmp_path, DISPLAY.format("") + DRAWS, 2) is None
    assert capsys.readouterr().out.split() == ["30", "4", "30", "5"]  # five glyphs of six pixels


@pytest.mark.parametrize("real", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("options", "hertz", "duty"),
    [("", 50_000, 0.25), (", backlight_pwm_frequency=2000, backlight_on_high=False", 2000, 0.75)],
)
def test_the_backlight_pin_outlasts_the_program(tmp_path, real, options, hertz, duty):
    shutil.copy(find_spec("adafruit_st7789").origin, tmp_path)
    image = images.image("pico-circuitpython") if real else None
    dims = "digitalio.DigitalInOut(board.GP6).switch_to_output()\ndisplay.brightness = 0.25\n"
    with Bench.build("pico-circuitpython", TV, image=image) as bench:
        assert run(bench, tmp_path, DISPLAY.format(options) + dims + "time.sleep(0.1)", 4) is None
        pwm = bench.pin(13).signal
        assert (pwm.frequency, pwm.duty) == pytest.approx((hertz, duty), rel=0.002)
        assert "dimming-frequency" in [violation.rule for violation in bench.violations]


def test_releasing_the_displays_frees_the_pin(tmp_path):
    source = DISPLAY.format("") + "displayio.release_displays()\nimport digitalio\n"
    with Bench.build("pico-circuitpython", TV) as bench:
        assert run(bench, tmp_path, source + "digitalio.DigitalInOut(board.GP13)", 2) is None
