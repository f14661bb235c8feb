"""Each way in which an NCS29001 design once passed and then failed."""

import pytest
from pytest import approx

from host_sim.board import board_from_dict
from host_sim.chips import make_stage, plug_in
from host_sim.chips.ncs29001 import Drive, Spec
from host_sim.power import means
from host_sim.steady import steady_state
from host_sim.wires import Pwm, to_ns
from ledboost_tools.check import check
from ledboost_tools.design import DesignError, design
from ledboost_tools.part_kit.limits.variation import variant
from tests.tools.design.survival import designed

LIT = Drive(on=True, dim=1)
TV = {"supply": 24, "leds": 24, "vf": 3.2, "current": 0.1}
HOT = {"supply": 24, "leds": 23, "vf": 4.178, "current": 1.5, "ambient": 85, "vin": 18}


@pytest.fixture
def made(tmp_path):
    def make(**spec):
        result, board = designed("NCS29001", spec, tmp_path / str(len(list(tmp_path.iterdir()))))
        return result, board.chips["panel"]

    return make


def part(result, reference):
    return next((part for part in result.parts if part.reference == reference), None)


def warnings(**keys):
    chip = {"part": "NCS29001", "pins": {"stby": 6, "pwm": 8}, **keys}
    found = check(board_from_dict({"platform": "pico", "chips": {"u": chip}}), samples=10)
    return {(f.name, f.status): f for f in (*found.warnings, *found.errors)}


def latches(circuit, fault):
    stage = make_stage(circuit)
    stage.set_drive(LIT)
    stage.advance(to_ns(0.2))
    assert not stage.faulted
    stage.set_fault(fault)
    stage.advance(to_ns(0.5))
    return stage.faulted


@pytest.mark.parametrize("fault", ["open-feedback", "cathode-short"])
def test_lost_feedback_trips_with_the_leds_low(made, fault):
    result, circuit = made(supply=28, leds=40, vf=3.1, current=0.25)
    assert result.warnings == ()
    low = {"leds.vf": 3.1 * 0.97, "inductor.value": circuit.inductor.value * 0.9}
    assert latches(variant(circuit, low | {"ovp.bottom": circuit.ovp.bottom * 0.98}), fault)


def test_it_says_so_where_no_divider_does_both(made):
    result, circuit = made(**TV, led_resistance=0.5, ambient="-40:85")
    (warning,) = (w for w in result.warnings if w.fault == "open-feedback")
    assert "no divider both starts cold" in warning.remedy
    assert not latches(variant(circuit, {"ambient": 85, "leds.vf": 3.11}), "open-feedback")
    assert latches(variant(circuit, {"ambient": -40, "leds.vf": 3.29}), "open-led")


def test_a_design_for_the_cold_starts_there(made):
    _, circuit = made(**TV | {"current": 0.02}, ambient=-40)
    assert circuit.v_out == approx(24 * (3.2 + 65 * 0.004) + 1, rel=0.01)
    cold = steady_state(variant(circuit, {"leds.vf": 3.2 * 1.03}), LIT)
    assert cold["led_current"] == approx(0.02 / 0.95, rel=0.02)


def test_check_judges_the_divider_across_the_range_of_air():
    keys = {"ovp": {"bottom": "14k3"}, "r_cs": 0.18}
    assert not {name for name, _ in warnings(**keys)} & {"over-voltage", "lost-feedback"}
    assert ("over-voltage", "warning") in warnings(**keys, ambient_min=-20)
    assert ("lost-feedback", "warning") in warnings(**keys, ambient_max=60)


def test_check_foresees_the_overshoot_after_a_long_dark_spell():
    keys = {"ovp": {"bottom": 15.55e3}, "c_out": 22e-6, "c_comp": 68e-9, "r_comp": 16e3}
    stage = make_stage(Spec().updated(keys))
    for dim, until in ((1, 1), (0, 100), (1, 101)):
        assert not stage.faulted
        stage.set_drive(Drive(on=True, dim=dim))
        stage.advance(to_ns(until))
    assert stage.faulted
    assert ("over-voltage", "error") in warnings(**keys)


def test_the_listed_mosfet_keeps_the_die_cool_and_the_losses_are_the_simulators(made):
    result, circuit = made(**HOT, frequency="500k")
    assert f"{circuit.mosfet.q_gate * 1e9:g} nC of gate charge" in part(result, "Q1").note
    found = steady_state(variant(circuit, {"model.oscillator": 1.1}), LIT)
    assert 110 < found["die_temperature"] <= 125
    found = steady_state(circuit, LIT)
    lost = found["input_power"] - found["led_power"]
    assert result.figures["losses"].value == approx(lost, rel=0.02)
    assert lost / 4 < part(result, "Q1").power < 2 * lost


def test_check_counts_the_gate_charge():
    keys = {"mosfet": {"q_gate": "64 nC"}, "vin": 18, "r_t": "22k5", "ambient": 85}
    die = warnings(**keys)["junction-temperature", "error"]
    assert die.value == approx(85 + 150 * 18 * (5e-3 + 32e-3))


@pytest.mark.slow
def test_a_current_that_no_drivable_mosfet_can_switch_is_refused():
    with pytest.raises(DesignError, match="gate charge"):
        design("NCS29001", **HOT | {"current": 5}, frequency="500k")


