"""Reset, faults, unlike strings and real parts: what `check` says, against a bench or by hand."""

import pytest

from host_sim import Bench
from host_sim.board import board_from_dict
from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.power import LedString
from host_sim.steady import steady_state
from ledboost_tools.check import check
from ledboost_tools.check.remedies import Adviser
from ledboost_tools.check.reset import reset_findings, reset_note
from ledboost_tools.part_kit.limits.finding import Measure
from ledboost_tools.part_kit.limits.strings import ballast_for, worst_string
from ledboost_tools.part_kit.limits.sweep import Sweep
from ledboost_tools.part_kit.limits.variation import Variation

LOCAL = {"part": "NCP5008", "pins": {"cs": 18, "local": "gnd"}}
TV = {"part": "NCS29001", "pins": {"stby": 17, "pwm": 18}}
KEYS = {"part": "NCP5608", "pins": {"sda": 4, "scl": 5}}


@pytest.mark.parametrize(
    ("platform", "chip", "cure", "note"),
    [
        (
            "pico",
            LOCAL,
            'pull_up = { cs = "10 kohm" }',
            "165 ms after a reset. Until then the pins may",
        ),
        (
            "pico",
            LOCAL | {"pull_up": {"cs": "10k"}},
            None,
            "do not light the LEDs. CS (GPIO18) is high",
        ),
        ("esp32", LOCAL, None, "do not light"),
        ("pico", TV, 'pull_up = { stby = "10 kohm" }', "STBY (GPIO17) is low in reset"),
        ("raspberry-pi", TV, 'pull_up = { stby = "10 kohm" }', "about 20 s"),
        ("pico-circuitpython", KEYS, None, "about 1.2 s"),
    ],
)
def test_what_a_chip_sees_in_reset(platform, chip, cure, note):
    board = board_from_dict({"platform": platform, "chips": {"u": chip}})
    findings = list(reset_findings(board, "u"))
    assert [(f.rule, f.status) for f in findings] == [("reset-level", "warning")] * bool(cure)
    assert all(cure in finding.remedy for finding in Adviser(board, "u", findings).advised())
    assert note in reset_note(board, "u")


@pytest.mark.parametrize(
    ("keys", "fault", "survives"),
    [
        ({}, "open-led", False),
        ({"clamp": "12 V"}, "open-led", True),
        ({"clamp": "16 V"}, "open-led", False),
        ({"clamp": {"value": "12 V", "p_max": "200 mW"}}, "open-led", False),
        ({}, "short-led", True),
        ({"leds": {"series": 2}, "vbat": 4.5}, "short-led", False),
        ({}, "output-short", False),
    ],
)
def test_an_ncp5008_survives_a_fault_unless_check_warns(board, keys, fault, survives):
    circuit = board("NCP5008", **{"leds": {"series": 3}} | keys)
    findings = check(circuit, samples=10, remedies=False).findings
    warned = {f.name for f in findings if f.fault == fault and f.status != "ok"} - {"fuse"}
    with Bench(circuit) as bench:
        from machine import Pin

        from ledboost.ncp5008 import NCP5008

        NCP5008(Pin(2), Pin(3)).level = 7
        bench.run(0.01)
        bench["u"].fault(fault)
        bench.run(1)
        broken = {violation.rule for violation in bench.violations}
    assert (not broken, not warned) == (survives, survives)
    assert warned <= broken


def test_an_open_led_heats_an_ncp5608(found):
    # Three LEDs of 30 mA at 3.22 V, with the pump doubling 3.423 V: below that, 1.5x fails at 5 V.
    heat = found("NCP5608", "junction-temperature", supply_min=3, supply_max=3.6)
    (opened,) = (finding for finding in heat if finding.fault == "open-led")
    vbat = (5 + 0.09 * 1.5) / 1.5
    assert opened.value == pytest.approx(25 + 160 * (vbat * 0.1805 - 0.09 * 3.22), abs=0.1)


def test_an_led_must_stand_the_higher_of_the_ncp5608s_two_scales(found):
    leds = {"count": 1, "pins_each": 4, "i_pulse": "450 mA"}
    (pulse,) = found("NCP5608", "led-pulse-current", flash_leds=leds)
    assert (pulse.value, pulse.worst) == pytest.approx((0.4, 4 * 0.127 * 1.02 / 0.99))
    assert pulse.status == "warning"


def test_the_worst_string_and_its_ballast():
    # 0.3 V less, over 30 ohm, is 10 mA between the one string and each of the other three.
    leds = LedString(vf=3.333333, resistance=10, series=3, parallel=4)
    assert worst_string(leds, 0.08, 0.03) == pytest.approx(0.02 + 0.0075)
    ballasted = leds.updated({"ballast": ballast_for(leds, 0.08, 0.03)})
    assert worst_string(ballasted, 0.08, 0.03) == pytest.approx(0.022)


def test_strings_side_by_side_are_a_warning_until_they_have_ballast(found):
    leds = {"series": 3, "parallel": 3}
    assert [f.status for f in found("NCP5008", "string-balance", leds=leds)] == ["warning"]
    ballasted = found("NCP5008", "string-balance", leds=leds | {"ballast": 220})
    assert [f.status for f in ballasted] == ["ok"]


@pytest.mark.parametrize(
    "diode", ["D(Is=82.5n Rs=.115 N=.7228 Cjo=180p M=.63)", "D(Is=.1u Cjo=12p)"]
)
def test_the_worst_case_takes_in_whichever_diode_is_fitted(board, diode):
    circuit = board("NCP5008", r_ref="120k")
    result = check(circuit, samples=10)
    real = steady_state(circuit.chips["u"].updated({"diode": {"spice": diode}}), Drive(level=7))
    assert result.spreads[0].worst_low < real["led_current"] < result.spreads[0].worst_high
    assert "dim-level" in {finding.rule for finding in result.warnings}


def test_a_corner_is_found_where_one_tolerance_turns_another_round():
    def judge(spec):
        x, y = spec.r_ref / 30e3 - 1, spec.c_out / 2.2e-6 - 1
        yield Measure("rule", "saddle", x + 0.01 * y - x * y, "").at_most(0.05, "")

    tolerances = [
        Variation("r_ref", 27e3, 30e3, 33e3, ""),
        Variation("c_out", 0.2e-6, 2.2e-6, 4.2e-6, ""),
    ]
    (finding,) = Sweep(Spec(), tolerances).worst(judge)
    assert finding.worst == pytest.approx(0.1 + 0.09 / 1.1)
