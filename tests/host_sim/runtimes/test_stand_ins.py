from dataclasses import replace

import pytest

from host_sim import Bench
from host_sim.board import board_from_dict
from tests.host_sim.runtimes.rig import KEYS, PI, run


def with_stand_ins(platform, *names):
    board = board_from_dict({"platform": platform, "chips": KEYS})
    return Bench(replace(board, stand_ins=names))


USES = """
import asyncio, time
import vendor.inner.most as most
from vendor import Display, BusError
from vendor.constants import *
from own import helper
display = Display(kind=DISPLAY_PICO)
width, height = display.get_bounds()
first, *rest = display.pens()
assert list(display.keys()) == [] and len(display) == 0 and not display.pressed()
assert int(width / 2 + 10 // height - 1) == 0 and width < 1 and "%d" % width == "0"
for _ in range(width): raise AssertionError
time.sleep(most.PAUSE)
class Screen(Display):
    def __init__(self):
        super().__init__(1, size=2)
        self.draw_text("a")
    def own(self): return 5
assert Screen().own() == 5 and isinstance(Screen(), Display)
@helper.route("/")
def page(): return 6
with display.frame() as frame: frame[0] = frame[1:2]
try: raise KeyError
except BusError: raise AssertionError
except KeyError: pass
async def spin():
    while True: await display.flush()
async def main():
    asyncio.create_task(spin())
    await asyncio.sleep(0.1)
    print("done", page())
asyncio.run(main())
"""


@pytest.mark.parametrize("platform", ["pico", "esp32-circuitpython", PI])
def test_a_stand_in_accepts_everything(platform, tmp_path, capsys):
    (tmp_path / "own.py").write_text("raise AssertionError")
    with with_stand_ins(platform, "vendor", "own") as bench:
        assert run(bench, tmp_path, USES) is None
    assert capsys.readouterr().out == "done 6\n"


def test_the_timeline_tells_once_of_a_swallowed_call_about_a_light(tmp_path):
    source = "from pico import Display\nd = Display()\nd.clear()\nd.brightness = 1\n"
    with with_stand_ins("pico", "pico") as bench:
        assert run(bench, tmp_path, source + "for n in (0.5, 1): d.set_backlight(n)") is None
        told = [entry.text for entry in bench.timeline if "stand-in" in entry.text]
    assert [text.split(",")[0] for text in told] == [
        "a stand-in swallowed Display.brightness = 1",
        "a stand-in swallowed Display.set_backlight(0.5)",
    ]


@pytest.mark.parametrize(
    ("platform", "source", "name", "image"),
    [
        ("pico", "import picographics", "picographics", False),
        ("pico", "import bluetooth", "bluetooth", True),
        ("esp32", "import cryptolib", "cryptolib", False),
        ("esp32", "from machine import I2S\nI2S(0, mode=I2S.TX)", "machine.I2S", False),
        ("pico-circuitpython", "import usb_hid", "usb_hid", True),
        ("pico2-circuitpython", "from compiled import thing", "compiled", False),
        (PI, "import serial", "serial", False),
        (PI, "import not_installed.part", "not_installed", False),
    ],
)
def test_a_refusal_offers_the_line_that_mends_it(platform, source, name, image, tmp_path):
    (tmp_path / "compiled.mpy").write_bytes(b"C\x06")
    with with_stand_ins(platform) as bench:
        message = run(bench, tmp_path, source).message
    assert f'stand_ins = ["{name}"]' in message and ("--image" in message) == image
    with with_stand_ins(platform, name) as bench:
        assert run(bench, tmp_path, source) is None


def test_a_library_that_a_stand_in_misleads_is_named(tmp_path):
    (tmp_path / "panel.py").write_text("import lvgl\nassert lvgl.COLOR_DEPTH == 16")
    with with_stand_ins("pico", "lvgl") as bench:
        assert 'stand_ins = ["panel"]' in run(bench, tmp_path, "import panel").message


def test_a_test_imports_them_too():
    with with_stand_ins("pico", "lvgl"):
        import lvgl

        assert not lvgl.obj().get_width()
