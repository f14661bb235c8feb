"""Benches for trying the platforms themselves. The chip sits on pins that the tests leave alone."""

import textwrap
from importlib import import_module

import pytest

from host_sim import I2CDevice, Pwm
from host_sim.board import PLATFORMS

MICROPYTHON = ["pico", "esp32"]
CIRCUITPYTHON = ["pico-circuitpython", "esp32-circuitpython"]
PI = "raspberry-pi"
PICOS = ["pico", "pico-w", "pico2"]
ESP32S = ["esp32", "esp32-s3", "esp32-c3"]
BOARDS = [name for name in PLATFORMS if name != PI]
ALL = [*MICROPYTHON, *CIRCUITPYTHON, PI]
KEYS = {"keys": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}}
PI_KEYS = {"keys": {"part": "NCP5608", "pins": {"sda": 2, "scl": 3}}}
BUTTON = {"inputs": {"key": {"kind": "button", "pin": 14}}}
DAY = 86_400


def on(*platforms, chips=KEYS, **options):
    return pytest.mark.bench(chips=chips, platforms=list(platforms), **options)


def pin(bench, gpio):
    """The platform's own name for a GPIO."""
    if bench.board.target.runtime == "micropython":
        return import_module("machine").Pin(gpio)
    board = import_module("board")
    names = (f"{prefix}{gpio}" for prefix in ("GP", "IO", "I", "D"))
    return next(getattr(board, name) for name in names if hasattr(board, name))


def output(bench, gpio, value):
    """Returns the pin's setter."""
    if bench.board.target.runtime == "micropython":
        from machine import Pin

        return Pin(gpio, Pin.OUT, value=value).value
    from digitalio import DigitalInOut

    line = DigitalInOut(pin(bench, gpio))
    line.switch_to_output(value=value)
    return lambda level: setattr(line, "value", level)


def pwm(bench, gpio, hertz, duty):
    if bench.board.target.runtime == "micropython":
        return import_module("machine").PWM(pin(bench, gpio), freq=hertz, duty_u16=duty)
    return import_module("pwmio").PWMOut(pin(bench, gpio), frequency=hertz, duty_cycle=duty)


def record(bench, gpio):
    """A list that grows by (ns, signal) with each change of a net."""
    changes = []
    bench.pin(gpio).watch(lambda signal: changes.append((bench.clock.now, signal)))
    return changes


def signals(changes):
    return [signal for _, signal in changes]


def train(bench, gpio):
    signal = bench.pin(gpio).signal
    assert isinstance(signal, Pwm)
    return signal.frequency, signal.duty


def run(bench, folder, source, seconds=1):
    path = folder / "main.py"
    path.write_text(textwrap.dedent(source))
    return bench.run_firmware(path, seconds)


class Memory(I2CDevice):
    """Sixteen registers: a write sets the pointer and then stores."""

    address = 0x50

    def __init__(self):
        self.cells = bytearray(range(0xA0, 0xB0))
        self.pointer = 0

    def write(self, data):
        self.pointer = data[0]
        self.cells[data[0] : data[0] + len(data) - 1] = data[1:]

    def read(self):
        return bytes(self.cells[self.pointer :])
