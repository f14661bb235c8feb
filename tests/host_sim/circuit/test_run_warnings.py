"""A run that tested nothing gets a warning, and one that leaves its light off does not."""

import re
import tomllib

import pytest

from host_sim import Bench
from tests.support.lights import every_light, rigged

START = "import time\nfrom machine import I2C, PWM, Pin, SoftI2C\n"
REMOTE = "from ledboost.ncp5008 import NCP5008\nlight = NCP5008(Pin(2), Pin(3))\n"
TV = "from ledboost.ncs29001 import NCS29001\nlight = NCS29001(Pin(2), Pin(8))\n"
KEYS = "from ledboost.ncp5608 import NCP5608\nNCP5608(I2C(0, sda=Pin(4), scl=Pin(5)))\n"
STATUS_LED = "led = PWM(Pin(15), freq=200, duty_u16=9000)\nPin(16, Pin.OUT, value=0)\n"


@pytest.fixture
def warnings(tmp_path):
    def run(part, pins, program, **tables):
        (tmp_path / "main.py").write_text(START + program)
        with Bench.build("pico", {"panel": {"part": part, "pins": pins}}, **tables) as bench:
            bench.run_firmware(tmp_path / "main.py", 0.3)
        return {warning.rule: warning.message for warning in bench.warnings}

    return run


@pytest.mark.parametrize(
    ("part", "pins", "program", "rule", "advice"),
    [
        ("NCP5008", {"cs": 10, "clock": 11}, REMOTE + "light.on()", "never-driven",
         "GPIO2, GPIO3, where the board file has nothing. It would work with pins = { cs = 2, c"),
        ("NCP5008", {"cs": 10, "clock": 11}, "pass", "never-driven", "cs on GPIO10"),
        ("NCP5008", {"cs": 3, "clock": 2}, REMOTE + "light.on()", "no-effect",
         "swapped: it would work with pins = { cs = 2, clock = 3 }"),
        ("NCP5008", {"cs": 3, "clock": 4}, REMOTE + "light.on()", "no-effect",
         "{ cs = 2, clock = 3 }"),
        ("NCP5008", {"cs": 2, "local": "gnd"}, REMOTE + "light.on()", "no-effect",
         "{ cs = 2, clock = 3 }"),
        ("NCP5008", {"cs": 2, "clock": 3}, "Pin(2, Pin.OUT, value=0)", "no-effect", "held low"),
        ("NCS29001", {"stby": 2, "pwm": 9}, TV + "light.duty = 0.5", "no-effect",
         "{ stby = 2, pwm = 8 }"),
        ("NCS29001", {"stby": 8, "pwm": 2}, TV + "light.duty = 0.5", "no-effect", "swapped"),
        ("NCS29001", {"stby": 2, "pwm": 15}, "Pin(2, Pin.OUT, value=1)\n" + STATUS_LED,
         "no-effect", "Drive STBY low"),
        ("NCP5608", {"sda": 8, "scl": 9}, KEYS, "never-driven", "{ sda = 4, scl = 5 }"),
        ("NCP5608", {"sda": 5, "scl": 4}, KEYS, "no-effect", "swapped"),
        ("NCP5608", {"sda": 4, "scl": 5}, "I2C(0, sda=Pin(4), scl=Pin(5)).writeto(9, b'a')",
         "no-effect", "Nothing was sent to its address"),
    ],
)  # fmt: skip
def test_a_dark_chip_says_why(warnings, part, pins, program, rule, advice):
    assert advice in warnings(part, pins, program)[rule]


LOCAL = {"cs": 10, "clock": "gnd", "local": "gnd"}
OTHER_THINGS = {
    "a scan": "I2C(0, sda=Pin(0), scl=Pin(1)).scan()\nPin(16, Pin.OUT, value=0)",
    "a slow bus": "SoftI2C(sda=Pin(0), scl=Pin(1), freq=10000).scan()",
    "a buzzer": "PWM(Pin(16), freq=2000, duty_u16=32768)\nPin(17, Pin.OUT, value=0)",
    "a servo": "PWM(Pin(16), freq=50, duty_u16=4900)\nPin(17, Pin.OUT, value=0)",
    "a blinking lamp": "p = Pin(25, Pin.OUT)\nwhile True: p.toggle(); time.sleep_ms(20)",
    "a character LCD": "rs, e = Pin(0, Pin.OUT), Pin(1, Pin.OUT)\n"
    "for n in range(9):\n rs(n % 2); e(1); e(0); e(1); e(0); time.sleep_ms(2)",
}


