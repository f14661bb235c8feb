"""Runs one program on the real MicroPython and in a bench, for comparing what the two print."""

import subprocess
import textwrap

from tests.support.programs import need


def both(bench, tmp_path, capsys, source):
    path = tmp_path / "main.py"
    path.write_text(textwrap.dedent(source), encoding="utf-8")
    real = subprocess.run([need("micropython"), path], capture_output=True, text=True, check=False)
    assert real.returncode == 0, real.stdout + real.stderr
    capsys.readouterr()
    assert bench.run_firmware(path, seconds=1000) is None
    return capsys.readouterr().out.splitlines(), real.stdout.splitlines()
