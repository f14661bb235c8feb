"""The circuits that `design` makes for real parts and real boards."""

import math

import pytest
from pytest import approx

from host_sim import Bench, InputError
from host_sim.board import load_board
from ledboost_tools.design import design
from ledboost_tools.part_kit.netlist import Request
from ledboost_tools.parts.ncp5008 import spice
from tests.support.programs import need
from tools.benchmarks._ngspice import run_ngspice

SMALL = {"supply": 3.6, "leds": 4, "vf": 3.295, "current": "5 mA"}
USUAL = {"supply": 3.6, "leds": 3, "vf": 3.2, "current": "20 mA"}
MBR0520L = "D(Is=82.5n Rs=.115 N=.7228 Cjo=180p M=.63)"


def parts(result):
    return {part.reference: part for part in result.parts}


def run(result, folder):
    """The chip's readings after the design's own firmware, which must break no rule."""
    result.write(folder)
    with Bench.load(folder) as bench:
        assert bench.run_firmware() is None
        assert bench.violations == bench.warnings == []
        return bench["panel"].readings()


@pytest.fixture(scope="module")
def small():
    return design("NCP5008", **SMALL)


def test_a_small_current_gets_a_larger_inductor_and_keeps_its_dim_end(small):
    figures = small.figures
    assert figures["inductor.value"].value >= 100e-6
    assert figures["switching_frequency"].value > 40e3
    dimmest, *_, brightest = (row[2] for row in small.table.currents)
    assert dimmest > 0.15 * brightest


@pytest.mark.slow
@pytest.mark.parametrize(("level", "within"), [(7, 0.03), (1, 0.15)])
def test_the_5_ma_design_gives_that_in_ngspice_with_real_parts(small, tmp_path, level, within):
    # An NSPW500BS, with Is lowered until it has 3.295 V at 5 mA. At level 1 its curve lies below
    # the straight line that the design took for it.
    saturation = 0.005 / math.exp((3.295 - 0.005 * 5.65) / (6.79 * 0.025865))
    real = {
        "diode": {"spice": MBR0520L},
        "leds": {"spice": f"D(Is={saturation:.5g} Rs=5.65 N=6.79 Cjo=42p)"},
        "c_out": "100 nF",  # so that ngspice has few cycles to solve
    }
    small.write(tmp_path)
    spec = load_board(tmp_path).chips["panel"].updated(real)
    netlist = spice.netlist(spec, spice.drive_for(spec, Request(level=level)))
    amps = run_ngspice(need("ngspice"), netlist.text("x", 2.5e-3)).readings["led_current"]
    promised = 0.005 if level == 7 else small.table.currents[0][2]
    assert amps == approx(promised, rel=within)


def test_a_huge_inductor_whines_and_has_a_resistance_to_match():
    result = design("NCP5008", **USUAL | {"leds": 4}, inductor="1 mH")
    assert "audible-switching" in {warning.rule for warning in result.warnings}
    assert 1.5 < result.assumed["inductor.resistance"] < 30


def test_5_v_gets_a_level_shifter_a_clamp_a_fuse_and_a_reset_resistor(tmp_path):
    result = design("NCP5008", **USUAL | {"supply": 5})
    listed = parts(result)
    assert listed["U2"].description == "level shifter"
    assert 3 * 3.2 < listed["D2"].value < 15
    assert listed["F1"].value > result.figures["supply_current"].value
    assert listed["R_CS"].value == 10e3
    assert result.figures["c_working"].value >= 2.2e-6 < listed["C2"].value
    assert run(result, tmp_path)["led_current"] == approx(0.02, rel=0.02)
    assert not result.warnings and [note.fault for note in result.unavoidable] == ["output-short"]


def test_strings_side_by_side_get_ballast():
    result = design("NCP5008", **USUAL | {"current": "10 mA"}, parallel=3)
    assert parts(result)["R_B"].quantity == 3
    assert "string-balance" not in {warning.rule for warning in result.warnings}


def test_a_string_that_leaves_no_room_for_a_clamp_says_so():
    result = design("NCP5008", **USUAL | {"leds": 4, "vf": 3.74})
    assert "D2" not in parts(result)
    assert "open-led" in {warning.fault for warning in result.warnings}


@pytest.mark.parametrize(
    ("options", "driver"),
    [
        ({"mode": "local", "platform": "raspberry-pi"}, "NCP5008Local"),
        ({"mode": "DAC", "platform": "esp32"}, "NCP5008DAC"),
        ({"mode": "wide", "platform": "pico-circuitpython"}, "NCP5008Wide"),
        ({"semi_pulsed": True}, "NCP5008"),
    ],
)
def test_the_other_circuits(tmp_path, options, driver):
    result = design("NCP5008", **USUAL | {"current": "8 mA"}, **options)
    assert f"with {driver}(" in result.firmware
    assert run(result, tmp_path)["led_current"] == approx(0.008, rel=0.02)
    assert ("D1" in parts(result)) != ("semi_pulsed" in options)
    currents = [row[2] for row in result.table.currents]
    assert currents == sorted(currents) and currents[0] > 0.08 * currents[-1]


def test_dac_mode_needs_a_dac():
    with pytest.raises(InputError, match="pico has no DAC. Give --platform esp32 or"):
        design("NCP5008", **USUAL, mode="dac")


@pytest.mark.parametrize("no_backlight", [{}, {"leds": 0}])
def test_a_flash_alone_on_four_joined_pins(tmp_path, no_backlight):
    result = design("NCP5608", supply=(3.4, 4.2), flash_leds=1, flash_current=0.4, **no_backlight)
    assert result.led_current == approx(0.4, rel=0.015)
    assert parts(result)["LED_FL"].current > 0.4 * 1.27
    assert "LED_BK" not in parts(result)
    result.write(tmp_path)
    with Bench.load(tmp_path) as bench:
        assert bench.run_firmware(seconds=0.03) is None
        assert bench["panel"].flash_current == approx(result.led_current)
    assert run(result, tmp_path / "whole")["led_current"] == 0


@pytest.mark.parametrize(("leds", "current"), [(1, 0.1), (2, 0.02), (3, 0.02)])
def test_a_small_backlight_wastes_no_pin(tmp_path, leds, current):
    result = design("NCP5608", supply=4.2, leds=leds, vf=3.1, current=current)
    readings = run(result, tmp_path)
    assert readings["led_current"] == approx(leds * current, rel=0.015)
    assert readings["supply_current"] == approx(readings["led_current"] + 0.8e-3)
