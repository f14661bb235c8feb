"""The edge of the C code: bad values, Ctrl-C, a missing solver, and the close-up."""

import math
import signal
import sys
from itertools import pairwise

import pytest
from pytest import approx

from host_sim.solver._native import Converter
from host_sim.solver.records import Clocked, Gate, Hysteretic, Limits, Parts
from host_sim.values.errors import BoardError, SolverMissing
from tests.host_sim.solver.rig import FULL, LIT, Rig, dimmed, ncp5008, ncs29001

PARTS = Rig(ncp5008()).stage._parts()
HYSTERETIC = Hysteretic(0.015, 0.23, 60e-9)
CLOCKED = Rig(ncs29001()).stage._law()
ABSURD = [-1.0, math.nan, math.inf, 1e30, "3", None]


def converter(parts=PARTS, law=HYSTERETIC):
    return Converter(parts, law, clocked=isinstance(law, Clocked), may_skip=True)


@pytest.mark.parametrize("value", ABSURD)
def test_a_bad_value_is_refused_by_name(value):
    for name in Parts._fields:
        changed = ((20.0, value),) if name == "bends" else value
        told = "string" if name in ("v_knee", "g_string", "bends") else name
        with pytest.raises(ValueError, match=f"^{told}: "):
            converter(PARTS._replace(**{name: changed}))
    for law in (HYSTERETIC, CLOCKED):
        for name in law._fields:
            with pytest.raises(ValueError, match=f"^{name}: "):
                converter(law=law._replace(**{name: value}))
    for name in Gate._fields:
        with pytest.raises(ValueError, match=f"^{name}: "):
            converter().set_gate(Gate(True, True)._replace(**{name: value}))


@pytest.mark.parametrize(
    "steps", [(), ((0.0, 1e-12),) * 49, ((2.0, 1e-12), (1.0, 1e-12)), ((0.0,),), ([0.0, 1e-12],)]
)
def test_steps_must_be_a_few_pairs_in_order(steps):
    with pytest.raises(ValueError, match=r"^to_ground: "):
        converter(PARTS._replace(to_ground=steps))


@pytest.mark.parametrize("name", ["inductance", "capacitance", "r_switch"])
def test_zero_is_refused_with_the_range(name):
    with pytest.raises(ValueError, match=f"^{name}: 0 is outside the valid range, .+ to 1"):
        converter(PARTS._replace(**{name: 0}))


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf, 1e30])
@pytest.mark.parametrize("key", ["c_out", "inductor", "r_ref"])
def test_a_bad_value_never_gets_past_the_spec(key, value):
    with pytest.raises(BoardError, match=f"^{key}"):
        ncp5008(**{key: value})


def test_a_refused_call_changes_nothing():
    tried, untried = converter(), converter()
    for call, arguments, name in (
        (tried.set_parts, [PARTS._replace(v_supply=9, r_return=-1)], "r_return"),
        (tried.set_law, [Hysteretic(0.3, 0.2, 60e-9)], "i_valley"),
        (tried.set_limits, [Limits(v_out_high=1, hold_off=math.nan)], "hold_off"),
        (tried.set_gate, [Gate(True, True, 1e-300, 0.5)], "period"),
        (tried.run, [math.nan, 1], "seconds"),
        (tried.run, [1, 0], "work"),
    ):
        with pytest.raises(ValueError, match=f"^{name}: "):
            call(*arguments)
    for each in (tried, untried):
        each.set_gate(Gate(True, True))
    assert tried.run(1, 10**6) == untried.run(1, 10**6)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
def test_ctrl_c_ends_a_run_of_years_and_the_stage_goes_on():
    rig = Rig(ncs29001(), dimmed(250, 0.25), every_cycle=True)
    rig.run(0.2)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            rig.run(1e8)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert rig.stage.time < 1e12
    rig.stage.advance((rig.stage.time // 10**8 + 2) * 10**8)
    assert rig.read(1e-3)["led_current"] == approx(0.1, rel=0.002)


@pytest.mark.parametrize("spec", [ncp5008(), ncs29001()])
def test_without_the_extension_the_stage_says_so(spec, monkeypatch):
    monkeypatch.setitem(sys.modules, "host_sim.solver._native", None)
    with pytest.raises(SolverMissing):
        Rig(spec)


@pytest.mark.parametrize(
    "spec, drive", [(ncp5008(), FULL), (ncs29001(), LIT), (ncs29001(), dimmed(200, 0.3))]
)
def test_preview_shows_whole_cycles_with_their_corners(spec, drive):
    rig, undisturbed = Rig(spec, drive), Rig(spec, drive)
    rig.run(1.004), undisturbed.run(1.004)
    wave = rig.stage.preview(5)
    found = rig.read(1)
    assert found == undisturbed.read(1)
    assert wave.time[0] == 0 and all(a < b for a, b in pairwise(wave.time))
    assert wave.time[-1] == approx(5 / found["switching_frequency"], rel=1e-3)
    peak = max(wave.inductor_current)
    assert peak == approx(found["inductor_peak"], rel=0.015)
    assert sum(current > 0.9999 * peak for current in wave.inductor_current) == 5
    assert min(wave.led_current) > 0


@pytest.mark.parametrize("drive", [None, FULL])
def test_no_preview_of_a_switch_that_stands_still(drive):
    rig = Rig(ncp5008(r_ref=5e3), drive)
    rig.run(0.1)
    assert rig.stage.preview(5) is None
