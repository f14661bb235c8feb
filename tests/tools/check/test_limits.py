"""Each limit holds at its edge and fires just past it. The figures are the datasheets'."""

import json

import pytest
from hypothesis import Phase, given, reject, settings
from hypothesis import strategies as st

from host_sim import BoardError
from host_sim.board import bundled_boards
from ledboost_tools.check import check
from ledboost_tools.check.text import as_text
from tests.support.programs import ROOT


def case(part, rule, kind, inside, outside, status="error", **both):
    name = f"{part}-{rule}-{kind}-{outside}".replace(" ", "")
    return pytest.param(part, rule, kind, both | inside, both | outside, status, id=name)


def edge(part, rule, key, inside, outside, status="error", kind="operating", **both):
    return case(part, rule, kind, {key: inside}, {key: outside}, status, **both)


def advice(part, rule, key, inside, outside, **both):
    return edge(part, rule, key, inside, outside, "warning", "advice", **both)


def rating(part, rule, key, inside, outside, status="error", **both):
    return edge(part, rule, key, inside, outside, status, "rating", **both)


LOCAL = {"cs": 2, "local": "gnd"}
CASES = [
    edge("NCP5008", "supply", "supply_min", 2.7, 2.69),
    edge("NCP5008", "supply", "supply_max", 6, 6.01),
    rating("NCP5008", "supply", "vbat", 7, 7.01),
    edge("NCP5008", "ambient", "ambient", -25, -26),
    edge("NCP5008", "ambient", "ambient", 85, 86),
    edge("NCP5008", "reference-current", "r_ref", 1.24 / 65e-6, "19k"),
    edge("NCP5008", "reference-current", "r_ref", "496k", "499k"),
    edge("NCP5009", "photo-current", "photo_current", "65 uA", "66 uA"),
    advice("NCP5009", "photo-current", "photo_current", "41 uA", "42 uA"),
    edge("NCP5008", "logic-level", "supply_max", 4.71, 4.72),
    edge("NCP5008", "logic-level", "supply_min", 3.3, 3.29, "note", "advice"),
    rating("NCP5008", "logic-level", "supply_min", 0.3, 0.29),
    edge("NCP5008", "mode", "pins", LOCAL, {"cs": 2}, kind="wiring"),
    advice("NCP5008", "output-capacitor", "c_out", "2.2 uF", "1 uF"),
    advice("NCP5008", "resistor-tolerance", "tolerance", {"resistor": 0.01}, {"resistor": 0.05}),
    edge("NCP5008", "string-voltage", "vbat", 3.55, 3.56, leds={"series": 1}),
    edge("NCP5008", "output-voltage", "leds", {"series": 4}, {"series": 5}),
    rating("NCP5008", "output-voltage", "leds", {"series": 4}, {"series": 5}),
    edge("NCP5008", "output-voltage", "leds", {"vf": 3.65}, {"vf": 3.75}, "warning"),
    edge("NCP5008", "inductor-peak", "inductor", "22 uH", "1 uH", "warning", r_ref="20k"),
    edge(
        "NCP5008", "load-current", "r_ref", "30k", "19.1k", "warning", leds={"series": 2}, vbat=4.5
    ),
    edge(
        "NCP5008",
        "inductor-resistance",
        "inductor",
        {"resistance": 1},
        {"resistance": 1.1},
        "warning",
    ),
    rating("NCP5008", "dissipation", "ambient", 85, 120, "warning"),
    edge("NCP5008", "junction-temperature", "ambient", 85, 120, "warning"),
    rating("NCP5008", "junction-temperature", "ambient", 120, 150),
    edge("NCP5008", "ambient", "ambient_min", -25, -26),
    edge("NCP5008", "ambient", "ambient_max", 85, 86),
    edge("NCP5008", "logic-level", "level_shifter", True, False, vbat=5),
    # 231 mA through 4 ohm in the chip and the winding's 11.57 ohm takes all of 3.6 V.
    edge(
        "NCP5008", "regulation", "inductor", {"resistance": 11.5}, {"resistance": 11.7}, "warning"
    ),
    advice("NCP5008", "audible-switching", "inductor", "470 uH", "680 uH"),
    advice("NCP5008", "clamp-voltage", "clamp", "15 V", "14 V"),
    advice(
        "NCP5008", "led-reverse-voltage", "leds", {"series": 2}, {"series": 3}, semi_pulsed=True
    ),
    advice("NCP5008", "output-capacitor", "c_out", "4.4 uF", "4.3 uF", capacitor={"loses": 0.5}),
    rating(
        "NCP5008", "inductor-saturation", "inductor", {"i_sat": 0.24}, {"i_sat": 0.23}, "warning"
    ),
    rating("NCP5008", "inductor-current", "inductor", {"i_max": 0.15}, {"i_max": 0.13}, "warning"),
    rating("NCP5008", "diode-voltage", "diode", {"v_max": 15}, {"v_max": 12}),
    rating("NCP5008", "diode-current", "diode", {"i_max": 0.024}, {"i_max": 0.022}, "warning"),
    rating("NCP5008", "led-current", "leds", {"i_max": 0.024}, {"i_max": 0.022}, "warning"),
    rating("NCP5008", "capacitor-voltage", "capacitor", {"v_max": 16}, {"v_max": 10}),
    # The crest is the output's 3.6 V and half of its ripple.
    rating("NCP5608", "capacitor-voltage", "capacitor", {"v_max": 3.63}, {"v_max": 3.602}),
    rating(
        "NCP5608", "led-current", "backlight_leds", {"i_max": 0.03}, {"i_max": 0.029}, "warning"
    ),
    rating(
        "NCP5608", "led-pulse-current", "flash_leds", {"i_pulse": 0.1}, {"i_pulse": 0.09}, "warning"
    ),
    advice("NCP5608", "logic-level", "level_shifter", True, False, vbat=5),
    # At 4 mV a degree, 4.3 V at 25 C reaches 4.5 V at -25 C.
    edge("NCP5608", "output-voltage", "ambient_min", -25, -26, "warning", flash_leds={"vf": 4.3}),
    edge("NCP5608", "supply", "supply_min", 2.7, 2.69),
    edge("NCP5608", "supply", "supply_max", 5.5, 5.51),
    rating("NCP5608", "supply", "vbat", 7, 7.01),
    edge("NCP5608", "ambient", "ambient", -40, -41),
    edge("NCP5608", "ambient", "ambient", 85, 86),
    edge("NCP5608", "reference-current", "r_backlight", "6k", "5k9"),
    edge("NCP5608", "reference-current", "r_flash", "600k", "604k"),
    rating("NCP5608", "logic-level", "supply_min", 3, 2.99, v_pullup=3.3),
    advice("NCP5608", "logic-level", "supply_min", 3, 2.99),
    rating("NCP5608", "logic-level", "v_pullup", 3.6, 5, vbat=5),
    advice("NCP5608", "logic-level", "supply_max", 4.7, 4.8),
    advice("NCP5608", "logic-level", "v_pullup", 2.5, 1.7, vbat=3),
    edge("NCP5608", "output-capacitor", "c_out", "4.7 uF", "3.3 uF"),
    edge("NCP5608", "led-current", "r_backlight", "24k", "23k7", "warning"),
    edge("NCP5608", "led-current", "r_flash", "24k", "23k7", "warning"),
    edge("NCP5608", "flash-scale", "r_flash", "30.48k", "30k", "note", "advice"),
    edge("NCP5608", "total-current", "r_backlight", "28k8", "28k7", "note"),
    edge("NCP5608", "output-voltage", "flash_leds", {"vf": 4.5}, {"vf": 4.51}, "warning"),
    edge("NCP5608", "output-voltage", "flash_leds", {"vf": 4.5}, {"vf": 4.9}),
    advice("NCP5608", "dropout", "supply_min", 2.7, 2.6, flash_leds={"vf": 4.25}),
    edge("NCP5608", "junction-temperature", "r_flash", "48k", "24k", "warning"),
    edge("NCS29001", "supply", "vin", 8.5, 8.4),
    edge("NCS29001", "supply", "vin", 18, 18.1),
    rating("NCS29001", "supply", "vin", 30, 31),
    edge("NCS29001", "supply", "supply_min", 8.5, 8.4),
    edge("NCS29001", "supply", "supply_max", 80, 81),
    edge("NCS29001", "ambient", "ambient", -40, -41),
    edge("NCS29001", "ambient", "ambient", 85, 86),
    edge("NCS29001", "frequency", "r_t", "22k5", "22k"),
    edge("NCS29001", "frequency", "r_t", "132k5", "133k"),
    edge("NCS29001", "feedback-voltage", "v_fbp", 0.5, 0.49),
    edge("NCS29001", "feedback-voltage", "v_fbp", 3, 3.01),
    rating("NCS29001", "feedback-voltage", "v_fbp", 5.5, 5.6),
    edge("NCS29001", "output-voltage", "leds", {"series": 16}, {"series": 15}),
    edge("NCS29001", "output-voltage", "leds", {"series": 74}, {"series": 75}),
    edge("NCS29001", "output-band", "v_inductor", 24, 25, "note", "advice"),
    edge("NCS29001", "boost-ratio", "supply_min", 77.61 / 5, 15.5),
    edge("NCS29001", "string-voltage", "supply_max", 77, 78),
    edge("NCS29001", "ovp-trip", "ovp", {"bottom": "15k4"}, {"bottom": "15k8"}),
    edge("NCS29001", "scp-at-start", "ovp", {"bottom": "3k24"}, {"bottom": "3k16"}),
    advice("NCS29001", "conduction", "inductor", "127 uH", "128 uH"),
    advice("NCS29001", "slope-compensation", "r_sc", 220, 200, inductor="220 uH"),
    edge("NCS29001", "switching-duty", "v_inductor", 5.5, 5.4),
    advice("NCS29001", "on-time", "inductor", "330 nH", "220 nH"),
    edge("NCS29001", "current-limit", "r_cs", 0.56, 0.57),
    advice("NCS29001", "current-limit", "r_cs", 0.28, 0.29),
    edge("NCS29001", "regulation", "inductor", {"resistance": 1}, {"resistance": 30}),
    advice("NCS29001", "output-ripple", "c_out", "150 nF", "100 nF"),
    advice("NCS29001", "soft-start", "c_comp", "68 nF", "82 nF"),
    advice("NCS29001", "crossover", "r_comp", "100k", "220k"),
    advice("NCS29001", "phase-margin", "c_comp", "47 nF", "10 nF", r_comp=0),
    # 150 C/W x 12 V x (5 mA + 17 nC x 201 kHz) is 15.15 C.
    rating("NCS29001", "junction-temperature", "ambient", 134.8, 134.9),
    advice("NCS29001", "over-temperature", "ambient", 109.8, 109.9),
    edge(
        "NCS29001",
        "standby",
        "pins",
        {"stby": 6, "pwm": 8},
        {"stby": "gnd", "pwm": 8},
        kind="wiring",
    ),
    advice("NCS29001", "dimming-duty", "pins", {"stby": 6, "pwm": 8}, {"stby": 6, "pwm": "high"}),
]


