import csv
import shlex
import sys

import pytest

from host_sim.board import load_board

KEYS = [
    "design",
    "ncp5608mtr2g",
    "--supply",
    "3V:4V2",
    "--leds",
    3,
    "--vf",
    "3,1",
    "--current",
    "15 mA",
]
FILES = ["board.toml", "design.txt", "main.py", "parts.csv", "schematic.svg"]


def contents(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def test_the_folder(ledboost, tmp_path):
    folder = tmp_path / "new" / "my keys"
    run = ledboost(*KEYS, "-o", folder)
    assert run.status == 0
    assert list(contents(folder)) == FILES
    assert run.out.startswith((folder / "design.txt").read_text())
    with (folder / "parts.csv").open(newline="") as stream:
        parts = {row["reference"]: row for row in csv.DictReader(stream)}
    assert parts["R_BK"].items() >= {"value": "47.5 kohm", "power": "62.5 mW"}.items()
    assert parts["LED_BK"]["quantity"] == "3"


def test_json(ledboost, tmp_path):
    result = ledboost(*KEYS, "-o", tmp_path, "--json", "--platform", "pico-circuitpython").json
    assert result["figures"]["r_backlight"]["value"] == 47.5e3
    assert result["figures"]["r_backlight"]["ideal"] == pytest.approx(48e3)
    assert result["wanted_current"] == 0.015
    assert str(tmp_path / "code.py") in result["files"]


def test_the_recorded_command_makes_the_same_design(ledboost, tmp_path):
    words = "NCS29001 --supply 22:26 --leds 20 --vf 3 --current .2 --ambient=-10 --full-on --esr 0"
    first = ledboost("design", *words.split(), "--series", "e24", "-o", tmp_path / "a", "--json")
    ledboost(*shlex.split(first.json["command"])[1:], "-o", tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize("name", FILES)
def test_it_overwrites_nothing_unasked(ledboost, tmp_path, name):
    (tmp_path / name).write_text("mine")
    run = ledboost(*KEYS, "-o", tmp_path)
    assert (run.status, contents(tmp_path)) == (2, {name: b"mine"})
    assert name in run.err and "--force" in run.err


def test_force_replaces_only_its_own_files(ledboost, tmp_path):
    for name in ("main.py", "notes.txt"):
        (tmp_path / name).write_text("mine")
    assert ledboost(*KEYS, "-o", tmp_path, "--force").status == 0
    assert [name for name, data in contents(tmp_path).items() if data == b"mine"] == ["notes.txt"]


def test_a_failure_part_way_changes_nothing(ledboost, tmp_path):
    (tmp_path / "main.py").write_text("mine")
    (tmp_path / "design.txt").mkdir()
    assert ledboost(*KEYS, "-o", tmp_path, "--force").status == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["design.txt", "main.py"]
    assert (tmp_path / "main.py").read_text() == "mine"


def test_a_file_in_the_folders_place(ledboost, tmp_path):
    (tmp_path / "out").write_text("mine")
    run = ledboost(*KEYS, "-o", tmp_path / "out", "--force")
    assert (run.status, contents(tmp_path)) == (2, {"out": b"mine"})
    assert "not a folder" in run.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--current 20", "--current: 20 A is outside the valid range, 10 uA to 5 A"),
        ("--current 20mV", "--current: '20mV' is a voltage"),
        ("--current nan", "--current: cannot read"),
        ("--leds 2.5", "--leds: expected a whole number"),
        ("--leds 0", "--leds: 0 is outside"),
        ("--supply 4.2:3", "lowest voltage first, as in 3:4.2"),
        ("--supply 3-4.2", "Write a range as 3:4.2"),
        ("--supply 3:3.6:4.2", "--supply: give one voltage"),
        ("--supply 22,26", "ambiguous: write 22:26 for a range, or 22.26 for one value"),
        ("--supply 3,5V", "ambiguous: write 3:5 for a range, or 3.5 for one value"),
        ("--ambient 0,50", "ambiguous: write 0:50"),
        ("--ambient 60:-10", "lowest temperature first, as in -10:60"),
        ("--ambient-min 30 --ambient-max 20", "must not be above --ambient-max"),
        ("--flash-spice NPN(Bf=100)", "--flash-spice: expected a model of the type D"),
        ("--led-spice D(Is=1n,N=7)", "--vf: leave it out"),
        ("--leds 0 --flash-leds 0", "nothing to design"),
        ("--series E69", "Valid: E12, E24"),
        ("--platform esp", "Did you mean 'esp32'?"),
        ("--frequency 200k", "NCP5608: unknown option '--frequency'"),
        ("--led-resistance 900", "would make the LED conduct at 0 V"),
    ],
)
def test_bad_input(ledboost, tmp_path, words, message):
    run = ledboost(*KEYS, *words.split(), "-o", tmp_path / "out")
    assert (run.status, run.out, contents(tmp_path)) == (2, "", {})
    assert message in run.err


@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("--ambient -10C", 'ambient = "-10 C"\nambient_min = "-10 C"\nambient_max = "25 C"'),
        ("--ambient -10:60", 'ambient = "25 C"\nambient_min = "-10 C"\nambient_max = "60 C"'),
        ("--platform ESP32", 'platform = "esp32"'),
        ("--supply 3,7", 'vbat = "3.7 V"'),
        ("--supply 3,0:4,2", 'vbat = "3.6 V"'),
    ],
)
def test_options_as_people_type_them(ledboost, tmp_path, words, line):
    assert ledboost(*KEYS, *words.split(), "-o", tmp_path).status == 0
    assert line in (tmp_path / "board.toml").read_text()


def test_a_missing_option_is_named(ledboost, tmp_path):
    run = ledboost("design", "NCP5008", "--supply=3.6", "--leds=3", "-o", tmp_path)
    assert (run.status, run.err) == (2, "ledboost: NCP5008: the design needs --vf and --current\n")


def test_a_pasted_model_stays_text(ledboost, tmp_path):
    model = '* it\'s "white" \\ \x1b[2J\r\n.model W D(Is=.27n Rs=5.65\r\n+ N=6.79) ; $(x)\n'
    words = ["NCP5608", "--supply=3.6", "--leds=4", "--current=20mA", "--led-spice", model]
    first = ledboost("design", *words, "-o", tmp_path / "a", "--json")
    leds = load_board(tmp_path / "a").chips["panel"].backlight_leds
    assert leds.vf == pytest.approx(3.295, abs=0.002)
    ledboost(*shlex.split(first.json["command"])[1:], "-o", tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")
    assert not any(b"\x1b" in data for data in contents(tmp_path / "a").values())


@pytest.mark.parametrize(
    ("words", "status"),
    [("NCP5008 --supply 3.6 --leds 3", 2), ("NCS29001 --supply 24 --leds 24", 0)],
)
def test_only_the_ncp5008_needs_the_solver(ledboost, tmp_path, monkeypatch, words, status):
    monkeypatch.setitem(sys.modules, "host_sim.solver._native", None)
    run = ledboost("design", *words.split(), "--vf=3.2", "--current=20mA", "-o", tmp_path)
    assert run.status == status
    assert ("C compiler" in run.err) == bool(status)


def test_help_lists_each_chips_options(ledboost):
    text = " ".join(ledboost("design", "--help").out.split())
    assert "--flash-current A NCP5608:" in text
    assert "--parallel N NCP5008, NCP5009, NCS29001:" in text
