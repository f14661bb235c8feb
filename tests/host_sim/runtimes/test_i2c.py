"""The I2C controllers, judged on the wire."""

from itertools import pairwise

import pytest

from host_sim import Bench, Device, InputError
from host_sim.wires.i2c import Port
from tests.host_sim.runtimes.rig import (
    CIRCUITPYTHON,
    KEYS,
    MICROPYTHON,
    PI,
    PI_KEYS,
    Memory,
    on,
    pin,
    record,
)

# Each bus, with the errno for a refused address and for a refused byte (None: a short count).
BUSES = {
    ("pico", "I2C"): (5, None),
    ("pico", "SoftI2C"): (19, None),
    ("esp32", "I2C"): (19, 19),
    ("esp32", "SoftI2C"): (19, None),
    ("pico-circuitpython", "busio"): (19, 5),
    ("pico-circuitpython", "bitbangio"): (19, 5),
    ("esp32-circuitpython", "busio"): (5, 5),
    (PI, "busio"): (121, 121),
}


class Rig:
    def __init__(self, bench, kind):
        self.bench, self.kind = bench, kind
        self.pins = bench.board.chips["keys"].pins
        self.errors = BUSES[bench.board.platform, kind]

    def open(self, hertz=100_000):
        scl, sda = (pin(self.bench, self.pins[name]) for name in ("scl", "sda"))
        if self.kind.endswith("I2C"):
            return getattr(__import__("machine"), self.kind)(scl=scl, sda=sda, freq=hertz)
        i2c = __import__(self.kind).I2C(scl, sda, frequency=hertz)
        assert i2c.try_lock()
        return i2c


@pytest.fixture(params=BUSES, ids="-".join)
def rig(request):
    platform, kind = request.param
    with Bench.build(platform, PI_KEYS if platform == PI else KEYS) as bench:
        bench.run(0.01)
        yield Rig(bench, kind)


def test_a_scan_finds_the_chip_and_breaks_no_rule(rig):
    assert rig.open().scan() == [0x39]
    assert not rig.bench.violations


def test_writes_and_reads(rig):
    memory, i2c, reply = rig.bench.attach(Memory(), **rig.pins), rig.open(), bytearray(3)
    i2c.writeto(0x50, b"\x02\x00\xff")
    assert memory.cells[:5] == b"\xa0\xa1\x00\xff\xa4"
    i2c.readfrom_into(0x50, reply)
    assert reply == b"\x00\xff\xa4"
    if hasattr(i2c, "readfrom_mem"):
        i2c.writeto_mem(0x50, 9, b"\x55")
        reply = i2c.readfrom_mem(0x50, 8, 3)
    else:
        i2c.writeto(0x50, b"..\x09\x55.", start=2, end=4)
        i2c.writeto_then_readfrom(0x50, b"\x08", reply)
    assert reply == b"\xa8\x55\xaa"


@pytest.mark.filterwarnings("ignore:I2C frequency")
@pytest.mark.parametrize("hertz", [100_000, 333_333, 400_000, 401_000])
def test_scl_runs_as_fast_as_asked_and_no_faster(rig, hertz):
    i2c = rig.open(hertz)
    changes = record(rig.bench, rig.pins["scl"])
    i2c.writeto(0x39, b"\x01\x05")
    rises = [time for time, level in changes if level]
    real = 100_000 if rig.bench.board.platform == PI else hertz
    assert len(rises) == 3 * 9 + 1
    assert all(0 <= later - earlier - 1e9 / real < 1 for earlier, later in pairwise(rises))
    assert [v.rule for v in rig.bench.violations] == ["i2c-speed"] * (real > 400_000)
    assert rig.bench["keys"].state == "on"


def test_an_address_that_nobody_has(rig):
    with pytest.raises(OSError) as caught:
        rig.open().writeto(0x20, b"\x01")
    assert caught.value.errno == caught.value.args[0] == rig.errors[0]


class TakesOneByte:
    taken = 0

    def addressed(self, address, read):
        return address == 0x21

    def received(self, byte):
        self.taken += 1
        return self.taken == 1

    def acknowledged(self, *_):
        pass

    ended = acknowledged


@pytest.mark.parametrize("by_the_test", [False, True])
def test_a_refused_byte(rig, by_the_test):
    bench, i2c = rig.bench, rig.open()
    if by_the_test:
        bench.fail_i2c(short=True)
    else:
        nets = bench.pin(rig.pins["sda"]), bench.pin(rig.pins["scl"])
        Port("picky", *nets, bench.clock, TakesOneByte())
    if rig.errors[1] is None:
        assert i2c.writeto(0x21, b"ab") == 1
    else:
        with pytest.raises(OSError) as caught:
            i2c.writeto(0x21, b"ab")
        assert caught.value.errno == rig.errors[1]