@pytest.mark.parametrize(("part", "rule", "kind", "inside", "outside", "status"), CASES)
def test_a_limit_holds_at_its_edge_and_not_past_it(
    found_nominal, part, rule, kind, inside, outside, status
):
    def broken(keys):
        return [f for f in found_nominal(part, rule, **keys) if f.kind == kind and not f.holds]

    assert not broken(inside)
    past = broken(outside)
    assert {finding.status for finding in past} == {status}
    assert all(f.value is None or f.margin < 0 for f in past)


@pytest.mark.parametrize("name", bundled_boards())
def test_a_bundled_board_has_no_error_and_no_warning(name):
    result = check(name, samples=10)
    assert result.errors + result.warnings == []


@pytest.mark.parametrize("part", ["ncp5008", "ncp5608", "ncs29001"])
def test_the_first_releases_boards_pass(part):
    assert check(f"{ROOT}/tests/formats/1/pico-{part}.toml", samples=10, remedies=False).ok


def test_a_limit_that_only_tolerances_break_is_a_warning(found):
    # 77.7 V of output, 80 V with the LEDs 3 % high, against a trip at 79.1 V.
    finding = found("NCS29001", "ovp-trip", ovp={"bottom": "15k4"})[0]
    assert finding.value == pytest.approx(77.68 * 15.4 / 1015.4, rel=1e-3)
    assert finding.value < finding.limit < finding.worst
    assert finding.status == "warning"


