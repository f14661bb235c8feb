"""Python takes time. The expected figures are those of MicroPython on the emulated Pico, in us."""

import pytest

from tests.host_sim.runtimes.rig import ALL, BUTTON, on

TIMED = """
    import time
    def empty(): pass
    class Thing:
        x = 1
        def method(self): pass
    def measure(thing, items, y):
        began = time.ticks_us()
        for i in range(200):
            {}
        print(time.ticks_diff(time.ticks_us(), began) / 200)
    measure(Thing(), [1], 1.0)
"""
TURN = 3.2


@on("pico")
@pytest.mark.parametrize(
    ("statement", "measured"),
    [
        ("pass", 0),
        ("empty()", 6.2),
        ("thing.method()", 11.3),
        ("k = thing.x", 1.5),
        ("k = i + 1", 1.5),
        ("k = y * 1.5", 6.6),
        ("k = items[0]", 1.7),
        ("time.ticks_ms()", 5.1),
    ],
)
def test_a_turn_of_a_loop_is_within_a_factor_of_two(printed, statement, measured):
    (ours,) = printed(TIMED.format(statement))
    assert 1 / 2 < float(ours) / (TURN + measured) < 2


@on("pico", chips={"panel": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}})
@pytest.mark.parametrize(
    ("statement", "measured"), [("light.level = 7", 385), ("fx.update()", 530)]
)
def test_the_drivers_are_within_a_factor_of_three(printed, statement, measured):
    prelude = """
    from machine import Pin
    from ledboost.effects import Animator
    from ledboost.ncp5008 import NCP5008
    light = NCP5008(Pin(2), Pin(3))
    fx = Animator(light)
    fx.breathe()
    """
    (ours,) = printed(prelude + TIMED.format(statement))
    assert 1 / 3 < float(ours) / measured < 3


@on(*ALL)
@pytest.mark.parametrize("loop", ["while True: pass", "x = 0\nwhile True:\n if x: print(x)"])
def test_an_idle_loop_skips_a_day_at_once(bench, printed, loop):
    assert printed(loop, seconds=86_400) == []
    assert bench.time == 86_400


@on("pico", **BUTTON)
@pytest.mark.parametrize(
    "setter",
    [
        "Pin(14, Pin.IN, Pin.PULL_UP).irq(seen.append)",
        "_thread.start_new_thread(lambda: seen.append(time.sleep(0.25)), ())",
    ],
)
def test_an_idle_loop_sees_its_variable_change_at_once(bench, printed, setter):
    source = f"import _thread, time\nfrom machine import Pin\nseen = []\n{setter}\n"
    bench.at(0.25, lambda: bench.press("key"))
    assert printed(source + "while not seen: pass\nprint(time.ticks_ms())") == ["250"]


@on("pico-circuitpython", **BUTTON)
def test_a_loop_that_reads_a_pin_is_not_idle(bench, printed):
    source = """
        import board, digitalio
        key = digitalio.DigitalInOut(board.GP14)
        key.pull = digitalio.Pull.UP
        while key.value: pass
        print("seen")
    """
    bench.at(0.0103, lambda: bench.press("key", 50e-6))
    assert printed(source, 0.02) == ["seen"]
