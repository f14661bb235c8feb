"""Hidden faults are named, good boards are not accused, and a fitted file predicts."""

import pytest

from .hidden_boards import KINDS, make
from .measure import score

QUICK = {("ncp5608", kind) for kind in KINDS["ncp5608"]} | {("ncp5008", "wrong-resistor")}
ONE_OF_24 = pytest.mark.xfail(reason="one LED of 24 is 4 % of the output, and their bin is 3 %")


def case(family, kind):
    marks = [] if (family, kind) in QUICK else [pytest.mark.slow]
    marks += [ONE_OF_24] * (family == "ncs29001" and kind in ("short-led", "extra-led"))
    return pytest.param(family, kind, marks=marks)


@pytest.mark.parametrize(
    ("family", "kind"), [case(f, kind) for f in KINDS for kind in dict.fromkeys(KINDS[f])]
)
def test_a_hidden_board(tmp_path, family, kind):
    found, _, _ = score(1, tmp_path, family=family, kind=kind)
    assert (found["accused"], found["named"], found["within"]) == (
        0,
        found["faulty"],
        found["fits"],
    )


def test_a_quarter_scale_gives_the_drivers_current_and_names_its_double(ledboost, tmp_path):
    hidden = make(1, tmp_path, "ncp5608", "current-scale")
    words = ("bringup", tmp_path, "--readings", tmp_path / "readings.toml")
    run = ledboost(*words, "--json")
    each_ma = 1e3 * hidden.reads(31, 3.6)["led_current"] / 4
    assert run.json["chips"]["u"]["driver"] == {"backlight_ma": pytest.approx(each_ma, rel=0.02)}
    first = run.json["diagnoses"][0]
    assert first.keys() == {"time", "chip", "rule", "message", "count"}
    assert "cannot tell it from wrong-resistor" in first["message"]
    assert "Give the driver backlight_ma=" in ledboost(*words).out
