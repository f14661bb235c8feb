"""SPI on every platform. The rates and the errors are those of each port's source."""

from array import array

import pytest

from tests.host_sim.runtimes.rig import PI, on, pin, record, run

FRAME = bytes(240 * 135 * 2)
FAR = {"keys": {"part": "NCP5608", "pins": {"sda": 0, "scl": 1}}}


def seconds(bench, action):
    start = bench.time
    action()
    return bench.time - start


@pytest.mark.parametrize(
    ("bench", "number", "asked", "given"),
    [
        ("pico", 1, 62_500_000, 24_000_000),  # 48 MHz, divided by at least 2
        ("pico-w", 0, 10_000_000, 8_000_000),
        ("pico2", 1, 100_000, 100_000),
        ("esp32", 2, 30_000_000, 26_666_666),  # 80 MHz, divided by the nearest whole number
        ("esp32-s3", 1, 35_000_000, 40_000_000),
        ("esp32-c3", 1, 80_000_000, 80_000_000),
    ],
    indirect=["bench"],
)
@pytest.mark.bench(chips=FAR)
def test_a_frame_takes_its_time(bench, number, asked, given):
    from machine import SPI

    spi = SPI(number, asked)
    assert f"baudrate={given}," in repr(spi)
    assert seconds(bench, lambda: spi.write(FRAME)) == pytest.approx(
        8 * len(FRAME) / given, abs=1e-4
    )


@on("pico")
def test_a_pico_reaches_half_its_cpu_clock_when_asked_to(bench):
    import machine

    machine.freq(125_000_000, 125_000_000)
    assert "baudrate=62500000," in repr(machine.SPI(1, 100_000_000))


@on("pico")
def test_no_pin_moves_and_the_clock_rests_at_its_polarity(bench):
    from machine import SPI

    spi = SPI(1, polarity=1)
    changes = record(bench, 10), record(bench, 11)
    spi.write(b"\x55" * 100)
    assert (bench.pin(10).signal, changes) == (1, ([], []))


@on("pico", "esp32")
def test_soft_spi_counts_whole_microseconds(bench):
    from machine import Pin, SoftSPI

    spi = SoftSPI(300_000, sck=Pin(12), mosi=Pin(13), miso=Pin(14))
    assert seconds(bench, lambda: spi.write(bytes(1000))) == pytest.approx(8000 * 4e-6, abs=1e-4)
    with pytest.raises(ValueError, match="all of sck/mosi/miso"):
        SoftSPI(sck=Pin(12), mosi=Pin(13))


@on("pico")
def test_reads_give_the_level_of_miso(bench):
    from machine import SPI, Pin

    spi, data = SPI(1, miso=Pin(12, Pin.IN, Pin.PULL_UP)), array("H", [0, 0])
    spi.write_readinto("abcd", data)
    assert list(data) == [0xFFFF, 0xFFFF]
    assert SPI(1, miso=Pin(8, Pin.IN, Pin.PULL_DOWN)).read(2, 0xFF) == b"\0\0"
    with pytest.raises(ValueError, match="same length"):
        spi.write_readinto(b"a", data)
    with pytest.raises(TypeError, match="buffer protocol"):
        spi.write([1, 2])


@on("pico")
def test_a_frame_buffer_is_a_buffer(bench):
    import framebuf
    from machine import SPI

    frame, spi = framebuf.FrameBuffer(bytearray(20_000), 100, 100, framebuf.RGB565), SPI(1)
    assert seconds(bench, lambda: spi.write(frame)) == pytest.approx(0.16, abs=1e-4)


@on("pico")
def test_a_timer_waits_for_the_end_of_a_frame(bench):
    from machine import SPI, Timer

    fired = []
    Timer(mode=Timer.ONE_SHOT, period=10, callback=lambda _: fired.append(bench.time))
    SPI(1, 1_000_000).write(bytes(12_500))
    assert fired == [pytest.approx(0.1, abs=1e-3)]


@on("pico")
def test_the_other_core_runs_during_a_frame(bench, tmp_path, capsys):
    source = """
        import _thread, machine, time
        _thread.start_new_thread(machine.SPI(1, 100_000).write, (bytes(10_000),))
        time.sleep_ms(100)
        print(time.ticks_ms() // 10)
    """
    assert run(bench, tmp_path, source) is None
    assert capsys.readouterr().out == "10\n"


