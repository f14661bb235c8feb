"""Real KiCad opens each schematic, checks its rules, and works out its netlist."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from host_sim.board import board_from_dict
from ledboost_tools.part_kit.circuit.model import netlist
from ledboost_tools.schematic import board_circuit, kicad
from tests.support.programs import ROOT, need, unavailable
from tests.tools.design.sweep import PARTS, designed_board

from .boards import NAMES, board
from .test_circuit import assert_it_is_the_simulated_circuit

pytestmark = pytest.mark.slow
KIAUTO = ROOT / ".venv/kiauto/bin/eeschema_do"
FOOTPRINTS = Path("/usr/share/kicad/footprints")


def judged(text, folder):
    """The kinds of what KiCad's rules check finds, and the pins on each of its nets."""
    need("eeschema")
    if not KIAUTO.exists():
        unavailable("kiauto is not installed: `make test-slow` does that")
    (folder / "lamp.kicad_sch").write_text(text)
    for job in ("run_erc", "netlist"):
        command = [KIAUTO, "--time_out_scale", "5", job, "lamp.kicad_sch", "out"]
        env = {**os.environ, "HOME": str(folder)}
        subprocess.run(command, cwd=folder, env=env, capture_output=True, timeout=600)
    found = set(re.findall(r"^\[(\w+)\]", (folder / "out/lamp.erc").read_text(), re.M))
    nets = (folder / "out/lamp.net").read_text().split("(net (code")[1:]
    pins = [re.findall(r'\(node \(ref "(.*?)"\) \(pin "(\d+)"', net) for net in nets]
    # Our symbols are inside the file, so KiCad warns that it has no library of them.
    return found - {"lib_symbol_issues"}, {
        frozenset((part, int(pin)) for part, pin in net) for net in pins if len(net) > 1
    }


def assert_kicad_agrees(circuit, folder):
    found, nets = judged(kicad(circuit), folder)
    assert found == set()
    assert nets == {frozenset(pins) for pins in netlist(circuit.components).values()}
    for component in circuit.components:
        if component.part.footprint:
            library, name = component.part.footprint.split(":")
            pads = (FOOTPRINTS / f"{library}.pretty/{name}.kicad_mod").read_text()
            numbers = set(map(int, re.findall(r'\(pad "?(\d+)', pads)))
            assert numbers >= {pin.number for pin in component.pins}, component.designator


@pytest.mark.parametrize("name", NAMES)
def test_every_mode(name, tmp_path):
    assert_kicad_agrees(board_circuit(board(name)), tmp_path)


@pytest.mark.parametrize("seed", [1, 3])
@pytest.mark.parametrize("part", PARTS)
def test_a_sample_of_the_sweep(part, seed, tmp_path):
    if data := designed_board(part, seed):
        circuit = board_circuit(board_from_dict(data))
        assert_it_is_the_simulated_circuit(circuit)
        assert_kicad_agrees(circuit, tmp_path)


def test_kicad_finds_a_missing_wire(tmp_path):
    text = kicad(board_circuit(board("pico-ncp5008")))
    found, _ = judged(re.sub(r"(?m)^  \(wire\b.*\n(    .*\n)*", "", text, count=3), tmp_path)
    assert "pin_not_connected" in found
