"""A program sees its board's error numbers, whatever the host's are."""

import errno

import pytest

from tests.host_sim.runtimes.rig import on, run


# CircuitPython's are those that its image for the Pico prints, and the ESP32's are newlib's too.
@on("pico", "esp32", "pico-circuitpython")
def test_the_errno_module_agrees_with_the_errors_raised(bench, tmp_path, capsys):
    source = "import errno\nprint(errno.ETIMEDOUT, errno.ENOTCONN, errno.EHOSTUNREACH, errno.EIO)"
    assert run(bench, tmp_path, source) is None
    expected = "110 107 113 5" if bench.board.platform == "pico" else "116 128 118 5"
    assert capsys.readouterr().out.strip() == expected


@on("pico")
def test_a_hosts_own_number_does_not_reach_the_board(bench, tmp_path, monkeypatch):
    monkeypatch.setattr(errno, "ENOTEMPTY", 66)  # as on macOS
    monkeypatch.setitem(errno.errorcode, 66, "ENOTEMPTY")
    error = run(bench, tmp_path, "import os\nos.mkdir('a')\nos.mkdir('a/b')\nos.rmdir('a')")
    with pytest.raises(OSError) as caught:
        raise error.__cause__
    assert caught.value.errno == 39
