"""What differs from board to board, by each port's source."""

import sys

import pytest
from pytest import approx

from host_sim import Device, Pwm
from tests.host_sim.runtimes.rig import BOARDS, ESP32S, PICOS, on, pwm, train


@on(*BOARDS)
def test_each_board_names_itself_and_has_its_own_clock(bench):
    if bench.board.target.runtime == "micropython":
        hertz = __import__("machine").freq()
    else:
        hertz = __import__("microcontroller").cpu.frequency
    assert (sys.platform, hertz // 1_000_000) == {
        "pico": ("rp2", 125),
        "pico-w": ("rp2", 125),
        "pico2": ("rp2", 150),
        "pico-circuitpython": ("RP2040", 125),
        "pico2-circuitpython": ("RP2350", 150),
        "esp32-circuitpython": ("Espressif", 240),
        "esp32-s3-circuitpython": ("Espressif", 240),
    }.get(bench.board.platform, ("esp32", 160))


@on("pico2", "pico2-circuitpython", "esp32-s3", "esp32-c3")
def test_300_hz_and_3_percent_are_rounded_by_the_boards_own_dividers(bench):
    pwm(bench, 10, 300, 1966)
    assert train(bench, 10) == approx(
        {
            "pico2": (150e6 / (123 / 16 * 65041), 1951 / 65041),
            "pico2-circuitpython": (150e6 / (122 / 16 * 65535), 1966 / 65535),
        }.get(bench.board.platform, (80e6 / (8333 / 256 * 8192), 245 / 8192)),
        rel=1e-9,
    )


@on(*PICOS)
def test_the_led_and_the_temperature_sensor(bench):
    from machine import ADC, PWM, Pin

    led = Pin("LED", Pin.OUT)
    led.toggle()
    assert led.value() == 1 and led is Pin.board.LED
    assert bench.pin(25).driven == (bench.board.platform != "pico-w")
    if bench.board.platform == "pico-w":
        with pytest.raises(ValueError, match="regular GPIO"):
            PWM(led)
    volts = ADC(4).read_u16() * 3.3 / 65535
    assert 27 - (volts - 0.706) / 0.001721 == approx(27, abs=0.5)


@on(*ESP32S)
def test_what_each_esp32_has(bench):
    import esp
    import esp32
    import machine

    first, smallest = bench.board.platform == "esp32", bench.board.platform == "esp32-c3"
    esp.osdebug(None)
    assert len(machine.unique_id()) == 6
    assert hasattr(machine, "DAC") == hasattr(machine.ADC, "WIDTH_9BIT") == first
    assert esp32.raw_temperature() == 81 if first else esp32.mcu_temperature() == 27
    machine.Timer(1 if smallest else 3)
    for number in (-1, 2 if smallest else 4):
        with pytest.raises(ValueError, match="invalid Timer number"):
            machine.Timer(number)


@on("esp32-c3")
def test_the_c3_has_six_pwm_channels_and_160_mhz(bench):
    import machine

    for gpio in (0, 1, 2, 3, 6, 7):
        pwm(bench, gpio, 200, 1)
    with pytest.raises(RuntimeError, match="out of PWM channels:6"):
        pwm(bench, 10, 200, 1)
    with pytest.raises(ValueError, match="or 160MHz"):
        machine.freq(240_000_000)


@on("pico", "esp32")
def test_time_pulse_us(bench):
    from machine import Pin, time_pulse_us

    echo, source = Pin(18, Pin.IN), bench.attach(Device(), out=18)
    source.drive("out", 0)
    assert (time_pulse_us(echo, 1, 100), time_pulse_us(echo, 0, 100)) == (-2, -1)
    source.drive("out", Pwm(1000, 0.25, bench.clock.now - 500_000))
    assert time_pulse_us(echo, 1) == approx(250, abs=1)
