"""The same programs on the fakes and on the emulator: the same edges, currents and verdicts."""

import io
from contextlib import redirect_stdout
from dataclasses import replace
from itertools import groupby, pairwise

import pytest
from pytest import approx

from host_sim import Analog, Bench, Pwm
from host_sim.board import load_board
from tests.support.programs import ROOT

from . import random_programs
from .images import BOOT, PLATFORMS, image, program, record
from .random_programs import AGAIN, CHIPS, GPIOS, LAST_LINE, PULSED, STEPS

pytestmark = pytest.mark.slow

BOARDS = [
    path.parent.name
    for path in sorted(ROOT.glob("boards/*/board.toml"))
    if load_board(path).platform in PLATFORMS
]
# These keep the processor busy, and so take the emulator a minute for each second.
SHORTER = {"pico-display": 0.8, "pico-handheld": 2.5}


def rounded(signal):
    if isinstance(signal, Pwm):
        return round(signal.frequency), round(signal.duty, 3)
    return "no valid level" if isinstance(signal, Analog) else signal


def assert_same_currents(emulated, faked):
    for name, chip in faked.chips.items():
        assert emulated[name].led_current == approx(chip.led_current, rel=0.01, abs=1e-9), name


def verdict(bench):
    return sorted({(found.chip, found.rule) for found in bench.violations + bench.warnings})


def run_board(board, seconds, **options):
    """The readings are those of the last few milliseconds."""
    gpios = [gpio for chip in board.chips.values() for gpio in chip.pins.values()]
    with Bench(board, **options) as bench:
        edges = record(bench, *(gpio for gpio in gpios if isinstance(gpio, int)))
        bench.start_firmware()
        bench.run(seconds - 0.05)
        bench.run(0.05)
        # CircuitPython takes the pulls off as it starts, which on the fakes is before time 0.
        start = 1 if options and board.platform != "pico" else 0
        return bench, [edge for edge in edges if edge[0] >= start]


def seen_by_the_chips(edges, end):
    """The plain pins' edges in their order, and what each dimming pin goes through.

    Those go apart, since a real PWM takes a setting only as it wraps and the fakes at once.
    """
    dimming = {gpio for _, gpio, signal in edges if isinstance(signal, Pwm)}
    plain = [(gpio, rounded(signal)) for _, gpio, signal in edges if gpio not in dimming]
    own = {pin: [(t, signal) for t, gpio, signal in edges if gpio == pin] for pin in dimming}
    return plain, {pin: [s for s, _ in groupby(settings(own[pin], end))] for pin in dimming}


def settings(changes, end):
    """The steps of a fade turn on the instants at which it is polled, so they are all one."""
    for (time, signal), (until, following) in pairwise([*changes, (end, None)]):
        if isinstance(signal, Pwm):
            yield rounded(signal) if until - time > 0.1 else "a passing train"
        elif not isinstance(following, Pwm) or until - time > 1.01 / following.frequency:
            yield rounded(signal)


@pytest.mark.parametrize("name", BOARDS)
def test_a_bundled_board(name):
    board = load_board(name)
    seconds, uf2 = SHORTER.get(name, board.seconds or 1), image(board.platform)
    board = replace(board, events=tuple(e for e in board.events if e.at < seconds))
    faked, wanted = run_board(board, seconds)
    first = run_board(replace(board, events=()), BOOT[board.platform] + 0.7, image=uf2)[1][0]
    late = first[0] - wanted[0][0]
    board = replace(board, events=tuple(replace(e, at=e.at + late) for e in board.events))
    emulated, edges = run_board(board, seconds + late, image=uf2)
    assert verdict(emulated) == verdict(faked) == []
    assert seen_by_the_chips(edges, emulated.time) == seen_by_the_chips(wanted, faked.time)
    assert_same_currents(emulated, faked)


class Steps(io.TextIOBase):
    """For each printed line, the edges since the line before and the state of the pins."""

    def __init__(self, bench):
        self.taken, self._bench, self._line = [], bench, ""
        self._edges = record(bench, *GPIOS)

    def write(self, text):
        *lines, self._line = (self._line + text).split("\n")
        for line in lines:
            edges = [(gpio, rounded(signal)) for _, gpio, signal in self._edges]
            self._edges.clear()
            self.taken.append((line, edges, {g: rounded(self._bench.pin(g).signal) for g in GPIOS}))
            if line == LAST_LINE:
                self._bench.pin(AGAIN).drive("the test", 1)
        return len(text)


def run_steps(platform, path, **options):
    with Bench.build(platform, CHIPS, **options) as bench:
        with redirect_stdout(Steps(bench)) as steps:
            assert bench.run_firmware(path, 2 * BOOT[platform] + 3) is None
    assert len(steps.taken) == 2 * STEPS + 3
    return bench, steps.taken


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_random_program(tmp_path, platform, seed):
    path = program(tmp_path, random_programs.generate(platform, seed))
    faked, wanted = run_steps(platform, path)
    emulated, taken = run_steps(platform, path, image=image(platform))
    frozen, before = set(), {}
    for (line, edges, pins), (faked_line, faked_edges, faked_pins) in zip(
        taken, wanted, strict=True
    ):
        # A PWM that is stopped keeps the level of that instant, which nothing promises.
        stops = line.startswith(("stop", "ready")) and platform == "pico"
        for gpio in PULSED:
            if stops and isinstance(before.get(gpio), tuple) and pins[gpio] in (0, 1):
                frozen.add(gpio)
            elif pins[gpio] not in (0, 1):
                frozen.discard(gpio)
        before = dict(pins)
        for gpio in frozen:
            if faked_pins[gpio] in (0, 1):
                pins[gpio] = faked_pins[gpio]
        ours, theirs = (
            [edge for edge, _ in groupby(found) if edge[0] not in PULSED and line != "ready"]
            for found in (edges, faked_edges)
        )
        assert (line, pins, ours) == (faked_line, faked_pins, theirs)
    if not frozen:
        assert_same_currents(emulated, faked)
