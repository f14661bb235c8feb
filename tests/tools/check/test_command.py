import sys

import pytest

from host_sim import InputError
from ledboost_tools.check import check

PROTECTED = 'pull_up = { cs = "10k" }\nclamp = "13 V"\nleds = { series = 3 }'


@pytest.fixture
def file(tmp_path):
    def write(keys="", part="NCP5008", pins="cs = 2, clock = 3"):
        path = tmp_path / "board.toml"
        path.write_text(
            f'platform = "pico"\n[chips.u]\npart = "{part}"\npins = {{ {pins} }}\n{keys}'
        )
        return path

    return write


def test_a_broken_limit_exits_1_with_value_limit_margin_and_remedy(ledboost, file):
    run = ledboost("check", file(f"{PROTECTED}\nsupply_max = 5"), "--samples", 10, "--all")
    assert run.status == 1
    row = "error the MCU's logic high 3.3 V >= 3.5 V -200 mV operating"
    assert row in [" ".join(line.split()) for line in run.out.splitlines()]
    assert run.out.startswith("1 error, ") and "level_shifter = true" in run.out


def test_a_warning_exits_0(ledboost, file):
    run = ledboost("check", file(PROTECTED), "--samples", 10)
    assert run.status == 0
    assert run.out.startswith("No errors, 1 warning.\n\nwarning: u: fuse\n")
    assert "level 7" in run.out and "resistor tolerance" not in run.out
    assert run.out.count("note: u: Inductor peak with the output shorted") == 1


@pytest.mark.parametrize(("fuse", "status"), [("", 1), ('fuse = "375 mA"', 0)])
def test_strict_fails_on_a_warning_and_not_on_a_note(ledboost, file, fuse, status):
    path = file(f"{PROTECTED}\n{fuse}")
    assert ledboost("check", path, "--samples", 10, "--strict").status == status


def test_no_two_rows_have_one_name_and_fractions_read_in_per_cent(ledboost, file):
    parts = ledboost("check", file(PROTECTED), "--samples", 10, "--all").out.split("\n\n")
    table = next(part for part in parts if "lowest vbat" in part).splitlines()
    start, end = table[2].index("lowest vbat"), table[1].index("value")
    names = [name for line in table[2:] if (name := line[start:end].strip())]
    assert len(names) == len(set(names)) > 10
    assert "ok resistor tolerance 1 % <= 1 % 0 % advice" in [" ".join(r.split()) for r in table]


@pytest.mark.slow
@pytest.mark.slow
def test_a_rule_has_the_name_that_sim_gives_it_and_keeps_its_released_one(ledboost, file):
    path = file('r_ref = "20k"\ninductor = "1 uH"')
    assert "u: peak-current\n    inductor peak is" in ledboost("check", path, "--samples", 10).out
    findings = ledboost("check", path, "--samples", 10, "--json").json["findings"]
    assert [f["name"] for f in findings if f["rule"] == "inductor-peak"] == ["peak-current"]


def test_json(ledboost, file):
    run = ledboost(
        "check", file(f"{PROTECTED}\nvbat = 2.5"), "--json", "--samples", 20, "--seed", 5
    )
    (error,) = (finding for finding in run.json["findings"] if finding["status"] == "error")
    assert (run.status, run.json["ok"]) == (1, False)
    assert (error["chip"], error["rule"], error["value"], error["limit"]) == (
        "u",
        "supply",
        2.5,
        2.7,
    )
    assert error["margin"] == pytest.approx(-0.2)
    assert run.json["spreads"][0]["monte_carlo"].items() >= {"samples": 20, "seed": 5}.items()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--samples", "1"], "--samples: 1 is outside the valid range, 10 to"),
        (["--samples", "1e9"], "outside the valid range"),
        (["--seed", "x"], "--seed: cannot read 'x'"),
    ],
)
def test_bad_options(ledboost, file, words, message):
    run = ledboost("check", file(), *words)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_without_the_solver_it_does_what_it_can_and_says_what_it_left(ledboost, file, monkeypatch):
    monkeypatch.setitem(sys.modules, "host_sim.solver._native", None)
    run = ledboost("check", file("vbat = 5"))
    assert run.status == 1
    assert "error: u: logic-level" in run.out
    assert "Install a C compiler" in " ".join(run.out.split())
    assert "u: output voltage" in run.out and "u: the spread of LED current" in run.out

    tv = check(file("ovp = { bottom = 16e3 }", "NCS29001", "stby = 6, pwm = 8"))
    assert [finding.rule for finding in tv.errors] == ["ovp-trip"]
    assert len(tv.spreads) == len(tv.left_out) == 1
    assert check(file("", "NCP5608", "sda = 4, scl = 5"), samples=10).left_out == ()


def test_the_api_refuses_a_missing_board(tmp_path):
    with pytest.raises(InputError, match="no such board file"):
        check(tmp_path / "none.toml")
