"""The mistakes that a new user makes in a test, and what pytest then says."""

import re
import textwrap

import pytest

from .conftest import PANEL

BOARD = 'platform = "pico"\n[chips.panel]\npart = "NCP5008"\npins = { cs = 2, clock = 3 }\n'
FAILING = "from machine import Pin\nPin(2, Pin.OUT, value=1)\n1 / 0\n"


def outcomes(said):
    lines = [line.split() for line in said.splitlines() if line.startswith(("PASSED", "FAILED"))]
    return {words[1].rpartition("::test_")[2]: words[0] for words in lines}


NEVER_LOOKED = {
    "dropped": "bench.run_firmware()",
    "stored": "error = bench.run_firmware()",
    "dropped_from_a_helper": "run(bench)",
    "then_asserts_something_else": "run(bench); assert bench['panel'].state == 'on'",
    "twice": "error = run(bench)\nerror = run(bench)\nassert error is not None",
    "twice_and_read": "error = run(bench)\nerror = run(bench)\nassert error.line == 3",
    "after_a_good_run": "error = bench.run_firmware('good.py')\nassert error is None\n"
    "error = run(bench)",
    "before_a_good_run": "error = run(bench)\nerror = bench.run_firmware('good.py')\n"
    "assert error is None",
    "comprehension": "[bench.run_firmware() for _ in range(2)]",
    "counted": "errors = [run(bench) for _ in range(2)]\nassert len(errors) == 2",
    "one_of_a_list": "errors = [run(bench), run(bench)]\nassert errors[1] is not None",
    "last_of_a_loop": "for _ in range(2):\n    error = run(bench)\nassert error is not None",
    "appended": "errors = []\nerrors.append(run(bench))",
    "kept_in_an_object": "bench.kept = bench.run_firmware()",
}
LOOKED = {
    "compared": "assert bench.run_firmware() is not None",
    "compared_later": "error = run(bench)\nassert error is not None",
    "compared_in_an_if": "if run(bench) is None:\n    pytest.fail('ran')",
    "walrus": "if (error := bench.run_firmware()) is None:\n    pytest.fail('ran')",
    "read": "error = run(bench)\nassert error.line == 3",
    "true": "error = run(bench)\nassert error",
    "text": "error = run(bench)\nassert 'ZeroDivision' in f'{error}'",
    "instance": "error = run(bench)\nassert isinstance(error, FirmwareError)",
    "raised": "error = run(bench)\nwith pytest.raises(FirmwareError):\n    raise error",
    "handed_on": "error = run(bench)\ncheck(error)",
    "handed_on_at_once": "check(bench.run_firmware())",
    "each_time": "error = run(bench)\nassert error is not None\nerror = run(bench)\ncheck(error)",
    "in_a_loop": "for _ in range(2):\n    error = run(bench)\n    assert error is not None",
    "all_of_a_list": "found = [run(bench) for _ in 'ab']\nassert all(e is not None for e in found)",
    "in_an_object": "bench.kept = run(bench)\nassert bench.kept is not None",
}
OTHER_TESTS = """
import pytest
from host_sim import FirmwareError

def run(bench):
    return bench.run_firmware(seconds=0.001)

def check(error):
    assert error is not None

@pytest.fixture
def error(bench):
    return run(bench)

def test_from_a_fixture(error):
    assert error is not None

def test_ignored_from_a_fixture(error):
    pass

@pytest.mark.crashes("ZeroDivisionError")
def test_marked(bench):
    run(bench)

@pytest.mark.crashes
def test_marked_for_any(bench):
    run(bench)

@pytest.mark.crashes("KeyError")
def test_marked_for_another(bench):
    run(bench)

@pytest.mark.crashes
def test_marked_in_vain(bench):
    bench.run_firmware("good.py")
"""


def test_a_firmware_error_fails_the_test_unless_it_is_looked_at_or_expected(run_pytest):
    tests = OTHER_TESTS + "".join(
        f"\ndef test_{name}(bench):\n{textwrap.indent(body, '    ')}\n"
        for name, body in (NEVER_LOOKED | LOOKED).items()
    )
    said = run_pytest("-rA", board=BOARD, main=FAILING, good="", test_own=tests)
    failed = [*NEVER_LOOKED, "ignored_from_a_fixture", "marked_for_another", "marked_in_vain"]
    passed = [*LOOKED, "from_a_fixture", "marked", "marked_for_any"]
    assert outcomes(said) == dict.fromkeys(failed, "FAILED") | dict.fromkeys(passed, "PASSED")
    assert said.count('main.py", line 3') >= len(NEVER_LOOKED)
    assert '@pytest.mark.crashes("ZeroDivisionError")' in said


def test_a_failure_shows_the_lights_pins_and_says_that_a_reading_is_a_mean(run_pytest):
    tests = """
        def test_dark(bench):
            from machine import Pin
            from ledboost.ncp5008 import NCP5008
            light, display = NCP5008(Pin(2), Pin(3)), Pin(20, Pin.OUT)
            light.on()
            bench.at(0.97, lambda: bench["panel"].set(vbat=2))
            for _ in range(300):
                display.toggle()
                Pin(3).toggle()
            bench.run(1)
            assert bench["panel"].led_current == 0
    """
    said = run_pytest(board=BOARD, test_own=tests).partition("Captured bench")[2]
    assert "GPIO2 panel.cs" in said and "GPIO20" not in said
    assert "panel is off, with cs high, clock high: the LEDs ended dark" in said
    assert re.search(r"A reading is a mean: panel's led_current is 1\d.* mA from 9\d\d", said)


@pytest.mark.slow
@pytest.mark.parametrize("options", [(), ("-n", "1")], ids=["alone", "xdist"])
def test_a_warning_is_shown_and_fails_only_a_strict_test(run_pytest, options):
    tests = f"""
        import pytest

        @pytest.mark.bench(chips={PANEL})
        def test_plain(bench):
            bench.run(0.01)

        @pytest.mark.bench(chips={PANEL}, strict=True)
        def test_strict(bench):
            bench.run(0.01)
    """
    said = run_pytest("-rA", "-W", "error", *options, test_own=tests)
    assert outcomes(said) == {"plain": "PASSED", "strict": "FAILED"}
    assert "test_own.py::test_plain\n  warning: panel: never-driven" in said


def test_an_import_outside_a_bench_says_why_it_fails(run_pytest):
    late = "def test_late():\n    import machine\n"
    files = {"test_top": "from machine import Pin", "test_late": late}
    said = run_pytest("--continue-on-collection-errors", **files)
    assert said.count("`machine` is a module of the board") == 2


def test_paths_and_modules_start_at_the_boards_folder(run_pytest, tmp_path):
    (tmp_path / "lamp" / "lib").mkdir(parents=True)
    for name, text in {"board.toml": BOARD, "other.py": "", "lib/helper.py": "N = 1"}.items():
        (tmp_path / "lamp" / name).write_text(text)
    tests = """
        import pytest

        @pytest.mark.bench("lamp")
        def test_paths(bench):
            import helper, other
            assert bench.run_firmware("other.py") is None
    """
    assert "1 passed" in run_pytest(test_own=tests)
