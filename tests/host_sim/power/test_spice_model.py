"""A SPICE model, as people paste it."""

import pytest
from pytest import approx

from host_sim.chips.ncp5008 import Drive, Spec
from host_sim.power import parse_model
from host_sim.values import BoardError
from ledboost_tools.parts.ncp5008.spice import netlist

PLAIN = "D(Is=82.5n Rs=.115 N=.7228 Cjo=180p M=.63)"


def diode(text):
    return Spec().updated({"diode": {"spice": text}}).diode


@pytest.mark.parametrize(
    "text",
    [
        f".model MBR0520L {PLAIN}",
        ".MODEL D1-A D (IS=8.25E-08 RS=115M N=0.7228 CJO=1.8E-10 M=0.63)",
        ".model X d is=82.5nA, rs=0.115ohm, n=.7228, cj0=180pF, mj=.63",
        "* Note\r\n.model X D(\r\n+ Is = 82.5n Rs=.115 ; why\r\n+ N=.7228 Cjo=180p M=.63\r\n+ )",
        ".model X D(Is=82.5n + Rs=.115 + N=.7228 Cjo=180p M=.63)",
        "D(Is=82n5 Rs=.115 N=.7228 Cjo=.00018µ M=.63 mfg=On_Semi type=Schottky Kf=0 Trs1=1m)",
        "\ufeffD(Is=82.5n\u00a0Rs=.115 DEV 5% N=.7228 Cjo={180p} M=.63)",
    ],
)
def test_every_spelling_gives_the_same_part(text):
    ours, plain = diode(text), diode(PLAIN)
    for amps in (1e-4, 0.2):
        assert ours.volts(amps, 70) == approx(plain.volts(amps, 70))
    assert ours.junction.farads(10) == approx(plain.junction.farads(10))


def test_the_curve_and_the_junction_follow_spices_equations():
    part = diode(PLAIN)
    # 0.7228 x 25.865 mV x ln(0.1 A / 82.5 nA) + 11.5 mV, and 180 pF / 11 ^ 0.63.
    assert part.volts(0.1, 27) == approx(0.27338, rel=1e-4)
    assert part.junction.farads(10) == approx(39.74e-12, rel=1e-3)


@pytest.mark.parametrize(("text", "value"), [("1M", 1e-3), ("1MEG", 1e6), ("1F", 1e-15)])
def test_suffixes_mean_what_they_do_in_spice(text, value):
    assert parse_model(f"D(Rs={text})", ("D",)).number("rs", 0, 0, 1e9) == approx(value)


def test_ltspices_notes_are_ratings():
    spec = Spec().updated({"diode": {"spice": PLAIN[:-1] + " Vpk=20 Iave=500m)"}})
    assert {r.rule: r.limit for r in spec.ratings()} == {"diode-voltage": 20, "diode-current": 0.5}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("MBR0520L", "type D"),
        ("NPN(Bf=100)", "type D"),
        ("D()", "no parameters"),
        ("D(Rs=0,5)", "point for decimals"),
        ("D(Rs=-1)", "0 to 1000"),
        ("D(Rs={r * 2})", "as a number"),
        (".model A D(Is=1n)\n.model B D(Is=2n)", "2 models"),
        (".subckt X 1 2\n.model A D(Is=1n)\n.ends", "subcircuit"),
        (".model A ako:B D(Is=1n)", "AKO"),
        ("D(Is=1n" + " " * 100_000 + ")", "100,000"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_reason(text, words):
    with pytest.raises(BoardError, match=words):
        diode(text)


def test_nothing_but_its_numbers_reaches_a_netlist():
    text = '.model marker D(Is=1n N=7 mfg="marker")\n.control\nmarker\n.endc'
    spec = Spec().updated({"diode": {"spice": text}, "leds": {"spice": text}})
    assert "marker" not in netlist(spec, Drive(level=7)).text("x", 1e-3)
