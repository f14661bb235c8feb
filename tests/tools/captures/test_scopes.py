"""Oscilloscopes' files, in the layouts that their makers use, and replays that decode nothing."""

import random

import numpy as np
import pytest

from ledboost_tools.captures import recording, sigrok_reader
from ledboost_tools.captures.threshold import find_threshold

from .files import frames, i2c, real_capture, saleae_text, sigrok, write_sr

STEP = 1e-6
WRITE = [0x72, 0x01, 0x94]


def scope(samples, high=3.3):
    """Volts, four to each logic sample: slow edges, with noise that crosses the middle again."""
    noise, volts, rows = random.Random(1), [high * level for level in samples[0]], []
    for sample in samples:
        for _ in range(4):
            volts = [v + (high * level - v) * 0.5 for v, level in zip(volts, sample, strict=True)]
            rows.append([v + noise.uniform(-0.05, 0.05) * high for v in volts])
    return rows


def table(head, row, rows):
    lines = (
        row.format(n=n, t=(n - 50) * STEP, ms=n * STEP * 1e3, a=a, b=b)
        for n, (a, b) in enumerate(rows)
    )
    return head + "\n".join(lines) + "\n"


def beside(rows):
    """The older Tektronix layout: a preamble to the left of each channel's own times."""
    notes = ["Record Length,2500", "Sample Interval,1e-06", "Trigger Point,50", ",", "Source,{}"]
    lines = [
        ",".join(
            f"{(notes[n] if n < len(notes) else ',').format(name)},,{n * STEP:.9f},{volts:.5f},"
            for name, volts in zip(("CH1", "CH2"), row, strict=True)
        )
        for n, row in enumerate(rows)
    ]
    return "\n".join(lines)


TIMED = "{t:.6e},{a:.3f},{b:.3f}"
LAYOUTS = {
    "tektronix": (
        "Model,MSO4104\nFirmware Version,2.68\n\nSample Interval,1e-06,\nRecord Length,10000,\n"
        "Probe Attenuation,10,10\nVertical Units,V,V\n,,\nLabel,,\nTIME,CH1,CH2\n",
        TIMED,
    ),
    "keysight": ("x-axis,CH1,CH2\nsecond,Volt,Volt\n-5.1E-05,,\n", "{t:+.6E},{a:+.4E},{b:+.4E}"),
    "infiniium": ("Revision:,0,0\nPoints:,1000,1000\nYUnits:,Volt,Volt\nData:,\n", TIMED),
    "rigol": ("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-5e-05,1e-06\n", "{n},{a:e},{b:e},"),
    "rigol dho": ("CH1,CH2,t0 =-5e-05, tInc = 1e-06,\n", "{a:.4e},{b:.4e},,"),
    "siglent": (
        "Record Length,Analog:1400\nSample Interval,CH1:0.000001 CH2:0.000001\n"
        "Horizontal Scale,0.00001\nSource,CH1,CH2\nSecond,Volt,Volt\n",
        TIMED,
    ),
    "siglent, unnamed": ("Sample Rate,1e6\nVertical Scale,0.50,0.50\nSecond,Volt,Volt\n", TIMED),
    "saleae": ("Time [s],CH1,CH2\n", "{t:.9f},{a:.3f},{b:.3f}"),
    "rohde & schwarz": ("in s,CH1 in V,CH2 in V\n", TIMED),
    "rohde & schwarz, no heading": ("", TIMED),
    "rigol ds1000e": (
        '"Sampling Frequency (Hz)=",1000000,\n"Channel Data","CH1","CH2"\n"Inverted = ","NO","NO"\n'
        '"Time (s)","Voltage (V)","Voltage (V)"\n',
        TIMED,
    ),
    "gw instek": (
        "Source,CH1,Source,CH2,\nVertical Units,V,Vertical Units,V,\n"
        "Horizontal Units,S,Horizontal Units,S,\nMode,Detail,Mode,Detail,\n"
        "Waveform Data,,Waveform Data,,\n",
        "{t:.6e},{a:.2e},{t:.6e},{b:.2e},",
    ),
    "yokogawa": (
        '"Header Size",9\n"Model Name","DLM3000"\n"BlockNumber",1,1\n"TraceName","CH1 ","CH2 "\n'
        '"BlockSize",1250,1250\n"VUnit","V ","V "\n"SampleRate",1000000.0,1000000.0\n'
        '"HResolution",1.0E-06,1.0E-06\n"HUnit","s ","s "\n"Time",12:00:01.5,12:00:01.5\n\n',
        ",{a:.4E},{b:.4E}",
    ),
    "owon": (
        "Channel\t:,CH1,CH2\nPK-PK\t:,Vpp=3.4V,Vpp=3.4V\nProbe attenuation\t:,10X,10X\n"
        "Time interval\t:,1.00uS,1.00uS\n\nindex,CH1_Voltage(mV),CH2_Voltage(mV)\n",
        "{n},{a:.3f}e3,{b:.3f}e3",
    ),
    "digilent": (
        "#Digilent WaveForms Oscilloscope Acquisition\n#Sample rate: 1e+06Hz\n"
        "#Channel 1: Range: 1 V/div Offset: 0 V\n\nTime (s),CH1 (V),CH2 (V)\n",
        TIMED,
    ),
    "scopy": (
        ";Scopy version,1.4\n;Sample rate,1e+06\n;Additional Information,\n"
        "Sample,Time(S),CH1(V),CH2(V)\n",
        "{n}," + TIMED,
    ),
    "units in the preamble": (
        "Horizontal Units,ms\nVertical Units,mV,V\nTIME,CH1,CH2\n",
        "{ms:.4f},{a:.3f}e3,{b:.3f}",
    ),
    "unit by the interval": ("Sample Interval,1e-6\nTIME,CH1,CH2\n", "{n},{a:.3f},{b:.3f}"),
    "thinned": ("Sample Rate,1e9\nTime (s),CH1,CH2\n", TIMED),
    "units twice": ("Time (ms),CH1 (mV),CH2 (mV)\n", "{ms:.4f} ms,{a:.3f}e3 mV,{b:.3f} V"),
    "units below": ("Zeit;CH1;CH2\n(ms);(mV);(V)\n\n", "{ms:.4f};{a:.3f}e3;{b:.3f}"),
    "any heading": ("Tiempo\tCH1\tCH2\n", TIMED.replace(",", "\t")),
    "numbered too": ("sample,time,CH1,CH2\n", "{n}," + TIMED),
}  # fmt: skip
MAPS = ("--part", "NCP5608", "--map", "sda=CH1", "--map", "scl=CH2")


