import pytest

from host_sim import Bench
from ledboost.pin import LightPin
from tests.portable.rig import chips
from tests.support.lights import every_light, rigged

MICROPYTHON = ("pico", "esp32")


@every_light(platforms=MICROPYTHON)
def test_it_answers_as_a_machine_pin_and_pwm(platform, kind):
    with rigged(platform, kind) as rig:
        light = rig.open()
        pin = LightPin(light)
        pin.init(pin.OUT)
        assert (pin.value(), pin(), pin.duty_u16()) == (0, 0, 0)
        pin.value(1)
        rig.expect(light.max_level)
        pin.freq(1000)  # which must not reach an NCS29001
        levels = []
        for duty in (0, 1, 5000, 32768, 65535):
            pin.duty_u16(duty)
            assert pin.duty_u16() == duty
            levels.append(rig.seen())
        assert levels == sorted(levels) and levels[:2] == [0, 1]
        pin.duty(300)
        level = light.level
        assert (pin.duty(), pin.freq()) == (300, 1000)
        pin.low()
        rig.expect_lowest_power()
        pin(True)
        rig.expect(level)
        pin.duty_u16(65536)
        rig.expect(light.max_level)
        pin.deinit()
        rig.expect_lowest_power()


@every_light("ncp5008", "backlight", "ncs29001", platforms=("pico-circuitpython", "raspberry-pi"))
def test_it_answers_as_a_digitalinout_and_a_pwmout(platform, kind):
    with rigged(platform, kind) as rig:
        import digitalio

        light = rig.open()
        with LightPin(light) as pin:
            pin.direction = digitalio.Direction.OUTPUT
            pin.switch_to_output(value=True)
            rig.expect(light.max_level)
            pin.frequency, pin.duty_cycle = 5000, 20_000
            assert (pin.value, pin.duty_cycle, pin.frequency) == (True, 20_000, 5000)
            assert light.value == pytest.approx(20_000 / 65535)
            pin.value = False
            rig.expect_lowest_power()
            with pytest.raises(ValueError, match="duty_cycle must be 0 to 65535"):
                pin.duty_cycle = 70_000
            pin.value = True
        rig.expect_lowest_power()


def test_a_driver_with_two_lights_is_refused():
    with rigged("pico", "backlight") as rig:
        rig.open()
        with pytest.raises(TypeError, match="NCP5608's backlight"):
            LightPin(rig.driver)


RGB_DISPLAY = """
import board, busio, digitalio
from adafruit_rgb_display.st7735 import ST7735S
from ledboost.ncp5008 import NCP5008
from ledboost.pin import LightPin
spi = busio.SPI(board.GP10, board.GP11)
dc, cs = digitalio.DigitalInOut(board.GP8), digitalio.DigitalInOut(board.GP9)
ST7735S(spi, dc, cs, LightPin(NCP5008(board.GP17, board.GP27))).fill(0)
while True:
    pass
"""


def test_adafruits_rgb_display_lights_it(tmp_path):
    (tmp_path / "code.py").write_text(RGB_DISPLAY)
    with Bench.build("pico-circuitpython", chips("ncp5008", "pico")) as bench:
        assert bench.run_firmware(tmp_path / "code.py") is None
        assert (bench["chip"].level, bench.violations) == (7, [])
