import sys
from itertools import count

import pytest

from ledboost.ncp5608 import NCP5608
from tests.support.lights import every_light, rigged


class Wire:
    """A MicroPython bus that keeps the bytes as they would be on the wire."""

    def __init__(self):
        self.sent = []

    def writeto(self, address, data):
        self.sent.append(bytes([address << 1, *data]).hex(" "))
        return len(data)

    def take(self):
        sent, self.sent = self.sent, []
        return sent


@pytest.fixture
def wire():
    return Wire()


@pytest.mark.parametrize("address", [0x39, 0x72])
def test_exact_bytes(wire, address):
    chip = NCP5608(wire, address=address)
    assert wire.take() == ["72 02 00", "72 01 00"]
    chip.backlight.level = 31
    chip.leds = 3
    chip.flash.level = 127
    chip.backlight.off()
    chip.leds = 4
    assert wire.take() == ["72 01 9f", "72 01 1f", "72 02 7f", "72 01 00", "72 01 00"]
    chip.deinit()
    chip.deinit()
    assert wire.take() == ["72 01 00", "72 02 00"]


def test_current_rounds_down(wire):
    chip = NCP5608(wire)
    for bank, milliamps, level in (
        (chip.backlight, 20, 20),  # 20.67 steps
        (chip.backlight, 0.9, 0),
        (chip.backlight, 30, 31),
        (chip.flash, 50, 63),
    ):
        bank.current_ma = milliamps
        assert bank.level == level
        assert bank.current_ma <= milliamps
    with pytest.raises(ValueError, match="current_ma must be 0 to 30"):
        chip.backlight.current_ma = 31


@pytest.mark.parametrize("ohms", [24_000, 33_000, 47_500])
def test_a_current_read_back_keeps_its_level(wire, ohms):
    flash = NCP5608(wire, r_flash=ohms).flash
    for level in range(128):
        flash.level = level
        flash.current_ma = flash.current_ma
        assert flash.level == level


def test_the_write_that_would_pass_500_ma_changes_nothing(wire):
    chip = NCP5608(wire, leds=3)
    chip.backlight.level = 31
    chip.flash.level = 127
    wire.take()
    with pytest.raises(ValueError, match="500 mA"):
        chip.leds = 4
    assert (chip.leds, wire.take()) == (3, [])
    chip.flash.level = 120  # 377.95 mA
    chip.leds = 4
    wire.take()
    for refused in (lambda: setattr(chip.flash, "level", 121), lambda: chip.flash.fire(0.1)):
        with pytest.raises(ValueError, match="500 mA"):
            refused()
    assert (chip.flash.level, wire.take()) == (120, [])


def test_a_measured_full_scale_replaces_the_resistor(wire):
    chip = NCP5608(wire, flash_ma=125, backlight_ma=31)
    chip.flash.on()  # exactly 500 mA
    assert chip.flash.current_ma == 125
    with pytest.raises(ValueError, match="500 mA"):
        chip.backlight.current_ma = 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"address": 0x38}, "0x39 or 0x72"),
        ({"leds": 2}, "leds must be 3 to 4"),
        ({"r_flash": 24}, "r_flash must be 6000 to 600000"),
        ({"backlight_ma": 0}, "backlight_ma must be 1 to 500"),
    ],
)
def test_bad_options_send_nothing(wire, options, message):
    with pytest.raises(ValueError, match=message):
        NCP5608(wire, **options)
    assert wire.sent == []


@every_light("flash")
def test_fire_is_lit_for_its_time(platform, kind):
    with rigged(platform, kind) as rig:
        flash, seen = rig.open(), []
        for after in (0.002, 0.098):
            rig.bench.at(rig.bench.time + after, lambda: seen.append(rig.seen()))
        start = rig.bench.time
        flash.fire(0.1, 0.5)
        assert seen == [23, 23]
        assert rig.bench.time - start == pytest.approx(0.1, abs=0.003)
        rig.expect_lowest_power()


@pytest.mark.parametrize("error", [KeyboardInterrupt, SystemExit, MemoryError, ValueError])
def test_fire_ends_whatever_arrives(wire, mocker, error):
    chip = NCP5608(wire)
    mocker.patch("time.sleep", side_effect=error)
    with pytest.raises(error):
        chip.flash.fire(1)
    assert wire.sent[-2:] == ["72 02 7f", "72 02 00"]


def test_fire_ends_with_ctrl_c_on_any_line(wire):
    def interrupt(frame, event, _):
        if event == "line" and frame.f_globals["__name__"].startswith("ledboost."):
            if next(lines) == number:
                raise KeyboardInterrupt
        return interrupt

    flash, tracer = NCP5608(wire).flash, sys.gettrace()
    for number in count():  # noqa: B007
        lines = count()
        sys.settrace(interrupt)
        try:
            flash.fire(0)
            break
        except KeyboardInterrupt:
            assert wire.sent[-1].endswith("00") and not flash.is_on
        finally:
            sys.settrace(tracer)
    assert number > 40


@every_light("flash")
def test_deinit_tries_both_banks(platform, kind):
    with rigged(platform, kind) as rig:
        rig.open().level = rig.driver.backlight.level = 9
        rig.bench.fail_i2c(count=2)
        with pytest.raises(OSError):
            rig.driver.deinit()
        rig.expect(0)
        rig.driver.deinit()
        rig.expect_lowest_power()


@every_light("flash")
def test_a_dead_bus_says_that_the_flash_may_be_on(platform, kind):
    with rigged(platform, kind) as rig:
        flash = rig.open()
        rig.bench.fail_i2c(110, count=None, after=1)
        with pytest.raises(OSError, match="flash may still be on") as raised:
            flash.fire(0.01)
        assert raised.value.errno == 110
        rig.expect(127)
        rig.bench.fail_i2c(count=0)
        rig.driver.deinit()
        rig.expect_lowest_power()
