import io
import subprocess
import zipfile

import pytest

from tests.host_sim.emulator import images
from tests.support.programs import ROOT, need

from . import programs, shrinking
from .programs import Program, Step

BATCH = 25
pytestmark = pytest.mark.filterwarnings("ignore:a flash of")


TIMED_OUT = pytest.mark.xfail(
    reason="on the image a frame of 2 kB passes the I2C timeout and crashes the program, and the "
    "flash is still lit 50 ms later"
)


def assert_all_pass(seeds, platforms=programs.PLATFORMS, **options):
    for seed in seeds:
        program = programs.generate(seed, platforms)
        if found := shrinking.failure(program, **options):
            pytest.fail(f"Seed {seed}: {shrinking.explain(program, found[0], **options)}")


@pytest.mark.parametrize("first", range(0, 300, BATCH))
def test_no_program_breaks_an_invariant(first):
    assert_all_pass(range(first, first + BATCH))


def test_ctrl_c_as_an_effect_starts():
    assert_all_pass([3546, 6221, 16664])


@pytest.mark.xfail(
    strict=True, reason="a simulated I2C transfer on a Pi gives the flash's own thread no turn"
)
def test_a_flash_on_a_pi_whose_threads_keep_the_bus_busy():
    assert_all_pass([872])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("platform", "seed"),
    [pytest.param("pico", 0, marks=TIMED_OUT), ("pico", 1), ("pico-circuitpython", 0)],
)
def test_no_program_breaks_one_on_the_real_runtime(platform, seed):
    program = programs.generate(seed, [platform])
    assert not shrinking.failure(program, image=images.image(platform))


FADE = Step("fx.fade_to(0.3, 0.05)\nfx.wait()", "effect", 0.3)
LIT = Step("light.brightness = 0.5", "set", 0.5)
SLEEP = Step("time.sleep(0.3)")
LOOK = Step("look()")
SABOTAGE = {
    "crash": ([FADE], "Animator.wait = None"),
    "hang": ([FADE], "Animator.wait = lambda self: time.sleep(60)"),
    "violation": ([FADE], "Animator.wait = lambda self: i2c.writeto(0x39, bytes((2, 0, 0)))"),
    "untrue": ([LIT, LOOK], "NCP5608.__init__ = with_nothing_sent(NCP5608.__init__)"),
    "too bright": ([FADE, SLEEP], "Animator.fade_to = lambda self, *_: self.light.on()"),
    "not dark": ([SLEEP], "Animator.__init__ = lambda self, light: light.on()"),
    "flash stuck": (
        [Step("flash(0.05, 0.5)", "flash", 0.5, 0.05), SLEEP],
        "FlashPulse.trigger = lambda self, _, to: setattr(self.light, 'brightness', to) or True",
    ),
    "lit at the end": ([LIT], "ledboost.signals.end_dark = lambda *_: None"),
}
PREAMBLE = """
import time
import ledboost.signals
from ledboost.effects import Animator
from ledboost.ncp5608 import NCP5608
from ledboost.pulse import FlashPulse
class DeafBus:
    def writeto(self, address, data, stop=True):
        return len(data)
    def scan(self):
        return [0x39]
def with_nothing_sent(init):
    return lambda self, i2c: init(self, DeafBus())
"""


@pytest.mark.parametrize("invariant", SABOTAGE)
def test_each_invariant_notices_a_driver_that_breaks_it(invariant):
    steps, sabotage = SABOTAGE[invariant]
    if invariant == "lit at the end":
        program = Program("raspberry-pi", "flash", ("end_dark",), tuple(steps))
    else:
        program = Program("pico", "flash", (), tuple(steps))
    assert shrinking.failure(program, sabotage=PREAMBLE) is None
    assert shrinking.failure(program, sabotage=f"{PREAMBLE}{sabotage}\n")[0] == invariant


def test_a_failure_shrinks_to_the_steps_that_cause_it():
    sabotage = PREAMBLE + SABOTAGE["crash"][1] + "\n"
    program = Program("pico", "flash", ("idle",), (LIT, LOOK, FADE, LIT, LOOK))
    short = shrinking.shrink(program, "crash", sabotage=sabotage)
    assert (short.extras, short.steps) == ((), (FADE,))


@pytest.fixture(scope="module")
def released_drivers(tmp_path_factory):
    command = [need("git"), "archive", "--format=zip", "61791a0", "drivers/ledboost"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("this copy of the project lacks the history of 61791a0")
    folder = tmp_path_factory.mktemp("released")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return folder / "drivers" / "ledboost"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "invariant"),
    [
        pytest.param(123, "flash stuck", id="a full queue drops the timer's callback"),
        pytest.param(107, "too bright", id="a frame stretches the precharge"),
        pytest.param(83, "flash stuck", id="a CircuitPython program ends in a flash"),
        pytest.param(24, "lit at the end", id="end_dark does nothing on CircuitPython"),
        pytest.param(232, "not dark", id="AutoBrightness relights after off"),
    ],
)
def test_the_programs_find_the_known_faults_of_61791a0(released_drivers, seed, invariant):
    program = programs.generate(seed, released=True)
    assert shrinking.failure(program, drivers=released_drivers)[0] == invariant
