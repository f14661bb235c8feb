import pytest

from host_sim.board import board_from_dict
from ledboost_tools.check import check
from ledboost_tools.check.board import chip_findings

PINS = {
    "NCP5008": {"cs": 2, "clock": 3},
    "NCP5009": {"cs": 2, "clock": 3},
    "NCP5608": {"sda": 4, "scl": 5},
    "NCS29001": {"stby": 6, "pwm": 8},
}


@pytest.fixture(scope="session")
def board():
    """A Pico with one chip, `u`, in its default circuit but for the keys given."""

    def build(part, **keys):
        chip = {"part": part, "pins": PINS[part], **keys}
        return board_from_dict({"platform": "pico", "chips": {"u": chip}})

    return build


@pytest.fixture(scope="session")
def found(board):
    """The findings of one rule on such a board."""

    def run(part, rule, **keys):
        result = check(board(part, **keys), samples=10, remedies=False)
        return [f for f in result.findings if f.rule == rule]

    return run


@pytest.fixture(scope="session")
def found_nominal(board):
    """The same without the tolerances, which is much quicker."""

    def run(part, rule, **keys):
        findings, _ = chip_findings(board(part, **keys), "u", tolerances=False)
        return [f for f in findings if f.rule == rule]

    return run