def test_planned_failures(rig):
    i2c = rig.open()

    def attempts(count):
        for _ in range(count):
            try:
                i2c.writeto(0x39, b"\x01\x00")
                yield 0
            except OSError as error:
                yield error.errno

    rig.bench.fail_i2c(116, after=1, count=2)
    assert list(attempts(4)) == [0, 116, 116, 0]
    rig.bench.fail_i2c(count=None)
    assert list(attempts(3)) == [rig.errors[0]] * 3
    assert i2c.scan() == []
    rig.bench.fail_i2c(count=0)
    assert list(attempts(1)) == [0]


@on("pico")
@pytest.mark.parametrize(
    "plan", [{"errno": "EIO"}, {"count": -1}, {"after": 0.5}, {"errno": 5, "short": True}]
)
def test_a_bad_plan_is_refused(bench, plan):
    with pytest.raises(InputError, match=next(iter(plan))):
        bench.fail_i2c(**plan)


@pytest.mark.parametrize("line", ["sda", "scl"])
def test_a_line_held_low_times_out_until_it_is_let_go(rig, line):
    i2c, clamp = rig.open(), rig.bench.attach(Device(), **rig.pins)
    clamp.drive(line, 0)
    with pytest.raises(OSError) as caught:
        i2c.writeto(0x39, b"\x01\x00")
    assert caught.value.errno in (110, 116)
    clamp.drive(line, None)
    i2c.writeto(0x39, b"\x01\x05")
    assert rig.bench["keys"].state == "on"


@on(*MICROPYTHON)
def test_a_handler_waits_for_the_end_of_a_transfer(bench):
    from machine import I2C, Pin, Timer

    i2c, ran = I2C(0, scl=Pin(5), sda=Pin(4), freq=10_000), []
    bench.run(0.01)
    changes = record(bench, 4)
    Timer(
        0 if bench.board.platform == "esp32" else -1,
        mode=Timer.ONE_SHOT,
        period=1,
        callback=lambda _: ran.append(bench.clock.now),
    )
    i2c.writeto(0x39, b"\x01\x05")
    assert ran[0] > changes[-1][0] > changes[0][0] + 2_000_000


@on("pico")
def test_rp2_buses_have_their_own_pins(bench):
    from machine import I2C, Pin

    with pytest.raises(ValueError, match="bad SCL pin"):
        I2C(1, scl=Pin(5), sda=Pin(4))
    first, second = I2C(0), I2C(0)
    assert first.scan() == second.scan() == [0x39]
    Pin(4, Pin.IN)
    assert first.scan() == []


@on(*MICROPYTHON)
def test_soft_i2c_byte_by_byte(bench):
    from machine import Pin, SoftI2C

    bench.attach(Memory(), sda=4, scl=5)
    i2c, reply = SoftI2C(Pin(5), Pin(4)), bytearray(2)
    i2c.start()
    assert i2c.write(b"\xa0\x03") == 2
    i2c.start()
    i2c.write(b"\xa1")
    i2c.readinto(reply)
    i2c.stop()
    assert reply == b"\xa3\xa4"


@on(*CIRCUITPYTHON)
def test_circuitpython_needs_its_lock_and_pull_ups(bench):
    from busio import I2C

    with pytest.raises(RuntimeError, match="No pull up"):
        I2C(pin(bench, 19), pin(bench, 18))
    i2c = I2C(pin(bench, 5), pin(bench, 4))
    with pytest.raises(RuntimeError, match="requires lock"):
        i2c.scan()
    assert [i2c.try_lock(), i2c.try_lock(), i2c.probe(0x39)] == [True, False, True]


@on(PI, chips=PI_KEYS)
def test_blinkas_lock_is_a_flag_and_its_speed_is_the_kernels(bench):
    import board
    import busio

    with pytest.warns(RuntimeWarning, match="not settable"):
        i2c = busio.I2C(board.SCL, board.SDA, frequency=400_000)
    assert i2c.scan() == [0x39]
    assert [i2c.try_lock(), i2c.try_lock()] == [True, False]
    with pytest.raises(ValueError, match="No Hardware I2C"):
        busio.I2C(board.D5, board.D4)


@pytest.mark.parametrize("platform", [*CIRCUITPYTHON, PI])
def test_the_real_busdevice(platform):
    with Bench.build(platform, PI_KEYS if platform == PI else KEYS) as bench:
        import busio
        from adafruit_bus_device.i2c_device import I2CDevice

        pins, reply = bench.board.chips["keys"].pins, bytearray(1)
        bench.attach(Memory(), **pins)
        i2c = busio.I2C(pin(bench, pins["scl"]), pin(bench, pins["sda"]))
        with I2CDevice(i2c, 0x50) as device:
            device.write_then_readinto(b"\x07", reply)
        assert reply == b"\xa7"
        with pytest.raises(ValueError, match="No I2C device"):
            I2CDevice(i2c, 0x51)
