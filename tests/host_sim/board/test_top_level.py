import pytest

from host_sim import BoardError
from host_sim.board import board_from_dict, load_board

CHIPS = {"panel": {"part": "NCP5008", "pins": {"cs": 2, "clock": 3}}}


def board(**keys):
    return board_from_dict({"platform": "pico", "chips": CHIPS, **keys})


def test_a_board_has_no_stand_ins_and_no_wifi_unless_it_says_so():
    assert (board().stand_ins, board().wifi) == ((), False)
    assert board(wifi=True).wifi is True


@pytest.mark.parametrize(
    ("written", "names"),
    [
        (["picographics", "lvgl"], ("picographics", "lvgl")),
        ("lvgl", ("lvgl",)),
        ([" RPi.GPIO", "lvgl", "lvgl"], ("RPi.GPIO", "lvgl")),
    ],
)
def test_stand_ins_as_people_write_them(written, names):
    assert board(stand_ins=written).stand_ins == names


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"wifi": "home"}, "wifi: expected true or false"),
        ({"wifi": {"ssid": "home"}}, "wifi: expected true or false"),
        ({"stand_ins": True}, "stand_ins: expected a list"),
        ({"stand_ins": [3]}, "stand_ins: '3' is not a module's name"),
        ({"stand_ins": "a, b"}, "stand_ins: 'a, b' is not a module's name"),
        ({"stand_ins": ["st7789.mpy"]}, 'stand_ins: .*imported: "st7789"'),
        ({"stand_ins": ["ledboost.effects"]}, "stand_ins: .*drives the light"),
        ({"stand_ins": [f"m{n}" for n in range(65)]}, "stand_ins: .*at most 64"),
        ({"stand-ins": ["lvgl"]}, "stand-ins: .*Did you mean 'stand_ins'"),
    ],
)
def test_a_bad_key_is_named(keys, message):
    with pytest.raises(BoardError, match=f"^{message}"):
        board(**keys)


def test_a_key_added_at_the_end_of_the_file_is_sent_to_the_top(tmp_path):
    path = tmp_path / "board.toml"
    path.write_text(
        'platform = "pico"\n[chips.p]\npart = "NCP5008"\npins = { cs=2, clock=3 }\nwifi = true\n'
    )
    with pytest.raises(BoardError, match="chips.p.wifi: .*Move it to the top"):
        load_board(path)