def test_the_highest_safe_level_of_a_bank(found):
    # 4 x 30 mA leave 380 mA, which is 120.65 steps of 400 / 127 mA.
    assert found("NCP5608", "total-current")[0].safe_setting == "flash level 120"
    # 20 kohm gives 36 mA at level 31, so 30 mA is at 25.8.
    assert (
        found("NCP5608", "led-current", r_backlight="20k")[0].safe_setting == "backlight level 25"
    )


def test_a_safe_level_allows_for_tolerances(found):
    # Nominal LEDs reach 15 V at 16.7 mA, which level 4 stays under. With the LEDs 3 % high it is
    # 9.1 mA, and level 2 gives more than that.
    ideal = {"c_switch": 0, "diode": {"capacitance": 0}}
    finding = found("NCP5008", "output-voltage", leds={"vf": 3.8}, **ideal)[0]
    assert finding.safe_setting == "level 1"


def test_a_hot_backlight_does_not_turn_the_flash_into_an_error(found):
    findings = found("NCP5608", "junction-temperature", vbat=5.5, ambient=85)
    assert "backlight level" in findings[0].safe_setting
    assert "error" not in {finding.status for finding in findings}


def test_the_dac_is_a_setting(board):
    chip = {"pins": {"cs": 2, "local": "gnd", "dac": 4}, "r_ref": "2k7"}
    result = check(board("NCP5008", **chip), samples=10)
    (peak,) = (finding for finding in result.findings if finding.rule == "inductor-peak")
    assert "DAC at 0.00 V" in result.notes["u"][0]
    assert peak.value == pytest.approx(1.24 / 2700 * 746, rel=0.03)


