"""The described circuit is the simulated one, and the drawing and the parts list show all of it."""

import csv
import io
from collections import Counter
from xml.etree import ElementTree

import pytest
from pytest import approx

from ledboost_tools.part_kit.circuit.model import netlist
from ledboost_tools.schematic import board_circuit, parts_csv, svg
from tests.support.programs import ROOT

from .boards import NAMES, board

# The datasheets' pin tables.
PIN_NAMES = {
    "NCP5009": "IREF PHOTO CS VBIAS CLOCK LOCAL GND L2 L1 VBAT",
    "NCS29001": "VIN VREF GND PWMin RT FBP STBY OVP COMP FBN PWMout PGND CS GATE",
}
# By family: each part's reference, its key in the simulated circuit, and its two nets.
SIMULATED = {
    "ncp5008": [
        ("L1", "inductor.value", "COIL SW"),
        ("C2", "c_out", "VOUT GND"),
        ("C1", "c_in.value", "VBAT GND"),
        ("C_D", "damper.value", "VBAT GND"),
        ("R1", "r_ref", "IREF"),
    ],
    "ncp5608": [
        ("C_OUT", "c_out", "VOUT GND"),
        ("R_BK", "r_backlight", "IREFBK GND"),
        ("R_FL", "r_flash", "IREFFL GND"),
    ],
    "ncs29001": [
        ("L1", "inductor.value", "VL SW"),
        ("C_IN", "c_in.value", "VL GND"),
        ("C_D", "damper.value", "VL GND"),
        ("C_OUT", "c_out", "VOUT GND"),
        ("R_BLEED", "r_bleed", "VOUT GND"),
        ("R_OVP1", "ovp.top", "VOUT OVP"),
        ("R_OVP2", "ovp.bottom", "OVP GND"),
        ("R_CS", "r_cs", "GND"),
        ("R_SC", "r_sc", "CS"),
        ("R_FBN", "r_fbn", "GND"),
        ("R_T", "r_t", "RT GND"),
        ("R_COMP", "r_comp", "COMP"),
        ("C_COMP", "c_comp", "GND"),
    ],
}


def assert_it_is_the_simulated_circuit(circuit):
    for name, light in circuit.lights.items():
        spec = circuit.board.chips[name]
        values = {setting.name: setting.value for setting in spec.settings()}
        for reference, key, nets in SIMULATED[spec.FAMILY]:
            parts = light.listed(reference)
            assert sum(p.part.value for p in parts) == approx(values[key] or 0, rel=0.02), key
            ends = {pin.net for part in parts for pin in part.pins}
            assert not parts or ends >= {light.net(net) for net in nets.split()}, key
        if spec.FAMILY != "ncp5608":
            leds = [part.part.quantity for part in light.components if part.kind.startswith("led")]
            assert sum(leds) == spec.leds.series * spec.leds.parallel
            if not getattr(spec, "semi_pulsed", False):
                diode = light.one("D1")
                assert diode.pin("A").net == light.net("SW")
                assert diode.pin("K").net == light.net("VOUT")
        if values.get("clamp.shunt"):
            top, bottom = (light.one(each).part.value for each in ("R_CL1", "R_CL2"))
            assert 2.5 * (1 + top / bottom) == approx(spec.clamp.value, rel=0.001)
        elif values.get("clamp.value"):
            assert light.one("D2").pin("K").net == light.net("VOUT")


@pytest.mark.parametrize("name", NAMES)
def test_the_circuit_its_drawing_and_its_parts_list_agree(name):
    circuit = board_circuit(board(name))
    assert_it_is_the_simulated_circuit(circuit)
    designators = Counter(component.designator for component in circuit.components)
    assert set(designators.values()) == {1}
    assert all(len(pins) > 1 for pins in netlist(circuit.components).values())
    rows = list(csv.DictReader(io.StringIO(parts_csv(circuit))))
    assert Counter(each for row in rows for each in row["designators"].split(",")) == designators
    assert not any(cell[:1] in ("=", "+", "@") for row in rows for cell in row.values())
    texts = {each.text for each in ElementTree.fromstring(svg(circuit)).iter()}
    assert texts >= set(designators)


@pytest.mark.parametrize("part", PIN_NAMES)
def test_the_pins_are_the_datasheets(part):
    (light,) = board_circuit(
        board(f"{'pi' if 'S' in part else 'pico'}-{part.lower()}")
    ).lights.values()
    pins = sorted(light.one("U1").pins, key=lambda pin: pin.number)
    assert [pin.name for pin in pins] == PIN_NAMES[part].split()


def test_a_large_capacitor_at_a_high_voltage_is_no_single_ceramic():
    capacitors = board_circuit(board("guarded")).lights["a"].listed("C_OUT")
    assert len(capacitors) > 1 or capacitors[0].kind != "ceramic"


@pytest.mark.parametrize("family", SIMULATED)
def test_each_chips_page_shows_todays_schematic(ledboost, tmp_path, family):
    assert ledboost("schematic", f"pico-{family}", "-o", tmp_path / "new.svg").status == 0

    def texts(path):
        return [each.text for each in ElementTree.parse(path).iter() if each.tag.endswith("text")]

    assert texts(tmp_path / "new.svg") == texts(ROOT / "docs" / f"{family}.svg")
    assert f"({family}.svg)" in (ROOT / "docs" / f"{family}.md").read_text()


def test_a_kicad_file_that_the_user_has_edited_is_kept(ledboost, tmp_path):
    path = tmp_path / "lamp.kicad_sch"
    assert [ledboost("schematic", "pico-ncp5008", "-o", path).status for _ in range(2)] == [0, 0]
    path.write_text(mine := "(kicad_sch (version 20211123) (generator eeschema))")
    assert ledboost("schematic", "pico-ncp5008", "-o", path).status == 2
    assert path.read_text() == mine


def test_an_unknown_suffix_is_refused_with_the_valid_ones(ledboost, tmp_path):
    run = ledboost("schematic", "pico-ncp5008", "-o", tmp_path / "lamp.pdf")
    assert run.status == 2 and ".svg, .kicad_sch, .csv" in run.err and not any(tmp_path.iterdir())


def test_a_designs_report_has_all_of_it_on_one_page(ledboost, tmp_path):
    request = "NCP5608 --supply 3:4.2 --leds 4 --vf 3.1 --current 15mA".split()
    words = ("design", *request, "-o", tmp_path / "lamp", "--report")
    assert ledboost(*words, tmp_path / "lamp/board.toml").status == 2
    assert not any(tmp_path.iterdir())
    assert ledboost(*words, tmp_path / "lamp.html").status == 0
    page = (tmp_path / "lamp.html").read_text().partition("<footer>")[0]
    for wanted in ("<svg", "R_BK1", "Layout", "Figures", "Efficiency against load", "a quarter"):
        assert wanted in page