@pytest.fixture
def replay(ledboost, tmp_path):
    def run(text, *options):
        (tmp_path / "scope.csv").write_text(text)
        return ledboost("replay", tmp_path / "scope.csv", *options)

    return run


@pytest.mark.parametrize("name", [*LAYOUTS, "tektronix, side by side"])
def test_every_layout_gives_the_same_transfer(replay, name):
    rows = scope(i2c(WRITE))
    run = replay(table(*LAYOUTS[name], rows) if name in LAYOUTS else beside(rows), *MAPS, "--json")
    assert run.status == 0, run.err
    (transfer,) = run.json["i2c"]
    assert (transfer["address"], transfer["data"]) == (0x39, WRITE[1:])
    assert transfer["time"] == pytest.approx(17 * STEP, abs=1.01 * STEP)
    assert (run.json["resolution"], run.json["warnings"]) == (pytest.approx(STEP), [])
    volts = [found["volts"] for found in run.json["thresholds"].values()]
    assert volts == pytest.approx([1.65, 1.65], abs=0.15)


def test_the_threshold_is_told_and_can_be_given(replay):
    text = table(*LAYOUTS["saleae"], scope(i2c(WRITE), high=0.33))  # a 10x probe set to 1x
    unseen = replay(text, *MAPS)
    assert "'CH1' stays near" in unseen.out and "--threshold" in unseen.out
    seen = replay(text, *MAPS, "--threshold", "160 mV")
    assert "Its threshold is 0.16 V" in seen.out and "0x39  1 transfer" in seen.out


@pytest.mark.parametrize(
    ("volts", "levels"),
    [
        ([3.3] * 99_999 + [0.0], (0, 3.3)),
        ([0.0, 5.0] * 500 + [40.0], (0, 5)),
        ([3.3] * 999 + [5.2], (3.3, 3.3)),
        ([0.0] * 999 + [-1.2, 0.4], (0, 0)),
    ],
    ids=["one short pulse", "a spike", "steady high", "steady low"],
)
def test_levels_are_found_through_noise(volts, levels):
    noisy = np.array(volts) + np.random.default_rng(0).normal(0, 0.04, len(volts))
    found = find_threshold([noisy], None)
    assert (found.low, found.high) == pytest.approx(levels, abs=0.12)


def test_a_high_that_the_chip_would_not_see_is_a_warning(replay):
    text = table("Time [s],CS,CLK\n", TIMED, scope(frames(3), high=1.8))
    run = replay(text, "--board", "pico-ncp5008", "--json")
    assert {warning["rule"] for warning in run.json["warnings"]} == {"weak-high"}


