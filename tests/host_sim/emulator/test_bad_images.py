"""What is refused before anything boots."""

import struct

import pytest

from host_sim import Bench, InputError
from host_sim.emulator import emulator
from host_sim.emulator import image as images
from host_sim.emulator.drive import write_drive
from ledboost_tools.cli import main

from .thumb import FLASH, FOREVER, RP2350, uf2

GOOD = uf2(FOREVER * 200)


def interpreter(tag):
    """An image whose binary info names a drive of 64 KB, as a runtime's does."""
    header = struct.pack("<3I", 0x7188EBF2, FLASH + 16, FLASH + 20)
    entry = struct.pack("<IH2sIII", FLASH + 20, 7, tag, 0, FLASH + 0x10000, 0x10000)
    return uf2(FOREVER + header + entry)


@pytest.mark.parametrize(
    ("content", "board", "words"),
    [
        (b"", "pico-ncp5008", "is not a UF2 file"),
        (b"\x7fELF" + bytes(508), "pico-ncp5008", "is not a UF2 file"),
        (GOOD[:700], "pico-ncp5008", "damaged or cut short"),
        (GOOD[:512], "pico-ncp5008", "damaged or cut short"),
        (GOOD[:-1] + b"\0", "pico-ncp5008", "damaged or cut short"),
        (uf2(FOREVER, family=RP2350), "pico-ncp5008", "an image for an RP2350"),
        (uf2(FOREVER, family=1), "pico-ncp5008", "an image for another chip"),
        (uf2(FOREVER, start=0x2000_0000), "pico-ncp5008", "does not boot from flash"),
        (GOOD, "esp32-ncp5008", 'platform = "esp32" has no RP2040'),
        (interpreter(b"CP"), "pico-ncp5008", "is CircuitPython, and the board file says"),
        (interpreter(b"MP"), "circuitpython-ncp5008", "Use a CircuitPython image"),
        (None, "pico-ncp5008", "cannot read the image"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_command_says_what_is_wrong(tmp_path, capsys, content, board, words):
    path = tmp_path / "image.uf2"
    if content is not None:
        path.write_bytes(content)
    assert main(["sim", board, "--image", str(path)]) == 2
    assert words in capsys.readouterr().err


def test_an_image_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(images, "MAX_BYTES", 1024)
    (tmp_path / "big.uf2").write_bytes(GOOD)
    with pytest.raises(InputError, match="at most 1,024 bytes"):
        Bench.load("pico-ncp5008", image=tmp_path / "big.uf2")


def test_a_missing_extra(tmp_path, monkeypatch):
    monkeypatch.setattr(emulator, "find_spec", lambda name: None)
    (tmp_path / "good.uf2").write_bytes(GOOD)
    with pytest.raises(InputError, match=r"pip install 'ledboost\[emulator\]'"):
        Bench.load("pico-ncp5008", image=tmp_path / "good.uf2")


@pytest.mark.parametrize("tag", [b"MP", b"CP"])
def test_files_that_do_not_fit_change_nothing(tmp_path, tag):
    (tmp_path / "small.uf2").write_bytes(interpreter(tag))
    flash = bytearray(0x20000)
    with pytest.raises(InputError, match="70,000 bytes.* do not fit in the 65,536"):
        write_drive(flash, images.read_image(tmp_path / "small.uf2"), {"a.bin": bytes(70_000)})
    assert not any(flash)
