"""A unit is read wherever a file states it, and is otherwise noted or asked for."""

import pytest

from host_sim import InputError
from ledboost_tools.captures import open_capture
from ledboost_tools.captures.recording import Recording


@pytest.fixture
def opened(tmp_path):
    def read(text, **options):
        (tmp_path / "capture.csv").write_text(text, encoding="utf-8")
        reader = open_capture(tmp_path / "capture.csv", **options)
        return reader, Recording(reader, [0])

    return read


def square(row, high, count=40):
    return "".join(row.format(t=n * 1e-3, v=high * (n // 5 % 2)) + "\n" for n in range(count))


@pytest.mark.parametrize(
    ("heading", "ns"),
    [
        ("Time (msec)", 1e6),
        ("Time [mS]", 1e6),
        ("Time (milli-seconds)", 1e6),
        ("timeMs", 1e6),
        ("time_usec", 1e3),
        ("t/µs", 1e3),
        ("Zeit in Mikrosekunden", 1e3),
        ("Time (nSecs)", 1),
        ("Time (min)", 60e9),
        ("Time (10 us)", 1e4),
        ("Time [1e-3 s]", 1e6),
        ("Time (x10^-6 s)", 1e3),
        ("XUnits:,ms\nTime", 1e6),
    ],
)
def test_the_unit_of_time_however_it_is_stated(opened, heading, ns):
    reader, recording = opened(f"{heading},A\n0.0,0\n2.0,1\n5.0,0\n")
    assert (recording.end, reader.notes) == (5 * ns, [])


def test_a_guessed_unit_is_noted(opened):
    reader, _ = opened("Time,A\n" + square("{t:.3f},{v}", 3.3))
    assert "read as seconds" in reader.notes[0] and "read as volts" in reader.notes_on(0)[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Time (ticks),A\n0.0,0\n1.5,1\n", "unit, 'ticks', is not known"),
        ("Time (s),A (mA)\n" + square("{t},{v}", 20), "in mA, not in volts.*--threshold"),
        ("Vertical Units,A\nTime (s),A\n" + square("{t},{v}", 0.02), "in A, not in volts"),
        (
            "Source,CH1,\nSampling Period,1e-3,\nMode,Fast,\nWaveform Data,\n" + square("{v},", 82),
            "in ADC counts",
        ),
        ("".join(f"{n**0.5:.3f},0.1\n" for n in range(300)), "no column of times.*--samplerate"),
        ("".join(f"{n / 100}\n" for n in range(300)), "no column of times.*--samplerate"),
    ],
    ids=["ticks", "milliamperes", "amperes", "counts", "a rising channel", "a lone ramp"],
)
def test_what_cannot_be_read_is_asked_for(opened, text, message):
    with pytest.raises(InputError, match=message):
        opened(text)


def test_a_file_of_bare_samples_takes_the_rate(opened):
    reader, recording = opened(square("{v},0.02", 3.3), rate=1e3)
    assert (reader.names, recording.end) == (["CH1", "CH2"], 40e6)


@pytest.mark.parametrize(
    ("head", "high", "name"),
    [
        ("LECROY,1\nSegment,TrigTime,Since\n#1,1-May-2024 10:00:00,0\nTime,Ampl", 3.3, "Ampl"),
        ("#timebase=4000000000(ps)\n,#voltbase=1000000(uV)\n#size=40", 3300, "CH1"),
        ("#timebase=4000000(ns)\n,#voltbase=1000000(mv/100)\n#size=40", 3.3, "CH1"),
        ("Source,CH2,\nFirmware,V1.0,\nMode,Detail,\nWaveform Data,", 3.3, "CH2"),
        ("Model,X100\nTime,Voltage", 3.3, "CH1"),
        ("Time,Channel A\n(s),(µV)\n", 3.3e6, "Channel A"),
        ("Time(s),CH1mV", 3300, "CH1mV"),
    ],
    ids=["lecroy", "hantek", "hantek, in volts", "gw instek", "model", "picoscope", "rigol"],
)  # fmt: skip
def test_a_lone_channel_has_its_name_and_its_volts(opened, head, high, name):
    reader, _ = opened(f"{head}\n" + square("{t:.3f},{v:.2f}", high))
    assert (reader.names, reader.thresholds[0].high) == ([name], 3.3)


def test_a_voltage_in_a_logic_channels_name_is_no_unit(opened):
    reader, _ = opened("Time [s],PWM_5V\n" + square("{t},{v}", 1))
    assert not reader.thresholds


@pytest.mark.parametrize(
    ("rows", "ns"),
    [
        ([(n * 12.4e-6, n // 7 % 2) for n in range(99)], 12_400),
        ([(n * 12.4e-6 + n % 2 * 6e-6, n // 21 % 2) for n in range(99)], 18_400),
        ([(n * 2.501e-3, n % 2) for n in range(99)], 1_000),
        ([(round(n * 25e-6, 4), 3.3 * (n // 10 % 2)) for n in range(99)], 100_000),
    ],
    ids=["a row a sample", "with jitter", "a row an edge", "rounded times"],
)
def test_edges_are_trusted_no_more_finely_than_the_rows_show(opened, rows, ns):
    _, recording = opened("Time [s],A\n" + "".join(f"{t:.9f},{v}\n" for t, v in rows))
    assert recording.resolution == pytest.approx(ns)
