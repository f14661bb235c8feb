import pytest

from host_sim import Bench
from host_sim.board import load_board
from host_sim.board.bundled import bundled_boards

BOARDS = sorted(bundled_boards())


def test_every_chip_has_a_board_on_every_platform():
    for prefix in ("pico", "esp32", "circuitpython", "pi"):
        for chip in ("ncp5008", "ncp5608", "ncs29001"):
            assert f"{prefix}-{chip}" in BOARDS


@pytest.mark.parametrize("name", BOARDS)
def test_a_board_ends_lit_with_no_violation(ledboost, name):
    outcome = ledboost("sim", name, "--json")
    assert (outcome.status, outcome.json["violations"]) == (0, [])
    for chip in outcome.json["chips"].values():
        assert chip["state"] == "on"
        assert chip["led_current"] > 1e-3


@pytest.mark.parametrize("name", BOARDS)
@pytest.mark.parametrize("seconds", [1e-4, 0.003, 0.06, 0.35, 40])
def test_a_board_may_be_stopped_at_any_time(name, seconds):
    with Bench.load(name) as bench:
        assert bench.run_firmware(seconds=seconds) is None
    assert not bench.violations


@pytest.mark.parametrize("name", BOARDS)
def test_no_board_uses_a_strapping_pin(name):
    board = load_board(name)
    used = {pin for chip in board.chips.values() for pin in chip.pins.values()}
    used |= {source.pin for source in board.inputs.values()}
    assert not used & (board.target.mcu.strapping | set(board.target.mcu.reserved))


def test_the_handheld_behaves_like_a_product():
    with Bench.load("pico-handheld") as bench:
        chip, seen = bench["lights"], {}
        for at in (1.4, 1.6, 2.1, 9, 12, 16, 19):
            bench.at(at, lambda at=at: seen.update({at: chip.settings}))
        assert bench.run_firmware() is None
    backlight = {at: settings["backlight_register"] & 0x1F for at, settings in seen.items()}
    assert [at for at, settings in seen.items() if settings["flash_register"]] == [1.6]
    assert backlight[9] > backlight[1.4] > backlight[12] > backlight[16] == 0
    assert backlight[19] >= backlight[9]
