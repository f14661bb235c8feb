"""A remedy is pasted into the board file as it is printed, and the file is checked again."""

import re
import tomllib

import pytest
from pytest import approx

from host_sim import Bench
from host_sim.board import board_from_dict
from ledboost_tools.check import check
from ledboost_tools.parts import family_of
from tests.tools.check.conftest import PINS
from tests.tools.check.test_limits import CASES
from tests.tools.design.sweep import PARTS, designed_board


def merged(table, more):
    for key, value in more.items():
        old = table.get(key, {})
        if isinstance(value, dict):
            value = merged(dict(old) if isinstance(old, dict) else {"value": old}, value)
        table[key] = value
    return table


def board_of(chip, platform):
    return board_from_dict({"platform": platform, "chips": {"u": chip}})


def troubles(board):
    result = check(board, samples=10, remedies=False)
    return {(f.rule, f.about, f.kind, f.bound) for f in result.errors + result.warnings}


def assert_every_remedy_works(chip, platform="pico"):
    """Returns the findings."""
    board = board_of(chip, platform)
    result, before = check(board, samples=10), troubles(board)
    currents, tried = family_of(board.chips["u"]).remedies.currents, {}
    for finding in result.errors + result.warnings:
        printed = re.search(r"It clears with .*?: (.*)\.$", finding.remedy)
        assert finding.remedy and bool(printed) == bool(finding.changes)
        if printed:
            if printed[1] not in tried:
                pasted = tomllib.loads(f"pasted = {{ {printed[1]} }}")["pasted"]
                mended = board_of(merged(dict(chip), pasted), platform)
                assert currents(mended.chips["u"]) == approx(currents(board.chips["u"]), rel=0.03)
                tried[printed[1]] = troubles(mended)
            name = finding.rule, finding.about, finding.kind, finding.bound
            assert tried[printed[1]] <= before - {name}
    return result.errors + result.warnings


def test_the_typical_ncp5008_keeps_its_current_with_the_advised_clamp():
    chip = {"part": "NCP5008", "pins": PINS["NCP5008"]}
    (open_string,) = (f for f in assert_every_remedy_works(chip) if f.fault == "open-led")
    pasted = "\n".join(f"{key} = {str(v).lower()}" for key, v in open_string.changes.items())

    def run(keys):
        with Bench(board_of(keys, "pico")) as bench:
            from machine import Pin

            from ledboost.ncp5008 import NCP5008

            NCP5008(Pin(2), Pin(3)).level = 7
            bench.run(0.1)
            amps = bench["u"].led_current
            bench["u"].fault("open-led")
            bench.run(60)
            return amps, bool(bench.violations)

    amps, broken = run(chip)
    assert broken and run(merged(chip, tomllib.loads(pasted))) == (approx(amps, rel=0.01), False)


def test_where_no_clamp_fits_it_says_what_would_have_to_change():
    chip = {"part": "NCP5008", "pins": PINS["NCP5008"], "leds": {"vf": 3.7}}
    (open_string,) = (f for f in assert_every_remedy_works(chip) if f.fault == "open-led")
    assert "No clamp fits" in open_string.remedy and open_string.tradeoff["leds.series"] == 3


@pytest.mark.parametrize("part", ["NCP5008", "NCS29001"])
def test_one_open_string_of_two_is_found(part):
    each = {"NCP5008": 0.02, "NCS29001": 0.06}[part]
    leds = {"parallel": 2, "ballast": 33, "i_max": each} | {"series": 3}
    leds |= {"series": 24} if part == "NCS29001" else {}
    result = check(
        board_of({"part": part, "pins": PINS[part], "leds": leds}, "pico"), remedies=False
    )
    assert ("led-current", "one-string-open") in {(f.name, f.fault) for f in result.warnings}


@pytest.mark.slow
@pytest.mark.parametrize(("part", "rule", "kind", "inside", "outside", "status"), CASES[::3])
def test_the_remedies_of_a_broken_limit(part, rule, kind, inside, outside, status):
    found = assert_every_remedy_works({"part": part, "pins": PINS[part], **outside})
    assert status == "note" or rule in {finding.rule for finding in found}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("part", PARTS)
def test_the_remedies_of_a_design_without_its_safeguards(part, seed):
    if data := designed_board(part, seed):
        (chip,) = data["chips"].values()
        safeguards = ("clamp", "fuse", "pull_up", "damper", "bypass_diode", "r_bleed", "flash_time")
        bare = {key: value for key, value in chip.items() if key not in safeguards}
        assert_every_remedy_works(bare, data["platform"])
