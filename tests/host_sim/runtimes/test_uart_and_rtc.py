import time

import pytest

from tests.host_sim.runtimes.rig import PI, on, pin, run


@pytest.mark.parametrize(
    ("bench", "room"), [("pico", 256 + 32), ("esp32", 256 + 128)], indirect=["bench"]
)
@pytest.mark.bench(chips={"keys": {"part": "NCP5608", "pins": {"sda": 18, "scl": 19}}})
def test_a_write_waits_only_for_room_in_the_buffer(bench, room):
    from machine import UART

    uart, byte = UART(1, 9600, parity=0, stop=2, tx=4, rx=5), 12 / 9600
    assert (uart.write("x" * 100), uart.txdone(), bench.pin(4).signal) == (100, False, 1)
    assert bench.time < 1e-3
    uart.write(bytes(900))
    assert bench.time == pytest.approx((1000 - room) * byte, abs=1e-3)
    uart.flush()
    assert (bench.time, uart.txdone()) == (pytest.approx(1000 * byte, abs=1e-3), True)


@on("pico", "esp32-c3")
def test_a_read_times_out(bench):
    from machine import UART

    uart = UART(1, tx=8, rx=9, timeout=50)
    assert (uart.any(), uart.read(), uart.readline()) == (0, None, None)
    assert bench.time == pytest.approx(0.1, abs=1e-3)


@on("pico")
def test_a_stream_reader_waits_while_other_tasks_run(bench, tmp_path, capsys):
    source = """
        import asyncio, machine, select
        uart, poller = machine.UART(0), select.poll()
        poller.register(uart)
        assert poller.poll() == [(uart, select.POLLOUT)]

        async def main():
            asyncio.create_task(asyncio.StreamReader(uart).readline())
            await asyncio.StreamWriter(uart, {}).awrite(b"hello")
            await asyncio.sleep(0.1)
            print("ran on")

        asyncio.run(main())
    """
    assert run(bench, tmp_path, source) is None
    assert capsys.readouterr().out == "ran on\n"


@on("pico", "pico2")
def test_only_an_rp2350_sends_on_its_flow_control_pins(bench):
    from machine import UART

    with pytest.raises(ValueError, match="bad RX pin"):
        UART(0, rx=9)
    if bench.board.platform == "pico":
        with pytest.raises(ValueError, match="bad TX pin"):
            UART(0, tx=2)
    else:
        assert "tx=2" in repr(UART(0, tx=2))


@pytest.mark.parametrize(
    ("bench", "tx", "rx", "waits_for"),
    [("pico-circuitpython", 0, 1, 960 - 32), ("esp32-circuitpython", 17, 16, 960), (PI, 14, 15, 0)],
    indirect=["bench"],
)
@pytest.mark.bench(chips={"keys": {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}})
def test_busio(bench, tx, rx, waits_for):
    import busio

    uart = busio.UART(pin(bench, tx), pin(bench, rx), timeout=0.25)
    assert (uart.write(bytes(960)), uart.in_waiting, uart.read(1)) == (960, 0, None)
    assert bench.time == pytest.approx(waits_for / 960 + 0.25, abs=1e-3)


@on("esp32-s3-circuitpython")
def test_the_boards_own_uart_is_made_once(bench):
    import board

    assert board.UART() is board.UART()


@on("pico", "esp32")
def test_the_rtc_and_time_share_a_calendar(bench):
    from machine import RTC

    RTC().datetime((2024, 2, 28, 0, 23, 59, 58, 0))
    bench.run(3)
    assert RTC().datetime()[:7] == (2024, 2, 29, 3, 0, 0, 1)  # a Thursday
    assert time.localtime() == (2024, 2, 29, 0, 0, 1, 3, 60)
    with pytest.raises(ValueError, match="length 8"):
        RTC().datetime((2024, 1, 1))


@on("esp32", "esp32-c3")
def test_the_rtcs_memory_outlasts_deep_sleep(bench, tmp_path, capsys):
    source = """
        import machine
        rtc = machine.RTC()
        print(rtc.memory())
        rtc.memory(rtc.memory() + b"z")
        machine.deepsleep(1000)
    """
    assert run(bench, tmp_path, source, seconds=3.5) is None
    assert capsys.readouterr().out.split() == ["b''", "b'z'", "b'zz'"]


@on("pico", "esp32")
def test_only_an_esp32_has_that_memory(bench):
    from machine import RTC

    with pytest.raises(AttributeError if bench.board.platform == "pico" else ValueError):
        RTC().memory(bytes(2049))


@on("pico-circuitpython")
def test_circuitpythons_rtc(bench):
    import rtc

    rtc.RTC().datetime = time.struct_time((2030, 12, 31, 23, 59, 59, -1, -1, -1))
    bench.run(2)
    assert tuple(rtc.RTC().datetime)[:6] == tuple(time.localtime())[:6] == (2031, 1, 1, 0, 0, 1)
