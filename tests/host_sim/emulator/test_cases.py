"""The contract's and the effects' cases on both images: 30- and 32-bit floats, a 32-bit heap."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from host_sim import FirmwareError
from tests import portable
from tests.portable import contract, effects, rig
from tests.support.programs import ROOT

from .images import PLATFORMS, booted, program

pytestmark = pytest.mark.slow

SUITES = {"contract": contract, "effects": effects}
WRAP_MS = {"pico": 2**30, "pico-circuitpython": 2**29}
FIRST_WRAP_MS = {"pico": 2**30, "pico-circuitpython": 65_536}
LONGEST_STEP_NS = 4_000_000  # of a case's own work between two runs
MARK = b"mailBOX:"


class Host:
    """Answers the guest. The cases were written for a processor that takes no time, so:

    - a `run` counts from the end of the one before, if only the case's own work lay between;
    - `time` moves only with a run or a write to a pin;
    - the board's timer stands still while a look at the chip waits for a PWM to take its duty.
    """

    def __init__(self, bench, platform, kind, names):
        self.chip, self.failures, self.done = bench["chip"], {}, False
        self._bench, self._rig = bench, rig.Rig(bench, platform, kind)
        self._names, self._name = iter(names), None
        self._board = board = bench.emulator.machine
        self._cpu, self._timer = board._cpu, board._timer
        self._box = self._zero = self._until = self._moved = 0
        self._console, board.on_output = board.on_output, self._heard
        board._sio._set_pins = self._noting(board._sio._set_pins)
        board._pads.refresh = self._noting(board._pads.refresh)

    def next_case(self):
        if self._name:
            found = [violation.message for violation in self._bench.violations]
            self.failures[self._name] += found[self._violations :]
        self._violations = len(self._bench.violations)
        self._name = next(self._names, None)
        self.done = self._name is None
        if self.done:
            return None
        self.failures[self._name] = []
        if self._name.startswith("case_clock"):
            platform = self._rig.platform
            wait = (FIRST_WRAP_MS[platform] - 300 - self._now() // 10**6) % WRAP_MS[platform]
            self._timer.epoch -= wait * 10**6
        self._zero = self._moved = self._now()
        self._until = 0
        return self._rig.platform, self._rig.kind, self._name

    def time(self):
        return round((self._moved - self._zero) / 1e9, 6)

    def run(self, seconds):
        start = self._moved if self._now() - self._until > LONGEST_STEP_NS else self._until
        self._until = start + round(seconds * 1e9)
        return self.rest()

    def rest(self):
        left = self._until - self._now()
        self._moved = max(self._moved, self._until)
        if left > 0:
            self._cpu.rest(self._cpu.now + left, self._cpu.interrupts)
        return left > 0

    def seen(self):
        now = self._cpu.now
        due = [s.wrap_after(now) for s in self._board._pwm._slices if s.stale and s.count_ns]
        if not due:
            return self._rig.seen()
        self._timer.start(lost=max(due) - now)
        self._cpu.rest(max(due), bool)
        return None

    def _now(self):
        return self._cpu.now - self._timer.epoch

    def _noting(self, write):
        def noted(*arguments):
            self._moved = max(self._moved, self._now())
            write(*arguments)

        return noted

    def _heard(self, data):
        if data.endswith(b"?"):
            self._answer(eval(data[:-1], {name: getattr(self, name) for name in _OFFERED}))
            return
        self._console(data)
        if data.startswith(b"!"):
            self.failures[self._name].append(data.decode())

    def _answer(self, value):
        memory = self._cpu.mcu.sram
        self._box = self._box or bytes(memory).index(MARK + b" " * 120) + len(MARK)
        text = json.dumps(value).encode()
        memory[self._box : self._box + 1 + len(text)] = bytes([len(MARK) + 1 + len(text)]) + text


_OFFERED = ("chip", "next_case", "time", "run", "rest", "seen")


def run_cases(folder, platform, kind, suite, names=None):
    shutil.copytree(
        ROOT / "tests" / "portable", folder / "portable", ignore=lambda *_: ["__pycache__"]
    )
    shutil.copy(Path(__file__).parent / "guest" / "cases.py", folder)
    main = program(folder, f"import cases, portable.{suite}\ncases.run(portable.{suite})\n")
    names = names or portable.cases(SUITES[suite])
    if platform != "pico":  # CircuitPython's asyncio is an add-on
        names = [name for name in names if "asyncio" not in name]
    chips = rig.chips(kind, platform)
    with booted(platform, chips) as bench:
        host = Host(bench, platform, kind, names)
        firmware = bench.start_firmware(main)
        while firmware.running and bench.time < 120:
            with suppress(FirmwareError):  # a failed case's traceback, which is shown
                bench.run(1)
    assert list(host.failures) == names and host.done
    return {name: found for name, found in host.failures.items() if found}


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("kind", rig.kinds("pico"))
def test_contract(tmp_path, platform, kind):
    assert run_cases(tmp_path, platform, kind, "contract") == {}


# An effect sees only a `Light`, so one light on each image is enough for the processor's time.
@pytest.mark.parametrize(
    ("platform", "kind"), list(zip(PLATFORMS, ("ncs29001", "flash"), strict=True))
)
def test_effects(tmp_path, platform, kind):
    failed = run_cases(tmp_path, platform, kind, "effects")
    if kind == "flash" and set(failed) == {"case_clock_no_effect_blocks_after_off"}:
        pytest.xfail("one update of a fade takes over 5 ms here; by itself, the first takes 2.2 ms")
    assert failed == {}


def test_a_light_on_the_wrong_pins_fails(tmp_path, monkeypatch):
    monkeypatch.setattr(rig, "CLOCK", 26)
    assert run_cases(tmp_path, "pico", "ncp5008", "contract", ["case_levels_reach_the_chip"])
