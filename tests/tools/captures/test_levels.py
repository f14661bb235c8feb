"""Volts against the datasheets' logic levels and ratings, and captures that cannot tell."""

import pytest

from .files import frames, i2c, saleae_text

NCS29001 = ("--part", "NCS29001", "--map", "stby=low")


@pytest.fixture
def replay(ledboost, tmp_path):
    def run(names, rows, *options, step=1e-4):
        lines = [f"{n * step:.7f},{','.join(map(str, row))}" for n, row in enumerate(rows)]
        text = "\n".join([f"Time (s),{names}", *lines])
        (tmp_path / "scope.csv").write_text(text, encoding="utf-8")
        return ledboost("replay", tmp_path / "scope.csv", *options, "--json").json

    return run


def pwm(low, high, count=300, period=50):
    return [[high if n % period < period // 2 else low] for n in range(count)]


def rules(result):
    return sorted({found["rule"] for found in result["violations"] + result["warnings"]})


def duty(result):
    return result["chips"]["ncs29001"]["dimming_duty"]


@pytest.mark.parametrize(
    ("low", "high", "broken", "seen"),
    [
        (0.9, 2.1, [], 0.5),
        (0.05, 5.4, [], 0.5),
        (0.05, 12.8, ["logic-level"], 0.5),
        (5.7, 12.8, ["logic-level", "weak-low"], 1),
        (1.6, 3.3, ["weak-low"], 0.5),
        (0.05, 1.8, ["weak-high"], 0.5),
        (-1.65, 1.65, ["logic-level", "weak-high"], 0.5),
        (0.05, 3300, ["logic-level"], 0.5),
        (1.7, 1.7, ["weak-high"], 1),
        (1.2, 1.2, ["nothing-decoded", "weak-low"], 0),
    ],
)
def test_pwmin_takes_up_to_1_v_as_low_and_2_to_5_5_v_as_high(replay, low, high, broken, seen):
    result = replay("PWM", pwm(low, high), *NCS29001)
    assert (rules(result), duty(result)) == (broken, pytest.approx(seen))


@pytest.mark.parametrize(
    ("chip", "low", "high", "broken"),
    [
        (("--board", "pico-ncp5608"), 0.2, 3.3, []),
        (("--board", "pico-ncp5608"), 0.6, 3.3, ["weak-low"]),  # VIL is 0.4 V
        (("--board", "pico-ncp5608"), 0.2, 5.0, ["logic-level"]),  # Vbat + 0.3 V
        (("--part", "NCP5608"), 0.2, 5.0, []),  # Vbat may be 5.5 V
        (("--board", "pico-ncp5008"), 0.2, 5.0, []),  # Vbat + 3 V
        (("--board", "pico-ncp5008"), 1.3, 3.3, ["weak-low"]),  # 0.3 Vbat
        (("--part", "NCP5008"), 0.2, 12.0, ["logic-level"]),
    ],
)
def test_each_chip_has_its_own_levels(replay, chip, low, high, broken):
    names, samples = (
        ("SDA,SCL", i2c([0x72, 1, 0x94])) if "5608" in chip[1] else ("CS,CLK", frames(3))
    )
    rows = [[high if level else low for level in sample] for sample in samples]
    assert rules(replay(names, rows, *chip, step=1e-5)) == broken


def test_a_spike_is_a_doubt_and_a_lasting_excess_a_violation(replay):
    rows = pwm(0.05, 3.3)
    rows[50] = [7.0]
    result = replay("PWM", rows, *NCS29001)
    assert rules(result) == [] and "spikes to 7 V" in result["cannot_tell"][-1]["text"]
    rows[50:70] = [[7.0]] * 20
    assert rules(replay("PWM", rows, *NCS29001)) == ["logic-level"]


@pytest.mark.parametrize(
    ("mark", "at"),
    [
        *((mark, 110) for mark in ("9.9E+37", "∞", "Infinity", "1.#INF", "99.999E+33", "OVER")),
        *((mark, 140) for mark in ("9.9E+37", "9.91E37", "NaN", "", "-∞", "99.999E+30", "----")),
    ],
)
def test_one_marked_sample_changes_nothing(replay, mark, at):
    rows = pwm(0.05, 3.3)
    rows[at] = [mark]
    result = replay("PWM", rows, *NCS29001)
    assert result["timeline"] == replay("PWM", pwm(0.05, 3.3), *NCS29001)["timeline"]
    assert result["thresholds"]["PWM"]["volts"] == pytest.approx(1.675)


@pytest.mark.parametrize("mark", ["9.9E+37", "∞", "inf"])
def test_a_high_that_is_all_out_of_range_is_a_high_of_unknown_size(replay, mark):
    rows = pwm(0.05, mark)
    rows[25] = [1.5]  # caught on its way down
    result = replay("PWM", rows, *NCS29001)
    assert (rules(result), duty(result)) == ([], pytest.approx(0.5, abs=0.03))
    assert "outside the oscilloscope's range" in result["cannot_tell"][-1]["text"]


@pytest.mark.parametrize(
    ("rows", "found"),
    [
        (pwm(0, 3.3, 24, 10), ["capture-too-short"]),
        ([[0.01]] * 900 + pwm(0, 3.3, 24, 10), ["capture-too-short"]),
        (pwm(0, 3.3, 40), ["capture-too-short"]),
        ([[3.3]] * 30, ["capture-too-short"]),
        (pwm(0, 3.3, 60, 10), ["dimming-frequency"]),
        (pwm(0, 3.3, 100) + [[0]] * 200, []),
        ([[3.3]] * 300, []),
    ],
    ids=["1 kHz", "late", "one edge", "no edge", "long enough", "two blinks", "steady"],
)
def test_a_capture_too_short_to_judge_is_never_clean(replay, rows, found):
    assert rules(replay("PWM", rows, *NCS29001)) == found


@pytest.mark.parametrize(
    ("part", "names", "samples"),
    [
        ("NCP5008", ["CS", "CLK"], frames(3, 5)[:-6]),
        ("NCP5608", ["SDA", "SCL"], i2c([0x72, 1, 0x94], [0x72, 1, 0])[:-30]),
    ],
)
def test_a_command_that_the_end_cuts_off_is_told_of(ledboost, tmp_path, part, names, samples):
    (tmp_path / "a.csv").write_text(saleae_text(names, samples))
    result = ledboost("replay", tmp_path / "a.csv", "--part", part, "--json").json
    assert any("ends in the middle" in doubt["text"] for doubt in result["cannot_tell"])