def test_a_high_output_gets_a_warning_of_shock_a_bleeder_and_a_fuse(made):
    result, circuit = made(supply="72:80", leds=72, vf=3.2, current=0.2)
    assert "electric shock" in result.as_text()
    assert part(result, "R_BLEED").power >= 2 * circuit.v_trip**2 / circuit.r_bleed
    assert part(result, "F1").current == circuit.fuse
    stage = make_stage(circuit)
    stage.set_drive(LIT)
    stage.set_fault("open-led")
    assert stage.advance(to_ns(0.1)).v_out_max > 240
    stage.set_spec(circuit.updated({"v_inductor": 0}))
    stage.advance(to_ns(1.1))
    assert stage.advance(to_ns(1.2)).v_out_max < 60
    assert ("output-voltage", "open-led") in {(w.name, w.fault) for w in result.warnings}


def test_check_asks_for_a_fuse_and_a_bleeder():
    bare = warnings(c_out="22 uF", c_comp="68 nF")
    assert bare["fuse", "warning"].fault == "output-short"
    assert ("discharge", "warning") in bare
    fitted = warnings(c_out="22 uF", c_comp="68 nF", fuse=1, r_bleed="100k")
    assert not {name for name, _ in fitted} & {"fuse", "discharge"}
    assert ("fuse", "error") in warnings(fuse=0.315)


def test_parallel_strings_get_ballast_or_a_warning(made):
    strings = {"supply": 24, "leds": 20, "parallel": 4, "vf": 3.1, "current": 0.06}
    result, circuit = made(**strings)
    slope = 20 * circuit.leds.resistance + circuit.leds.ballast
    assert 0.75 * 20 * 3.1 * 0.03 / slope < 0.15 * 0.06 / 0.95
    assert part(result, "R_BAL").quantity == 4
    assert "string-balance" not in {w.name for w in result.warnings}
    result, _ = made(**strings, ballast=0)
    (warning,) = (w for w in result.warnings if w.name == "string-balance")
    assert warning.value == approx(0.75 * 0.03 / 0.08 * 0.95, rel=0.02)
    assert part(result, "R_BAL") is None


def test_the_ratings_allow_for_plugging_in(made):
    result, circuit = made(supply="44:52", leds=18, vf=3, current=0.12)
    # The solver has no lead, bypass diode or saturation, so this is the ring without them.
    bare = {"capacitor": {"loses": 0}, "bypass_diode": False, "inductor": {"i_sat": None}}
    bare |= {"lead": {"inductance": 1e-9, "resistance": 1e-3}, "fuse": None}
    stage = make_stage(circuit.updated(bare | {"v_inductor": 0}))
    stage.advance(1)
    stage.set_spec(stage.spec.updated({"v_inductor": 52}))
    ring = stage.advance(to_ns(1e-3))
    foreseen = plug_in(circuit.updated(bare | {"v_inductor": 52}))
    assert foreseen.v_out == approx(ring.v_out_max, rel=0.01)
    assert foreseen.inductor_peak == approx(ring.inductor_peak, rel=0.01)
    fitted = plug_in(circuit.updated({"v_inductor": 52}))
    assert fitted.v_out < 0.75 * foreseen.v_out and not fitted.saturates
    for reference in ("Q1", "Q2", "D1", "C_OUT"):
        assert part(result, reference).voltage >= 1.25 * fitted.v_out
    assert part(result, "C_IN").voltage >= fitted.v_in
    assert "surge" in part(result, "D2").note
    assert "inrush" not in {w.name for w in result.warnings}


@pytest.mark.parametrize(
    ("keys", "name", "status"),
    [
        ({"mosfet": {"v_max": 60}}, "mosfet-voltage", "error"),
        ({"mosfet": {"v_max": 85}}, "mosfet-voltage", "warning"),  # only with a string open
        ({"mosfet": {"p_max": 0.02}}, "mosfet-power", "error"),
        ({"inductor": {"i_sat": 0.8}}, "inductor-saturation", "error"),
        ({"inductor": {"i_sat": 2}}, "inductor-saturation", "warning"),
        ({"inductor": {"i_max": 0.4}}, "inductor-current", "error"),
        ({"dimming_mosfet": {"i_max": 0.09}}, "dimming-mosfet-current", "error"),
        ({"mosfet": {"threshold": 7, "resistance": 1}}, "gate-drive", "warning"),
        ({"v_fbp": 3, "r_fbn": 30}, "feedback-voltage", "warning"),
    ],
)
def test_check_holds_parts_to_their_ratings(keys, name, status):
    assert (name, status) in warnings(**keys)


@pytest.mark.parametrize("spec", [TV, {"supply": "50:60", "leds": 60, "vf": 3, "current": 0.02}])
@pytest.mark.parametrize("charged", [False, True])
def test_the_precharge_stays_dark_and_is_most_of_the_wait(made, spec, charged):
    result, circuit = made(**spec)
    seconds = result.figures["precharge"].value
    assert f"precharge={seconds}" in result.firmware
    quick = {"c_comp": circuit.c_comp * 0.9, "model.i_ea": 4.4e-6, "leds.vf": spec["vf"] * 0.97}
    stage = make_stage(variant(circuit, quick))
    if charged:  # it has just been in standby
        for drive, until in ((LIT, 0.1), (Drive(drain=True), 0.15)):
            stage.set_drive(drive)
            stage.advance(to_ns(until))
    stage.set_drive(Drive(on=True, dim=Pwm(200, 0.95, stage.time)))
    assert stage.advance(stage.time + to_ns(seconds / 0.95)).led_max < 0.03 * circuit.set_current
    later = means(stage.advance(stage.time + to_ns(seconds)))
    assert later["led_current"] > 0.1 * circuit.set_current
