"""The board file's `[devices.NAME]` on the bus."""

import pytest

from host_sim import Bench
from ledboost.ncp5608 import NCP5608
from tests.host_sim.runtimes.rig import (
    ALL,
    KEYS,
    MICROPYTHON,
    PI,
    PI_KEYS,
    Memory,
    on,
    pin,
    record,
    run,
)

PINS = {"sda": 4, "scl": 5}
OLED = {"oled": {"kind": "i2c", "address": 0x3C, "pins": PINS, "reads": [0x01, 0x2C]}}


def advice(bench):
    return [warning.message for warning in bench.warnings if warning.rule == "no-device"]


def bus_of(bench, sda=4, scl=5):
    if bench.board.platform in MICROPYTHON:
        from machine import I2C

        return I2C(0, sda=pin(bench, sda), scl=pin(bench, scl), freq=100_000)
    import busio

    bus = busio.I2C(pin(bench, scl), pin(bench, sda))
    assert bus.try_lock()
    return bus


@pytest.mark.parametrize("platform", ALL)
def test_a_device_answers_beside_the_light(platform):
    chips = PI_KEYS if platform == PI else KEYS
    pins = chips["keys"]["pins"]
    with Bench.build(platform, chips, devices={"oled": {**OLED["oled"], "pins": pins}}) as bench:
        bus, reply = bus_of(bench, **pins), bytearray(5)
        assert bus.scan() == [0x39, 0x3C]
        for _ in range(2):
            bus.readfrom_into(0x3C, reply)
            assert reply == b"\x01\x2c\x01\x2c\x01"
    assert not advice(bench)


@on("pico", devices=OLED)
def test_a_frame_takes_its_time_and_few_edges_and_the_light_still_listens(bench):
    bus, edges = bus_of(bench), record(bench, 5)
    assert bus.writeto(0x3C, b"\x40" + b"\x72\x01\x1f" * 341) == 1024  # as if to the light
    assert bench.time == pytest.approx(1025 * 9 / 100_000, abs=1e-4)
    assert len(edges) < 200
    assert bench["keys"].state == "off"
    NCP5608(bus).backlight.on()
    assert bench["keys"].state == "on"


@on("pico", devices={"shadow": {"kind": "i2c", "address": Memory.address, "pins": PINS}})
def test_a_model_at_the_same_address_still_gets_every_byte(bench):
    memory = bench.attach(Memory(), **PINS)
    bus_of(bench).writeto(Memory.address, bytes(range(17)))
    assert memory.cells == bytes(range(1, 17))


@on("pico", devices=OLED)
def test_a_bus_worked_by_hand_is_answered(bench):
    from machine import Pin, SoftI2C

    soft = SoftI2C(Pin(5), Pin(4))
    soft.start()
    assert (soft.write(b"\x78"), soft.write(bytes(100))) == (1, 100)
    soft.stop()
    sda, scl = Pin(4, Pin.OPEN_DRAIN), Pin(5, Pin.OPEN_DRAIN)
    sda(0)
    for bit in 0, 1, 1, 1, 1, 0, 0, 0, 1:
        scl(0), sda(bit), scl(1)
    assert sda() == 0


@pytest.mark.parametrize("use", ["writeto(0x27, b'a')", "scan()[0]"])
def test_the_lines_that_a_silence_suggests_mend_it(tmp_path, use):
    board = tmp_path / "board.toml"
    board.write_text(
        'platform = "pico"\n[chips.k]\npart = "NCP5608"\npins = { sda = 4, scl = 5 }\n'
    )
    source = f"from machine import I2C\nI2C(1, sda=6, scl=7).{use}"
    with Bench.load(board) as bench:
        assert run(bench, tmp_path, source) is not None
    (message,) = advice(bench)
    board.write_text(board.read_text() + message.partition("\n")[2])
    with Bench.load(board) as bench:
        assert run(bench, tmp_path, source) is None
    assert not advice(bench)


@on("pico", devices=OLED)
@pytest.mark.parametrize(
    ("sda", "address", "words"),
    [(8, 0x39, "has keys at that address on SDA GPIO4"), (4, 0x78, "Pass the 7-bit address, 0x3C")],
)
def test_a_near_miss_is_named(bench, sda, address, words):
    with pytest.raises(OSError):
        bus_of(bench, sda, sda + 1).writeto(address, b"a")
    assert words in advice(bench)[0]


@on("pico", devices={"i2c_3c": OLED["oled"]})
def test_the_suggested_table_has_a_name_of_its_own(bench):
    with pytest.raises(OSError):
        bus_of(bench, 8, 9).writeto(0x3C, b"a")
    assert "[devices.i2c_3c_gpio8]" in advice(bench)[0]


@on("pico-circuitpython")
def test_a_bus_with_no_pull_ups_suggests_a_device(bench):
    with pytest.raises(RuntimeError, match="No pull up"):
        bus_of(bench, 6, 7)
    assert "pins = { sda = 6, scl = 7 }" in advice(bench)[0]


@on("pico")
def test_a_scan_that_finds_only_the_light_says_why(bench):
    assert bus_of(bench).scan() == [0x39]
    assert "a scan found 0x39; other I2C devices need a [devices" in bench.timeline[-1].text


@on("pico")
def test_a_probe_and_a_light_without_power_need_no_advice(bench):
    bench["keys"].set(vbat=0)
    for address, data in (0x50, b""), (0x39, b"\x01\x00"):
        with pytest.raises(OSError):
            bus_of(bench).writeto(address, data)
    assert not advice(bench)
