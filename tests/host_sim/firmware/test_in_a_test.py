"""Firmware that a test pauses, and the modules that a test imports from its board's folder."""

import sys

import pytest

from host_sim import Bench, FirmwareError
from tests.host_sim.runtimes.rig import ALL, BUTTON, PI, on

BOARD = """
    platform = "pico"
    [chips.panel]
    part = "NCP5008"
    pins = { cs = 2, clock = 3 }
"""
STEPPER = """
    import time
    from machine import Pin
    from ledboost.ncp5008 import NCP5008
    light, key = NCP5008(Pin(2), Pin(3)), Pin(14, Pin.IN, Pin.PULL_UP)
    with light:
        while True:
            if not key():
                light.level += 4
                with open("level", "w") as file: file.write(str(light.level))
                while not key(): time.sleep_ms(1)
            time.sleep_ms(5)
"""
stepper = on("pico", chips={"panel": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}}, **BUTTON)


@stepper
def test_firmware_is_paused_and_runs_on(bench, write):
    program = bench.start_firmware(write(STEPPER))
    bench.run(0.1)
    assert (bench.time, bench["panel"].level, program.running) == (0.1, 0, True)
    bench.press("key")
    bench.run(0.2)
    assert bench["panel"].level == program.variables["light"].level == 4
    assert program.read_file("level") == b"4"
    program.stop()
    bench.press("key")
    bench.run(0.2)
    assert (bench["panel"].level, program.running, program.error) == (4, False, None)


@stepper
def test_a_failure_is_raised_once_by_the_run_that_met_it(bench, write):
    program = bench.start_firmware(write(STEPPER))
    bench.press("key")
    bench.run(0.2)
    bench.press("key")
    with pytest.raises(FirmwareError, match="ValueError") as caught:
        bench.run(0.2)
    bench.run(0.1)
    assert (caught.value.line, caught.value, program.running) == (9, program.error, False)


@on(*ALL)
def test_a_paused_program_can_be_reset(bench, write, capsys):
    source = """
        import asyncio
        async def main():
            print("up")
            try: await asyncio.sleep(100)
            finally: print("down")
        asyncio.run(main())
    """
    bench.start_firmware(write(source))
    bench.run(0.1)
    bench.reset()
    bench.run(60)
    assert capsys.readouterr().out.split() == ["up", "up"]


@on(PI)
def test_a_pis_loop_takes_signals_and_its_threads_are_waited_for(bench, write, capsys):
    source = """
        import asyncio, atexit, signal, threading
        async def main():
            stop = asyncio.Event()
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stop.set)
            await stop.wait()
        atexit.register(print, "exit")
        asyncio.run(main())
        threading.Timer(1, print, ["late"]).start()
    """
    program = bench.start_firmware(write(source))
    bench.run(5)
    bench.send_signal("SIGTERM")
    bench.run(0.9)
    assert program.running
    bench.run(0.2)
    assert (capsys.readouterr().out.split(), program.running) == (["late", "exit"], False)


def test_modules_beside_the_board_file_import_as_firmware(write, tmp_path):
    write(
        "",
        **{
            "board.toml": BOARD,
            "lib/screen/__init__": "from .size import WIDTH\nfrom ledboost.ncp5008 import NCP5008",
            "lib/screen/size": "import secrets\nWIDTH: Missing = secrets.SIZE",
            "secrets": "SIZE = 8\nopen('made', 'w').close()",
            "own_helpers": "import pathlib\nNAME = pathlib.Path('a.b').suffix",
        },
    )
    with Bench.load(tmp_path):
        import own_helpers
        import screen.size

        from ledboost.ncp5008 import NCP5008

        assert screen.NCP5008 is NCP5008
        assert (screen.WIDTH, screen.size.WIDTH, own_helpers.NAME) == (8, 8, ".b")
    assert not {"screen", "screen.size", "own_helpers"} & sys.modules.keys()
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    "loop",
    [
        "while True: pass",
        "while True:\n try: time.sleep(1)\n except: pass",
        "import asyncio; asyncio.run(asyncio.Event().wait())",
    ],
)
def test_importing_an_endless_main_ends_in_a_message(write, tmp_path, loop):
    write(f"import time\n{loop}", **{"board.toml": BOARD})
    with Bench.load(tmp_path) as bench:
        with pytest.raises(FirmwareError, match="run_firmware") as caught:
            import main  # noqa: F401
        assert caught.value.line in (2, 4)
        bench.run(1)
        assert bench.time == 31
