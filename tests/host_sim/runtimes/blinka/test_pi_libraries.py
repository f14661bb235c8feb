"""RPi.GPIO, spidev and smbus, with the real gpiozero and luma on top of them."""

import pytest

from tests.host_sim.runtimes.rig import BUTTON, PI, PI_KEYS, on, run, train

TV = {"tv": {"part": "NCS29001", "pins": {"stby": 17, "pwm": 18}}}


@on(PI, chips=TV, **BUTTON)
def test_rpi_gpio_by_the_headers_numbers(bench, tmp_path):
    source = """
        import time
        import RPi.GPIO as GPIO
        GPIO.setmode(GPIO.BOARD)
        GPIO.setup(11, GPIO.OUT, initial=GPIO.HIGH)
        GPIO.setup(12, GPIO.OUT)
        GPIO.setup(8, GPIO.IN, pull_up_down=GPIO.PUD_UP)
        pwm = GPIO.PWM(12, 200)
        pwm.start(50)
        time.sleep(0.1)
        GPIO.output(11, GPIO.LOW)
        GPIO.add_event_detect(8, GPIO.FALLING, lambda pin: pwm.ChangeDutyCycle(pin * 10), 20)
        time.sleep(9)
    """
    bench.at(0.5, lambda: bench.press("key"))
    assert run(bench, tmp_path, source) is None
    assert (train(bench, 18), bench["tv"].state) == ((200, 0.8), "on")


@on(PI, chips=TV, **BUTTON)
def test_gpiozero_runs_on_the_simulated_clock(bench, tmp_path, capsys):
    source = """
        import time
        from signal import pause
        from gpiozero import LED, PWMLED, Button
        lamp, dimmer, key = LED(23), PWMLED(18, frequency=200), Button(14, hold_time=60)
        lamp.blink(100, 100)
        key.when_held = lambda: (print(round(time.monotonic())), setattr(dimmer, "value", 0.4))
        pause()
    """
    edges = []
    bench.pin(23).watch(lambda level: edges.append((round(bench.time), level)))
    bench.at(10, lambda: bench.press("key", 100))
    assert run(bench, tmp_path, source, 250) is None
    assert capsys.readouterr().out == "70\n"
    assert edges[-3:] == [(0, 1), (100, 0), (200, 1)]
    assert train(bench, 18) == (200, pytest.approx(0.4))


@on(PI, chips=TV)
def test_lumas_backlight(bench, tmp_path):
    source = """
        import time
        from luma.core.interface.serial import spi
        from luma.lcd.device import st7735
        import RPi.GPIO as GPIO
        bus = spi()
        st7735(bus, gpio_LIGHT=17, active_low=False).backlight(False)
        GPIO.setup(18, GPIO.OUT)  # which RPi.GPIO needs before a PWM, and luma leaves out
        device = st7735(bus, gpio_LIGHT=18, pwm_frequency=200)
        device.backlight(30)
        time.sleep(9)
    """
    assert run(bench, tmp_path, source) is None
    assert (train(bench, 18), bench["tv"].state) == ((200, pytest.approx(0.3)), "on")


@on(PI, chips=PI_KEYS)
@pytest.mark.parametrize("module", ["smbus", "smbus2"])
def test_smbus_reaches_the_chip(bench, tmp_path, module):
    source = f"import {module}\nbus = {module}.SMBus(1)\nbus.write_byte_data(0x39, 1, 0x80 | 20)\n"
    assert "[Errno 121]" in run(bench, tmp_path, source + "bus.write_byte(0x50, 0)").message
    assert bench["keys"].backlight_register == 0x94


@on(PI, chips=PI_KEYS)
def test_spidev_takes_its_time(bench):
    import spidev

    spi = spidev.SpiDev(0, 0)
    spi.max_speed_hz = 1_000_000
    assert spi.xfer2([1] * 1000) == [0] * 1000
    assert bench.time == pytest.approx(0.008, abs=0.0001)
