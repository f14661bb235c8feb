"""The readings file as people write it, and the board file written again."""

import pytest
from pytest import approx

from host_sim.board import load_board

PUMP = 'part = "NCP5608"\npins = { sda = 4, scl = 5 }\n'
# Four LEDs at 30 mA, by the datasheet, and then a quarter of that.
GOOD = '[[readings]]\nlevel = 31\nsupply = "3.6 V"\nled_current = "120 mA"\n'
QUARTER = GOOD.replace("120", "30.0")


@pytest.fixture
def bringup(ledboost, tmp_path):
    def run(readings, *more, board=f'platform = "pico"\n[chips.u]\n{PUMP}'):
        for name, text in (("board.toml", board), ("readings.toml", readings)):
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return ledboost("bringup", tmp_path, "--readings", tmp_path / "readings.toml", *more)

    return run


@pytest.mark.parametrize(
    "text",
    [
        GOOD.encode("utf-16"),
        ("\ufeff" + GOOD.replace("\n", "\r\n")).encode(),
        GOOD.replace('"120 mA"', "0.12"),
        GOOD.replace("120 mA", "0,120\xa0A"),
        GOOD + 'supply_resistance = "OL"\nflicker_percent = 0\n',
        '[[readings]]\nchip = "u"\nled_current = "120 mA"\n',
    ],
)
def test_a_file_as_people_save_it(bringup, text):
    run = bringup(text)
    assert run.status == 0 and "within its tolerances" in run.out
    assert "few-readings" in run.out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "[[readings]]"),
        (GOOD.replace("[[readings]]", "[readings]"), "two brackets"),
        (GOOD.replace("31", "32"), "0 to 31"),
        (GOOD.replace('"120 mA"', "12"), "write the unit"),
        (GOOD.replace("120 mA", "120 mV"), "table 1: led_current"),
        (GOOD.replace("led_current", "led_curent"), "Did you mean 'led_current'"),
        (GOOD + 'chip = "other"', "unknown chip"),
        ("[[readings]]\nlevel = 3", "no measured value"),
        (GOOD * 201, "at most 200"),
        ("#" * 100_001, "100,000 bytes"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_refused_with_the_reason(bringup, tmp_path, text, words):
    run = bringup(text, "--write", tmp_path / "new.toml")
    assert run.status == 2 and words in run.err and not (tmp_path / "new.toml").exists()


def test_a_supply_that_has_sagged_is_named(bringup):
    run = bringup('[[readings]]\nlevel = 1\nsupply = "0.4 V"\nsupply_current = "22 mA"', "--json")
    assert run.status == 1 and run.json["diagnoses"][0]["rule"] == "wrong-supply"


@pytest.mark.parametrize(
    "chip",
    [
        f"[chips.u]\n{PUMP}backlight_leds = {{ vf = 3.1, resistance = 12 }}  # from the blue reel",
        f"[chips.u]\n{PUMP}backlight_leds.vf = 3.1  # from the blue reel\nbacklight_leds.count = 4",
        f"[chips.u]\n{PUMP}[chips.u.backlight_leds]\nvf = 3.1  # from the blue reel",
        '[chips]\nu = { part = "NCP5608", pins = { sda = 4, scl = 5 } }  # from the blue reel',
    ],
    ids=["inline", "dotted", "table", "all inline"],
)
def test_the_fitted_file_keeps_the_comments_and_passes(bringup, ledboost, tmp_path, chip):
    (tmp_path / "main.py").touch()
    (tmp_path / "other").mkdir()
    board = f'# My lamp\r\nplatform = "pico"\r\nfirmware = "main.py"\r\n{chip}\r\n'
    new, readings = tmp_path / "other/new.toml", (QUARTER + 'v_out = "2.85 V"\n') * 2
    assert bringup(readings, "--write", new, board=board).status == 1
    text, fitted = new.read_text(), load_board(new)
    assert "# My lamp" in text and "# from the blue reel" in text and "fitted" in text.lower()
    assert fitted.chips["u"].current_scale == approx(0.25, rel=0.02)
    assert fitted.chips["u"].backlight_leds.vf < 3 and fitted.firmware.exists()
    assert (tmp_path / "board.toml").read_bytes() == board.encode()
    assert ledboost("bringup", new, "--readings", tmp_path / "readings.toml").status == 0


def test_a_broken_board_is_not_fitted_and_the_readings_are_not_overwritten(bringup, tmp_path):
    dark = '[[readings]]\nlevel = 31\nled_current = "0 mA"\nv_out = "0 V"\nsupply_current = "0 mA"'
    run = bringup(dark, "--write", tmp_path / "new.toml")
    assert run.status == 1 and "not-running" in run.out and not (tmp_path / "new.toml").exists()
    assert bringup(GOOD, "--write", tmp_path / "readings.toml").status == 2
    assert (tmp_path / "readings.toml").read_text() == GOOD
