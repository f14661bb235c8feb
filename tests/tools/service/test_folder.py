"""A light's folder, in virtual time."""

import math
import shutil

import pytest
from pytest import approx
from rpi_backlight import Backlight

from host_sim.values import InputError

from .conftest import CHIPS

FULL = 0.12  # A: four LEDs at 30 mA, by the NCP5608's datasheet
HALF_LIGHTNESS = ((100 * 128 / 255 + 16) / 116) ** 3  # CIE 1931


def test_the_folder_has_linuxs_files_and_no_flash(served):
    service = served()
    names = {path.name for path in service.lamp.iterdir()}
    assert names == {"brightness", "actual_brightness", "max_brightness", "bl_power", "led_current"}
    assert [path.name for path in service.lamp.parent.iterdir() if path.is_dir()] == ["lamp"]
    assert (service["max_brightness"], service["brightness"], service["bl_power"]) == (255, 255, 0)
    assert service["led_current"] == approx(FULL, rel=0.03)


def test_a_write_shows_within_50_ms(served):
    service = served()
    service.write("brightness", 128, seconds=0.05)
    assert service["actual_brightness"] == 128
    assert service["led_current"] == approx(FULL * HALF_LIGHTNESS, abs=FULL / 31)


@pytest.mark.parametrize("chip", CHIPS)
def test_every_chip_dims_switches_off_and_comes_back(served, chip, capsys):
    service = served(chip)
    full = service["led_current"]
    service.write("brightness", 160, 1)
    dimmed = service["led_current"]
    assert 0.15 * full < dimmed < 0.5 * full
    service.write("bl_power", 1, 1)
    assert (service["brightness"], service["actual_brightness"]) == (160, 0)
    assert service["led_current"] < 1e-5
    service.write("bl_power", 0, 1)
    assert service["led_current"] == approx(dimmed, rel=0.1)
    service.stop()
    assert service["led_current"] < 1e-5 and service["actual_brightness"] == 0
    assert "violation" not in capsys.readouterr().err


def test_the_real_rpi_backlight_package_works(served):
    service = served()
    client = Backlight(service.lamp)
    assert client.brightness == 100 and client.power
    client.brightness = 40
    service.run(0.05)
    assert (client.brightness, service["actual_brightness"]) == (40, 102)
    client.power = False
    service.run(0.05)
    assert service["led_current"] < 1e-5 and not client.power


@pytest.mark.parametrize("text", [b"128", b" 128\r\n", b"\xef\xbb\xbf128\n", b"0x80\n"])
def test_a_number_is_read_as_people_write_it(served, text):
    service = served()
    service.write("brightness", text)
    assert service["actual_brightness"] == 128


def test_rubbish_is_logged_and_leaves_the_light_as_it_was(served, capsys):
    service = served()
    service.write("brightness", 100)
    for text in (b"abc\n", b"256\n", b"-1\n", b"1.5\n", b"\xff\x00\x1b", b"9" * 10**6, b""):
        capsys.readouterr()
        service.write("brightness", text, 0.3)
        assert (service["brightness"], service["actual_brightness"]) == (100, 100)
        assert "lamp/brightness: ignored" in capsys.readouterr().err


def test_a_half_written_file_is_not_taken(served):
    service = served()
    with open(service.lamp / "brightness", "wb", buffering=0) as stream:
        stream.write(b"1")
        service.run(0.5)
        assert service["actual_brightness"] == 255
        stream.write(b"28")
    service.run(0.05)
    assert service["actual_brightness"] == 128


def test_a_flood_is_logged_once_and_ends_at_its_last_value(served, capsys):
    service = served()
    for n in range(1500):
        service.write("brightness", 1 + n % 200, 0.001)
    service.run(0.05)
    assert service["actual_brightness"] == 100
    assert capsys.readouterr().err.count("changes a second") == 1


def test_a_removed_folder_is_made_again(served):
    service = served()
    service.write("brightness", 90)
    shutil.rmtree(service.lamp.parent)
    service.run(0.5)
    assert service["brightness"] == 90
    service.write("brightness", 30)
    assert service["actual_brightness"] == 30


def test_a_link_in_place_of_a_file_is_not_written_through(served, tmp_path):
    service = served()
    (notes := tmp_path / "notes").write_text("7\n")
    (service.lamp / "brightness").unlink()
    (service.lamp / "brightness").symlink_to(notes)
    service.run(0.5)
    assert (notes.read_text(), service["brightness"]) == ("7\n", 255)


def test_a_users_own_file_in_the_way_is_refused_and_kept(served, tmp_path):
    (tmp_path / "run/lamp").mkdir(parents=True)
    (mine := tmp_path / "run/lamp/brightness").write_text("my notes")
    with pytest.raises(InputError, match="not the service's own"):
        served()
    assert mine.read_text() == "my notes"


@pytest.mark.parametrize(("last", "start"), [(90, 90), (0, 200), (1, 13)])
def test_the_last_brightness_comes_back_and_is_never_black(served, last, start):
    service = served()
    service.write("brightness", 200)
    service.write("brightness", last)
    service.stop()
    service = served()
    assert service["brightness"] == start and service["led_current"] > 1e-3


def test_a_spoiled_saved_brightness_starts_at_full(served, tmp_path, capsys):
    (tmp_path / "state").mkdir()
    (tmp_path / "state/lamp.saved").write_text("nan")
    assert served()["brightness"] == 255
    assert "holds no brightness" in capsys.readouterr().err


SAG = "[[events]]\nat = 2\nset = { vbat = 0 }\n[[events]]\nat = %s\nset = { vbat = 3.6 }\n"


@pytest.mark.parametrize("chip", ["remote", "i2c"])
def test_a_brown_out_heals(served, chip):
    service = served(chip, SAG % 2.1)
    full = service["led_current"]
    service.run(2)
    assert service["led_current"] < 1e-4
    service.run(4)
    assert service["led_current"] == approx(full, rel=0.02)


def test_a_bus_error_is_logged_and_the_setting_stays(served, capsys):
    service = served("i2c", SAG % 3)
    service.run(1.5)
    service.write("brightness", 50)
    assert "bus error" in capsys.readouterr().err
    assert service["brightness"] == 255
    service.run(4)
    assert service["led_current"] == approx(FULL, rel=0.03)


def test_an_idle_service_wakes_only_to_send_the_level_again(served):
    service = served()
    service.run(10)
    wakes = 0
    while service.time < 71 and service.loop.due < math.inf:
        service.run(service.loop.due - service.time)
        wakes += 1
    assert wakes <= 3 * 60 / 5  # and, when simulating, to read the current