@on("pico", "pico2")
def test_what_a_pico_refuses(bench):
    from machine import SPI, Pin

    for error, message, make in (
        (ValueError, r"SPI\(2\) doesn't exist", lambda: SPI(2)),
        (ValueError, "bad SCK pin", lambda: SPI(0, sck=Pin(10))),
        (ValueError, "bad MOSI pin", lambda: SPI(1, sck=Pin(10), mosi=Pin(12))),
        (ValueError, "bad MISO pin", lambda: SPI(1, miso=Pin(16))),
        (NotImplementedError, "LSB", lambda: SPI(1, firstbit=SPI.LSB)),
        (TypeError, "sck", lambda: SPI(1).init(sck=Pin(14))),
    ):
        with pytest.raises(error, match=message):
            make()


@on("pico")
def test_a_pico_remembers_its_pins_until_a_hard_reset(bench):
    import machine

    machine.SPI(1, sck=14, mosi=15, miso=None)
    bench.soft_reset()
    bench.run(1)
    assert "sck=14, mosi=15, miso=None" in repr(machine.SPI(1))
    machine.reset()
    assert "sck=10, mosi=11, miso=8" in repr(machine.SPI(1))


@on("esp32")
def test_what_an_esp32_refuses(bench):
    from machine import SPI, Pin

    with pytest.raises(ValueError, match="doesn't exist"):
        SPI(0)
    with pytest.raises(OSError, match="invalid configuration"):
        SPI(1, sck=Pin(34))
    spi = SPI(2)
    with pytest.raises(ValueError, match="too short"):
        spi.write(b"")
    spi.deinit()
    with pytest.raises(OSError, match="deinitialized"):
        spi.write(b"a")
    spi.init()
    spi.write(b"a")


@on("esp32")
def test_the_old_way_to_ask_an_esp32_for_a_software_bus(bench, capsys):
    from machine import I2C, SPI, Pin

    assert repr(SPI(sck=Pin(12), mosi=Pin(13), miso=Pin(14))).startswith("SoftSPI(")
    assert I2C(-1, Pin(5), Pin(4)).scan() == [0x39]
    assert capsys.readouterr().out.count("is deprecated") == 2


@pytest.mark.parametrize(
    ("bench", "pins", "given"),
    [
        ("pico-circuitpython", (10, 11, 12), 20_833_333),  # from the CPU's clock
        ("pico2-circuitpython", (10, 11, 12), 18_750_000),
        ("esp32-circuitpython", (18, 23, 19), 26_666_666),
        ("esp32-s3-circuitpython", (12, 11, 13), 26_666_666),
        (PI, (11, 10, 9), 24_000_000),
    ],
    indirect=["bench"],
)
@pytest.mark.bench(chips={"keys": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}})
def test_adafruits_spi_device(bench, pins, given):
    import busio
    from adafruit_bus_device.spi_device import SPIDevice

    spi, reply = busio.SPI(*(pin(bench, gpio) for gpio in pins)), bytearray(b"abc")
    with pytest.raises(RuntimeError, match="lock"):
        spi.configure()
    with SPIDevice(spi, baudrate=24_000_000) as bus:
        took = seconds(bench, lambda: bus.write(FRAME, start=800))
        bus.readinto(reply, start=1)
    assert (spi.frequency, reply[0], len(reply)) == (given, ord("a"), 3)
    assert took == pytest.approx(8 * 64_000 / given, abs=1e-4)


@on("pico-circuitpython")
def test_circuitpython_claims_pins_and_controllers(bench):
    import bitbangio
    import board
    import busio
    import digitalio

    with pytest.raises(ValueError, match="Invalid pins"):
        busio.SPI(board.GP10, board.GP19)
    with busio.SPI(board.GP10, board.GP11):
        with pytest.raises(ValueError, match="GP11 in use"):
            digitalio.DigitalInOut(board.GP11)
        with pytest.raises(ValueError, match="SPI peripheral in use"):
            busio.SPI(board.GP14, board.GP15)
    soft = bitbangio.SPI(board.GP11, board.GP10)
    assert soft.try_lock() and not soft.try_lock()
    assert seconds(bench, lambda: soft.write(bytes(100))) == pytest.approx(8e-3, abs=1e-4)
    with pytest.raises(ValueError, match="No miso pin"):
        soft.readinto(bytearray(1))


@on(PI)
def test_a_pi_has_fixed_ports_and_takes_lists(bench):
    import board
    import busio

    assert seconds(bench, lambda: board.SPI().write([0] * 100)) == pytest.approx(8e-3, abs=1e-4)
    with pytest.raises(ValueError, match="No Hardware SPI"):
        busio.SPI(board.D17, board.MOSI)
