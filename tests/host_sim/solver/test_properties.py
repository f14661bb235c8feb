"""What must hold for any circuit, on seeded spreads of plausible and of extreme ones."""

import math
from dataclasses import asdict
from random import Random

import pytest
from pytest import approx

from host_sim.power.stage import Totals
from host_sim.solver.records import WORK_PER_CALL, Limits, Span, State
from tests.host_sim.solver.rig import Rig, extreme, plausible


def bare(circuit, seed):
    """The C solver as a stage has set it up, with no limit to stop it; and its parts."""
    random = Random(seed)
    spec, drive = circuit(random)
    stage = Rig(spec, drive).stage
    stage.set_fault(random.choice([*spec.FAULTS, *["none"] * 10]))
    converter = stage._converter.copy(may_skip=False)
    converter.set_limits(Limits())
    return converter, stage._given[0]


def spans(converter, seconds, work=WORK_PER_CALL):
    while seconds > 0:
        _, seconds, sums = converter.run(seconds, work)
        yield Span._make(sums)


def stored(converter, parts):
    state = State._make(converter.state())
    return (
        parts.inductance * state.inductor_current**2 + parts.capacitance * state.v_capacitor**2
    ) / 2


def assert_balanced(converter, parts, run, tolerance):
    supplied = stored(converter, parts)
    used = 0.0
    for span in run:
        supplied += parts.v_supply * span.supply_charge
        used += span.led_energy
        used += sum(getattr(span, name) for name in Span._fields if name.endswith("_loss"))
    assert used + stored(converter, parts) == approx(supplied, rel=tolerance, abs=1e-15)


@pytest.mark.parametrize("seed", range(60))
def test_energy_in_is_energy_out_plus_losses_plus_stored(seed):
    converter, parts = bare(plausible, seed)
    assert_balanced(converter, parts, spans(converter, 0.05), 1e-5)


@pytest.mark.parametrize("seed", range(60))
def test_energy_balances_through_a_skipped_hour(seed):
    converter, parts = bare(plausible, seed)
    converter = converter.copy(may_skip=True)
    assert_balanced(converter, parts, spans(converter, 3600), 1e-3)


@pytest.mark.parametrize("seed", range(400))
def test_energy_balances_in_any_valid_circuit(seed):
    converter, parts = bare(extreme, seed)
    assert_balanced(converter, parts, spans(converter, 1e-3), 1e-4)


@pytest.mark.parametrize("seed", range(300))
def test_any_valid_circuit_gets_on_and_reads_sensibly(seed):
    random = Random(f"events {seed}")
    spec, drive = extreme(random)
    rig = Rig(spec, drive)
    for _ in range(4):
        found = rig.read(random.choice([1e-9, 1e-6, 1e-3, 0.01]))
        # A ringing node drives current back into the supply for a moment.
        for name in ("die_temperature", "supply_current", "input_power"):
            assert math.isfinite(found.pop(name))
        assert all(-1e-6 <= value < math.inf for value in found.values() if value is not None)
        rig.stage.set_fault(random.choice([*spec.FAULTS, "none"]))
        rig.set(**{spec.SUPPLY: random.choice([0, spec.supply, spec.supply / 2])})
    rig.stage.set_drive(type(drive)())
    rig.run(1e7)
    assert rig.read(1)["switching_frequency"] == 0


def assert_same(one: Totals, other: Totals, tolerance):
    first, second = asdict(one), asdict(other)
    for name in ("sums", "lost", "cycles_solved"):
        del first[name], second[name]
    # The quick way estimates the crest within a cycle, to 1 % of the ripple.
    for name in ("led", "v_out"):
        ripple = first[f"{name}_max"] - first[f"{name}_min"]
        crest = approx(second.pop(f"{name}_max"), rel=tolerance, abs=0.01 * ripple)
        assert first.pop(f"{name}_max") == crest
    assert first == approx(second, rel=tolerance, abs=1e-12)


@pytest.mark.parametrize("every_cycle", [True, False])
@pytest.mark.parametrize("seed", range(40))
def test_one_call_or_many(seed, every_cycle):
    random = Random(seed)
    spec, drive = plausible(random)
    once, often = (Rig(spec, drive, every_cycle=every_cycle) for _ in range(2))
    end = 100_000_000
    cuts = {*random.sample(range(1, end), 300), end}
    cuts |= {cut - 1 for cut in random.sample(sorted(cuts), 20)}
    pieces = Totals()
    for cut in sorted(cuts):
        pieces.add(often.stage.advance(cut))
    assert_same(once.stage.advance(end), pieces, 1e-4)
    assert often.stage.die_temperature == approx(once.stage.die_temperature, abs=0.01)
    assert often.rules == once.rules
    for first, second in zip(often.log.violations, once.log.violations, strict=True):
        assert first.time == approx(second.time, abs=2e-3)


@pytest.mark.parametrize("seed", range(40))
def test_whole_cycles_agree_with_single_steps(seed):
    """With work for only one step, a call never takes the quick way."""
    quick, _ = bare(plausible, seed)
    list(spans(quick, 0.1))
    slow = quick.copy(may_skip=False)
    (cycles,), steps = spans(quick, 1e-3), list(spans(slow, 1e-3, work=1))
    for name, values in zip(Span._fields, zip(*steps, strict=True), strict=True):
        join = min if name.endswith("min") else max if name.endswith(("max", "peak")) else sum
        # The overlap is the small difference of two charges, so the LEDs' energy is its measure.
        floor = 1e-6 * cycles.led_energy if name == "overlap_loss" else 1e-12
        assert getattr(cycles, name) == approx(join(values), rel=1e-4, abs=floor), name


@pytest.mark.parametrize("seed", range(30))
def test_skipping_agrees_with_solving_every_cycle(seed):
    spec, drive = plausible(Random(seed))
    skipped, solved = (Rig(spec, drive, every_cycle=every).run(1.5) for every in (False, True))
    assert_same(skipped, solved, 5e-4)