@pytest.mark.parametrize("other", OTHER_THINGS)
@pytest.mark.parametrize(
    ("part", "pins"),
    [
        ("NCP5008", LOCAL),
        ("NCP5008", {"cs": 10, "clock": 11}),
        ("NCS29001", {"stby": 10, "pwm": 11}),
    ],
)
def test_the_pins_of_something_else_are_not_offered(warnings, part, pins, other):
    assert "would work" not in warnings(part, pins, OTHER_THINGS[other])["never-driven"]


def test_the_wiring_that_is_offered_keeps_the_ties_and_works(warnings):
    program = "PWM(Pin(2), freq=200, duty_u16=9000)"
    advice = warnings("NCP5008", LOCAL, program)["never-driven"]
    pins = tomllib.loads(re.search(r"pins = {.*}", advice)[0])["pins"]
    assert pins == LOCAL | {"cs": 2}
    assert warnings("NCP5008", pins, program) == {}


@pytest.mark.parametrize(
    ("part", "pins", "program"),
    [
        ("NCP5008", {"cs": 2, "clock": 3}, REMOTE),
        ("NCP5008", {"cs": 2, "clock": 3}, "Pin(2, Pin.OUT, value=1)\n"),
        ("NCP5008", {"cs": 2, "local": "gnd"}, "Pin(2, Pin.OUT, value=1)\n"),
        ("NCS29001", {"stby": 2, "pwm": 8}, TV),
        ("NCS29001", {"stby": 2, "pwm": 8}, "Pin(2, Pin.OUT, value=1)\n"),
        ("NCP5608", {"sda": 4, "scl": 5}, KEYS),
    ],
)
def test_a_light_that_is_left_off_beside_other_outputs_is_no_warning(warnings, part, pins, program):
    assert warnings(part, pins, program + STATUS_LED) == {}


@every_light(platforms=("pico", "esp32", "pico-circuitpython", "raspberry-pi"))
def test_no_driver_warns_by_leaving_its_light_off(platform, kind):
    with rigged(platform, kind) as rig:
        rig.open().off()
        rig.bench.run(0.2)
        assert rig.bench.warnings == []


@pytest.mark.parametrize(("at", "reached"), [(0.2, True), (0.3, False), ("2 s", False)])
def test_an_event_after_the_end(warnings, at, reached):
    events = [{"at": at, "set": {"vbat": 3}}]
    found = warnings("NCP5008", {"cs": 2, "clock": 3}, REMOTE, events=events)
    assert list(found) == ([] if reached else ["event-not-reached"])


def test_a_run_that_goes_on_answers_its_warnings():
    chips = {"panel": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}}
    with Bench.build("pico", chips, events=[{"at": 2, "set": {"vbat": 3}}]) as bench:
        bench.run(1)
        assert [w.rule for w in bench.warnings] == ["never-driven", "event-not-reached"]
        exec(START + REMOTE)
        bench.run(2)
        assert bench.warnings == []


@pytest.mark.parametrize("phase", [0.0005, 0.002, 0.003, 0.0045])
def test_a_run_shorter_than_a_dimming_period_reads_the_mean(phase):
    with Bench.build("pico", {"tv": {"part": "NCS29001", "pins": {"stby": 2, "pwm": 8}}}) as bench:
        exec(START + TV + "light.duty = 0.5", names := {})
        bench.run(1 + phase)
        mean, time = bench["tv"].led_current, bench.time
        bench.run(0.001)
        assert bench["tv"].led_current == pytest.approx(mean, rel=0.005)
        assert mean == pytest.approx(names["light"].duty * 0.8 / 8, rel=0.03)
        assert bench.time == pytest.approx(time + 0.001)
