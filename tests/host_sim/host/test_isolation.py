"""Firmware sees the platform; the host keeps its own modules and clock."""

import asyncio
import builtins
import gc
import os
import random
import subprocess
import sys
import sysconfig
import threading
import time
from time import sleep
from types import ModuleType

import pytest

from host_sim import Bench, NotSimulated
from host_sim.host.callers import is_firmware
from tests.host_sim.runtimes.rig import ALL, KEYS, MICROPYTHON, PI, on, run

HOST_PLATFORM, HOST_SLEEP = sys.platform, {"sleep": time.sleep}


@pytest.fixture
def importable(tmp_path, monkeypatch):
    """Writes a module into a folder on sys.path."""

    def write(name, source, folder="own"):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / f"{name}.py").write_text(source)
        monkeypatch.syspath_prepend(tmp_path / folder)
        written.append(name)

    written = []
    yield write
    for name in written:
        sys.modules.pop(name, None)


@pytest.mark.parametrize("platform", ALL)
def test_everything_is_put_back(platform, monkeypatch):
    def state():
        hosts = (time, sys, os, gc, random, asyncio, builtins)
        return dict(sys.modules), list(sys.meta_path), [(type(m), dict(vars(m))) for m in hosts]

    blinkas_board = ModuleType("board")
    monkeypatch.setitem(sys.modules, "board", blinkas_board)
    bench = Bench.build(platform, KEYS)
    before = state()
    with pytest.raises(KeyError), bench:
        assert sys.modules.get("board") is not blinkas_board
        raise KeyError
    assert state() == before
    assert sleep is time.sleep is HOST_SLEEP["sleep"]


@on(*ALL)
def test_a_name_imported_before_the_bench_is_simulated_in_it(bench):
    sleep(100)
    assert bench.time == pytest.approx(100, abs=0.001)


@on(*ALL)
def test_firmware_sees_its_platform(bench):
    assert (sys.platform, sys.implementation.name) == {
        "pico": ("rp2", "micropython"),
        "esp32": ("esp32", "micropython"),
        "pico-circuitpython": ("RP2040", "circuitpython"),
        "esp32-circuitpython": ("Espressif", "circuitpython"),
        PI: ("linux", "cpython"),
    }[bench.board.platform]
    assert hasattr(gc, "mem_free") == (bench.board.platform != PI)
    if bench.board.platform not in MICROPYTHON:
        import board

        assert any(name in board.board_id.lower() for name in ("raspberry_pi", "esp32"))


def test_a_library_first_imported_in_a_bench_keeps_the_host(importable):
    source = "import sys, time\nfrom time import *\nseen = sys.platform, hasattr(time, 'ticks_ms')"
    importable("library", source, folder="site-packages")
    with Bench.build("pico", KEYS):
        import library
    assert library.seen == (HOST_PLATFORM, False)
    assert library.sleep is HOST_SLEEP["sleep"]
    assert type(library) is ModuleType and sys.modules["library"] is library


