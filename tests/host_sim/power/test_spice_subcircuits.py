"""Makers' subcircuits, measured in ngspice. The expected values follow from their elements."""

import math

import pytest
from pytest import approx

from host_sim.power import Diode, Led
from host_sim.power.mosfet import Mosfet
from host_sim.values import BoardError
from tests.support.programs import need


@pytest.fixture(autouse=True)
def ngspice():
    need("ngspice")


MOSFET = """* Pins: {pins}
.SUBCKT PART {pins}
M1 d1 g1 S S CORE L=100u W=100u
RD D d1 50m
RG G g1 2
CGS g1 S 1n
CGD g1 d1 40p
CDS d1 S 200p
.MODEL CORE {kind} LEVEL=1 VTO={vto}
+ KP=20
.ENDS
"""
SCHOTTKY = """.subckt PART {pins}
D1 a inner MAIN
R1 inner k 0.2
R2 a k 100meg
.model MAIN D(Is=1u N=1.1 Cjo=120p Vj=0.5 M=0.45 Eg=0.69 Xti=2 Tnom=25)
.ends
"""


@pytest.mark.parametrize("pins", ["D G S", "G D S", "S G D"])
def test_a_mosfet_has_the_resistance_and_the_charges_of_its_whole_subcircuit(pins):
    part = Mosfet(spice=MOSFET.format(pins=pins, kind="NMOS", vto=3))
    assert part.resistance == approx(0.05 + 1 / (20 * 7), rel=0.01)
    assert part.threshold == approx(3, abs=0.05)
    assert part.capacitance == approx(240e-12, rel=0.03)
    assert part.q_gd == approx(40e-12 * 100, rel=0.03)
    assert part.q_gate == approx(1e-9 * 10 + 40e-12 * 110, rel=0.03)
    assert not part.doubts()


@pytest.mark.parametrize("pins", ["a k", "k a", "a nc k"])
@pytest.mark.parametrize("amps", [0.01, 0.1, 1])
def test_a_diode_has_the_voltage_of_its_whole_subcircuit(pins, amps):
    part = Diode(spice=SCHOTTKY.format(pins=pins))
    assert part.volts(amps) == approx(1.1 * 0.025693 * math.log(amps / 1e-6) + 0.2 * amps, rel=0.01)
    assert part.junction.farads(10) == approx(120e-12 / 21**0.45, rel=0.05)


def test_a_diodes_voltage_falls_with_heat_as_its_subcircuits_does():
    whole = Diode(spice=SCHOTTKY.format(pins="a k"))
    card = Diode(spice="D(Is=1u N=1.1 Rs=0.2 Eg=0.69 Xti=2 Tnom=25)")
    assert whole.volts(0.1, 85) == approx(card.volts(0.1, 85), rel=0.02)


def test_an_led_with_its_protection_diode_is_read_the_right_way_round():
    text = ".subckt L 1 2\nD1 1 2 W\nD2 2 3 Z\nD3 1 3 Z\n.model W D(Is=1p N=5 Rs=6 Tnom=25)\n"
    led = Led(spice=text + ".model Z D(Bv=9)\n.ends", at=0.02)
    assert led.vf == approx(5 * 0.025693 * math.log(0.02 / 1e-12) + 0.12, rel=0.01)


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (Mosfet, MOSFET.format(pins="D G S", kind="PMOS", vto=-3), "no N-channel MOSFET"),
        (Mosfet, SCHOTTKY.format(pins="a k"), "no N-channel MOSFET"),
        (Diode, ".subckt R 1 2\nR1 1 2 10\n.ends", "no diode"),
        (Diode, ".subckt D 1 2\nD1 1 2 X\n.model X D(Is=1n)", "no .ends"),
        (Diode, ".subckt D 1 2\nX1 1 2 OTHER\n.ends", "uses another"),
        (Diode, ".subckt D 1 2\nX1 1 2 D\n.ends", "uses itself"),
        (Diode, ".subckt D 1 2\n.include other.lib\n.ends", "only ordinary elements"),
        (Diode, ".subckt D 1 2\n.control\necho hello\n.endc\n.ends", "only ordinary elements"),
    ],
)
def test_a_subcircuit_that_cannot_be_used_is_refused_with_the_reason(kind, text, words):
    with pytest.raises(BoardError, match=words):
        kind(spice=text)


def test_without_ngspice_the_refusal_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(BoardError, match="apt install ngspice"):
        Diode(spice=SCHOTTKY.format(pins="a k") + "* not in the cache")
