"""A board's module, imported by a test, takes the test's temporary files and its mocks."""

import json
from unittest import mock

import pytest

from host_sim import Bench

CONFIG = """
import json, os
def load(path):
    with open(path) as file:
        return json.load(file)
def save(path, value):
    with open(path + ".new", "w") as file:
        json.dump(value, file)
    os.rename(path + ".new", path)
def forget(path):
    os.remove(path)
"""


@pytest.fixture(params=["pico", "pico-circuitpython", "raspberry-pi"])
def config(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "config.py").write_text(CONFIG)
    (folder / "own.json").write_text("1")
    chips = '[chips.panel]\npart = "NCP5008"\npins = { cs = 17, clock = 27 }'
    (folder / "board.toml").write_text(f'platform = "{request.param}"\n{chips}')
    with Bench.load(folder):
        import config

        yield config
    assert sorted(path.name for path in folder.iterdir()) == ["board.toml", "config.py", "own.json"]
    assert (folder / "own.json").read_text() == "1"


def test_tmp_path(tmp_path, config):
    path = tmp_path / "s.json"
    config.save(str(path), {"b": 1})
    assert json.loads(path.read_text()) == config.load(path) == {"b": 1}
    config.forget(str(path))
    assert not path.exists()


def test_a_test_that_has_moved_into_tmp_path(tmp_path, config, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config.save("s.json", 5)
    assert (tmp_path / "s.json").read_text() == "5"


def test_mocks(config):
    with mock.patch("builtins.open", mock.mock_open(read_data="2")):
        assert config.load("own.json") == 2
    with mock.patch("os.remove") as remove:
        config.forget("own.json")
    remove.assert_called_once_with("own.json")
    assert config.load("own.json") == 1
