"""Keys, touch pads, encoders, counters and sensors."""

import pytest

from host_sim import Device, Pwm
from tests.host_sim.runtimes.rig import BUTTON, CIRCUITPYTHON, PI, on, pin

from .test_stubs import mismatches


def events(keys):
    return [(event.key_number, event.pressed) for event in iter(keys.events.get, None)]


@on(*CIRCUITPYTHON, PI, **BUTTON)
def test_a_button_presses_a_key_at_the_next_scan(bench):
    import keypad

    keys = keypad.Keys([pin(bench, 13), pin(bench, 14)], value_when_pressed=False)
    bench.run(0.002)
    bench.press("key", 0.005)  # between two scans
    bench.run(0.03)
    assert not keys.events
    bench.press("key", 0.1)
    bench.run(0.2)
    assert events(keys) == [(1, True), (1, False)]


@on("pico-circuitpython", **BUTTON)
def test_debouncing_timestamps_and_a_full_queue(bench):
    import keypad
    import supervisor

    options = {"value_when_pressed": False, "debounce_threshold": 3, "max_events": 1}
    keys, start = keypad.Keys([pin(bench, 14)], **options), supervisor.ticks_ms()
    bench.press("key", 0.045)  # two scans
    bench.run(0.2)
    assert not keys.events
    bench.press("key", 0.1)
    bench.run(0.3)
    event = keypad.Event()
    assert keys.events.overflowed and keys.events.get_into(event)
    assert event == keypad.Event(0, True)
    assert event.timestamp - start == pytest.approx(13 * 20 / 1.024, abs=2)


@on("pico-circuitpython")
def test_a_matrix_numbers_its_keys_and_claims_its_pins(bench):
    import board
    import keypad

    with keypad.KeyMatrix([board.GP6, board.GP7], [board.GP8, board.GP9, board.GP10]) as matrix:
        assert (matrix.key_count, matrix.key_number_to_row_column(5)) == (6, (1, 2))
        assert (matrix.row_column_to_key_number(1, 0), matrix.events.get()) == (3, None)
        with pytest.raises(ValueError, match="GP7 in use"):
            keypad.Keys([board.GP7], value_when_pressed=False)


@on("esp32", "esp32-s3", **BUTTON)
def test_a_button_is_a_finger_on_a_touch_pad(bench):
    from machine import Pin, TouchPad

    pad = TouchPad(Pin(14))
    untouched = pad.read()
    bench.press("key")
    assert pad.read() < untouched if bench.board.platform == "esp32" else pad.read() > untouched
    with pytest.raises(ValueError, match="invalid pin for touchpad"):
        TouchPad(Pin(21))


@on("pico", "esp32-c3")
def test_other_chips_have_no_touch_pads(bench):
    import machine

    assert not hasattr(machine, "TouchPad")


@on(*CIRCUITPYTHON, **BUTTON)
def test_touchio(bench):
    import touchio

    pad = touchio.TouchIn(pin(bench, 14))
    assert not pad.value
    bench.press("key")
    assert pad.value


@on(*CIRCUITPYTHON)
def test_an_encoder_counts_detents(bench):
    import rotaryio

    encoder = rotaryio.IncrementalEncoder(pin(bench, 12), pin(bench, 13))
    knob, positions = bench.attach(Device(), a=12, b=13), []
    for first, second in "ab", "ab", "ba":
        for contact, level in (first, 0), (second, 0), (first, None), (second, None):
            knob.drive(contact, level)
        positions.append(encoder.position)
    assert positions == [1, 2, 1]


@on("pico-circuitpython")
def test_a_pulse_train_is_counted_and_timed(bench):
    import board
    import countio
    import pulseio

    counter, pulses = countio.Counter(board.GP13), pulseio.PulseIn(board.GP14, maxlen=2)
    source = bench.attach(Device(), a=13, b=14)
    for output in "ab":
        source.drive(output, Pwm(1000, 0.25, bench.clock.now))
    bench.run(0.0105)
    assert (counter.count, pulses[0], pulses[1]) == (11, pytest.approx(750, abs=1), 250)
    with pytest.raises(RuntimeError, match="Channel B"):
        countio.Counter(board.GP12)


@on("pico", **BUTTON)
def test_time_pulse_us(bench):
    from machine import Pin, time_pulse_us

    key = Pin(14, Pin.IN, Pin.PULL_UP)
    assert (time_pulse_us(key, 0, 1000), time_pulse_us(key, 1, 1000)) == (-2, -1)
    bench.at(0.1, lambda: bench.press("key", 0.025))
    assert time_pulse_us(key, 0) == 25_000


@on("pico")
def test_sensors_answer_and_take_their_time(bench):
    import dht
    import ds18x20
    import onewire
    from machine import Pin

    air = dht.DHT22(Pin(14))
    air.measure()
    assert (air.temperature(), air.humidity(), round(bench.time, 2)) == (20.0, 50.0, 0.27)
    bus = onewire.OneWire(Pin(15))
    (rom,) = ds18x20.DS18X20(bus).scan()
    assert (rom[0], bus.crc8(rom), ds18x20.DS18X20(bus).read_temp(rom)) == (0x28, 0, 20.0)
    assert bus.crc8(b"123456789") == 0xA1  # the check value of CRC-8/MAXIM


@on("pico-circuitpython")
def test_the_modules_match_their_published_stubs(bench):
    modules = "countio keypad neopixel_write onewireio pulseio rainbowio rotaryio rtc touchio"
    assert [found for module in modules.split() for found in mismatches(bench, module)] == []