def test_real_libraries_load_and_run_inside_a_bench():
    script = """if True:
        from host_sim import Bench
        with Bench.load("pico-ncp5008") as bench:
            import logging, queue, subprocess, sys, unittest.mock, tqdm
            subprocess.run([sys.executable, "-c", ""], timeout=60)
            try:
                queue.Queue().get(timeout=0.01)
            except queue.Empty:
                print(sum(tqdm.tqdm(range(3))), logging.makeLogRecord({}).created > 1.7e9)
            print(sys.platform, bench.time)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["3", "True", "rp2", "0.0"], done.stderr


@on("pico")
def test_another_thread_keeps_the_host_and_cannot_call_the_platform(bench):
    from machine import Pin

    pin, seen = Pin(18, Pin.OUT), []

    def other():
        seen.append(time.sleep)
        try:
            pin.on()
        except NotSimulated as error:
            seen.append("second thread" in str(error))

    thread = threading.Thread(target=other)
    thread.start()
    thread.join()
    assert seen == [HOST_SLEEP["sleep"], True]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("/home/me/project/test_light.py", True),
        ("/home/me/ledboost_tools/main.py", True),
        ("<stdin>", True),
        ("/env/site-packages/ledboost/effects.py", True),
        ("/env/site-packages/adafruit_bus_device/i2c_device.py", True),
        ("/env/site-packages/adafruit_blinka/agnostic/time.py", False),
        ("/env/site-packages/ledboost_tools/progress.py", False),
        ("/usr/lib/python3/dist-packages/tqdm/std.py", False),
        (os.path.join(sysconfig.get_path("stdlib"), "subprocess.py"), False),
        ("<frozen importlib._bootstrap>", False),
    ],
)
def test_who_counts_as_firmware(file, expected):
    assert is_firmware(file) is expected


def test_each_bench_imports_the_users_modules_afresh(importable):
    importable("app", "from machine import *\nfrom time import *\nled = Pin(18, Pin.OUT)")
    for platform in MICROPYTHON:
        with Bench.build(platform, KEYS) as bench:
            import app

            app.led.on()
            app.sleep_ms(1000)
            assert bench.pin(18).signal == 1 and bench.time > 1
    for stale in (app.led.off, lambda: app.sleep(1), lambda: app.Pin(2)):
        with pytest.raises(RuntimeError, match="bench that has closed"):
            stale()
    with Bench.build("pico", KEYS), pytest.raises(RuntimeError, match="bench that has closed"):
        __import__("machine").PWM(app.led)


@on("pico")
def test_a_second_bench_is_refused_and_the_first_goes_on(bench):
    with pytest.raises(RuntimeError, match="already open"), Bench.build("esp32", KEYS):
        pass
    time.sleep(1)
    assert sys.platform == "rp2" and bench.time > 1


@on("pico")
def test_mocks(bench, mocker):
    pin, nap = mocker.patch("machine.Pin"), mocker.patch("time.sleep_ms")
    spy = mocker.spy(time, "sleep")
    import machine

    machine.Pin(2), time.sleep_ms(5000), time.sleep(100)
    pin.assert_called_once_with(2), nap.assert_called_once_with(5000), spy.assert_called_once()
    mocker.stopall()
    time.sleep_ms(1000)
    assert bench.time == pytest.approx(101, abs=0.001) and "sleep_ms" not in vars(time)


def test_random_is_the_same_in_every_run_and_spares_the_hosts():
    def draw():
        with Bench.build("pico", KEYS):
            return random.random(), random.getrandbits(30), os.urandom(4)

    state = random.getstate()
    assert draw() == draw()
    assert random.getstate() == state


@on(*MICROPYTHON)
def test_what_is_not_simulated_says_so(bench):
    import machine
    from machine import I2S

    for use in (
        lambda: I2S(0),
        lambda: machine.mem32[0],
        lambda: machine.I2S.TX,
        lambda: __import__("cryptolib"),
    ):
        with pytest.raises(NotSimulated, match="is not simulated"):
            use()
    with pytest.raises(ImportError):
        import cryptolib  # noqa: F401
    assert getattr(machine.I2S, "TX", None) is None
    assert not hasattr(machine, "nonsense")


@on("pico-circuitpython", PI)
def test_blinkas_own_modules_are_never_reached(bench):
    with pytest.raises(NotSimulated, match="usb_hid"):
        import usb_hid  # noqa: F401


@on(*ALL)
def test_what_the_platform_lacks_is_missing(bench):
    with pytest.raises(ModuleNotFoundError):
        __import__("board" if bench.board.platform in MICROPYTHON else "machine")


@on(*MICROPYTHON)
def test_const_and_native_need_no_import(bench, tmp_path):
    source = "@micropython.native\ndef f(): return const(4)\nassert f() == 4"
    assert run(bench, tmp_path, source) is None
