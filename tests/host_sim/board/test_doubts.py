"""A value that is probably a slip still opens, and both `check` and `sim` warn of it."""

import pytest
from pytest import approx

from host_sim.board import board_from_dict
from host_sim.circuit import Circuit
from ledboost_tools.check import check

BOOST = {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}
TV = {"part": "NCS29001", "pins": {"stby": 6, "pwm": 8}}
LED = "D(Is=.27n Rs=565m N=6.79 Iave={})"


def board(chip, **keys):
    return board_from_dict({"platform": "pico", "chips": {"p": chip | keys}})


@pytest.mark.parametrize(
    ("chip", "keys", "words"),
    [
        (BOOST, {"leds": {"i_max": 15}}, '"15 mA" was probably meant'),
        (BOOST, {"leds": {"i_pulse": "100"}}, '"100 mA" was probably meant'),
        (BOOST, {"inductor": {"i_sat": 450}}, '"450 mA" was probably meant'),
        (BOOST, {"fuse": 500}, '"500 mA" was probably meant'),
        (BOOST, {"clamp": {"value": 14, "p_max": 50}}, '"50 mW" was probably meant'),
        (BOOST, {"leds": {"spice": LED.format(15)}}, "Iave=15m was probably meant"),
        (BOOST, {"diode": {"spice": "D(Is=10n Rs=14m"}}, "no closing bracket"),
        (BOOST, {"diode": {"spice": "D(Is=10n Rs=2 furlongs)"}}, "no unit that fits"),
        (BOOST, {"diode": {"spice": "D(Is=10n Cjo=1e-10F)"}}, "femto"),
        (TV, {"mosfet": {"spice": "NMOS LEVEL=1 VTO=3.8 KP=85 CGSO=1.2e-5"}}, "core of a subc"),
    ],
)
def test_a_doubtful_value_is_a_warning(chip, keys, words):
    doubtful = board(chip, **keys)
    circuit = Circuit(doubtful)
    circuit.clock.advance(1)
    assert any(w.rule == "doubtful-value" and words in w.message for w in circuit.warnings)
    warnings = check(doubtful, samples=10, remedies=False).warnings
    assert any(w.rule == "doubtful-value" and words in w.remedy for w in warnings)


@pytest.mark.parametrize(
    ("chip", "keys"),
    [
        (BOOST, {"leds": {"i_max": 0.03}, "fuse": 1, "inductor": {"i_sat": 3}}),
        (BOOST, {"leds": {"i_max": "15 A"}}),
        (BOOST, {"leds": {"spice": LED.format("15 A")}}),
        (TV, {"mosfet": {"i_max": 60}}),
        (TV, {"leds": {"series": 2, "spice": "D IS=5p N=82 RS=72 XTI=1960 EG=2.5"}}),
    ],
)
def test_a_likely_value_or_one_with_its_unit_is_not_doubted(chip, keys):
    assert board(chip, **keys).doubts == {"p": ()}


@pytest.mark.parametrize("text", ["15 mA", "15mA", "15m", "15 milliamps", "{30m / 2}", "0.015 A"])
def test_a_unit_in_a_spice_card_is_not_dropped(text):
    leds = board(BOOST, leds={"spice": LED.format(text)}).chips["p"].leds
    assert leds.model.i_max == approx(0.015)
