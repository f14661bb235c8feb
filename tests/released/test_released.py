"""A program that was written against a released main keeps working."""

import json
from pathlib import Path

import pytest

from host_sim import rules

from . import surface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


@pytest.fixture(scope="module")
def json_keys():
    return surface.json_keys()


def still_takes(old, new):
    """Whether every call that fitted the old arguments fits the new ones."""
    by_position = [name for name, positional, _ in old if positional]
    return (
        [name for name, positional, _ in new if positional][: len(by_position)] == by_position
        and {name for name, _, _ in old} <= {name for name, _, _ in new}
        and {n for n, _, required in new if required} <= {n for n, _, required in old if required}
    )


def test_names_and_their_arguments(released):
    now = surface.names()
    assert released["names"].keys() - now.keys() == set()
    signed = {name: old for name, old in released["names"].items() if old is not None}
    assert [name for name, old in signed.items() if not still_takes(old, now[name])] == []


def lost(old, now):
    missing = {name: set(entries) - set(now[name]) for name, entries in old.items()}
    return {name: entries for name, entries in missing.items() if entries}


def test_flags(released):
    assert lost(released["flags"], surface.flags(released["flags"])) == {}


def test_json_keys(json_keys, released):
    assert lost(released["json"], json_keys) == {}


def test_rule_names():
    released = {name for path in RELEASES for name in json.loads(path.read_text()).get("rules", ())}
    assert len(released) > 100
    assert released - rules.DECLARED.keys() == set()