def test_a_real_agilent_file(ledboost):
    maps = ("--map", "stby=low", "--map", "pwm=1")
    run = ledboost("replay", real_capture("scope_3.csv"), "--part", "NCS29001", *maps, "--json")
    assert run.json["thresholds"]["1"]["high"] == pytest.approx(2.5, abs=0.05)
    rises = [entry["time"] for entry in run.json["timeline"] if entry["text"] == "PWMin high"]
    assert 1 / (rises[1] - rises[0]) == pytest.approx(1200, rel=0.01)  # the scope's own test signal


def test_analogue_channels_in_a_session_that_sigrok_wrote(ledboost, tmp_path, monkeypatch):
    monkeypatch.setattr(sigrok_reader, "_BLOCK", 37)
    (tmp_path / "volts.csv").write_text(table("CH1,CH2\n", "{a:.3f},{b:.3f}", scope(i2c(WRITE))))
    form = "csv:column_formats=2a:samplerate=1000000"
    sigrok("-i", tmp_path / "volts.csv", "-I", form, "-o", tmp_path / "scope.sr")
    run = ledboost("replay", tmp_path / "scope.sr", *MAPS, "--json")
    assert [transfer["data"] for transfer in run.json["i2c"]] == [WRITE[1:]]


def test_unnamed_channels_come_with_the_mapping_that_decodes(replay):
    run = replay(table(*LAYOUTS["rigol"], scope(i2c(WRITE))), "--part", "NCP5608")
    assert run.status == 2 and "It decodes with --map sda=CH1 --map scl=CH2" in run.err


@pytest.mark.parametrize(
    ("part", "names", "samples", "advice"),
    [
        ("NCP5608", ["SCL", "SDA"], i2c(WRITE), "--map sda=SCL --map scl=SDA"),
        ("NCP5008", ["CLK", "CS"], frames(3), "--map cs=CLK --map clock=CS"),
        ("NCP5608", ["D 0", "SCL", "SDA"], [(*s, 1) for s in i2c(WRITE)], "--map 'sda=D 0'"),
        ("NCP5608", ["SDA", "SCL"], i2c([0x78, 0]), "nothing that is meant for it"),
        ("NCS29001", ["STBY", "PWM"], [(1, 0)] * 3, "never move"),
    ],
)
def test_nothing_decoded_is_a_warning(replay, part, names, samples, advice):
    run = replay(saleae_text(names, samples), "--part", part, "--strict", "--json")
    (warning,) = run.json["warnings"]
    assert (run.status, warning["rule"]) == (1, "nothing-decoded")
    assert advice in warning["message"]


@pytest.mark.parametrize(
    ("part", "names", "samples"),
    [("NCP5608", ["SDA", "SCL"], i2c([0x72, 1, 0])), ("NCP5008", ["CS", "CLK"], frames(0, 0))],
)
def test_a_capture_of_switching_off_is_none(replay, part, names, samples):
    assert replay(saleae_text(names, samples), "--part", part, "--strict").status == 0


@pytest.mark.parametrize("heading", ["Zeit [s]", "Time", "t", "Temps"])
def test_a_time_column_is_never_passed_over(replay, heading):
    text = saleae_text(["SDA", "SCL"], i2c(WRITE)).replace("Time [s]", heading)
    run = replay(
        text.replace(",", ";").replace(".", ","),
        "--part",
        "NCP5608",
        "--samplerate",
        "24mhz",
        "--json",
    )
    assert (run.json["violations"], run.json["i2c"][0]["time"]) == ([], pytest.approx(1e-5))


def test_too_many_edges_are_counted_before_they_are_stored(ledboost, tmp_path, monkeypatch, mocker):
    monkeypatch.setattr(recording, "MOST_CHANGES", 20 * recording.BATCH)
    monkeypatch.setattr(recording, "_COUNT_AHEAD_AT", recording.BATCH)
    stored = mocker.spy(recording.DiskList, "extend")
    path = write_sr(tmp_path / "busy.sr", ["SDA", "SCL"], [(0, 0), (1, 1)] * 6 * recording.BATCH)
    run = ledboost("replay", path, "--part", "NCP5608")
    assert (run.status, stored.call_count) == (2, 0) and "edges" in run.err


def test_a_damaged_first_row_is_not_taken_for_the_headings(replay):
    text = saleae_text(["CH1", "CH2"], i2c(WRITE)).replace("0.000000000", "n/a")
    assert "line 2: 'n/a' is not a time" in replay(text, *MAPS).err