def test_the_worst_heat_lies_inside_the_supply_range(found):
    # 120 mA at 3.52 V. The pump leaves 1.33x at 3.568 V, and burns most just below that.
    heat = found("NCP5608", "dissipation", supply_min=3, supply_max=4.2)[0]
    assert heat.value == pytest.approx(3.568 * (0.16 + 0.0005) - 0.12 * 3.22, rel=2e-3)


def test_a_given_value_is_no_longer_called_assumed(found):
    assert "model.gm" in found("NCS29001", "phase-margin")[0].assumed
    assert "model.gm" not in found("NCS29001", "phase-margin", model={"gm": 1e-4})[0].assumed


@pytest.mark.slow
@settings(derandomize=True, deadline=None, database=None, max_examples=20, phases=[Phase.generate])
@pytest.mark.parametrize("remedies", [False, pytest.param(True, marks=pytest.mark.slow)])
@given(part=st.sampled_from(["NCP5009", "NCP5608", "NCS29001"]), data=st.data())
def test_any_board_that_loads_can_be_checked(board, remedies, part, data):
    keys = [s for s in board(part).chips["u"].settings() if s.key.kind not in (bool, str)]
    keys = [s for s in keys if "leds." not in s.name or s.key.kind is int]
    values = {}
    for setting in data.draw(st.lists(st.sampled_from(keys), max_size=3)):
        table, _, name = setting.name.rpartition(".")
        end = data.draw(st.sampled_from([setting.key.low, setting.key.high]))
        (values.setdefault(table, {}) if table else values)[name] = end
    if "supply_min" in values:
        values.pop("supply_max", None)
    try:
        circuit = board(part, **values)
    except BoardError:  # keys that contradict each other
        reject()
    result = check(circuit, samples=10, remedies=remedies)
    assert "nan" not in as_text(result).lower().split()
    json.dumps(result.as_json(), allow_nan=False)
