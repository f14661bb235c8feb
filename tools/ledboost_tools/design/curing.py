"""Applies to a design the remedies that keep what was asked for."""

from collections.abc import Callable
from typing import Any

from host_sim.board import Board

from ..check.remedies import Adviser
from ..check.reset import reset_findings
from ..check.trial import chip_findings
from ..part_kit.limits.finding import Finding
from ..part_kit.sizing.choices import Draft
from .board_file import CHIP

_ROUNDS = 8
# What the user has asked for, or has and cannot change.
_FIXED = frozenset(
    """
    ambient ambient_min ambient_max supply_min supply_max vbat v_inductor vin v_fbp r_t semi_pulsed
    tolerance.led_vf flash_leds.i_max backlight_leds.i_max
    """.split()
)


def cure(draft: Draft[Any], board_of: Callable[[], Board], asked: set[str]) -> list[Finding]:
    """Returns the findings that the design then has. `asked` are further keys to leave alone."""
    fixed = _FIXED | asked
    for left in reversed(range(_ROUNDS)):
        board = board_of()
        findings = [*chip_findings(board, CHIP, tolerances=True)[0], *reset_findings(board, CHIP)]
        adviser = Adviser(board, CHIP, findings, fixed)
        changes = {k: v for k, v in adviser.first_cure().items() if not k.startswith("pull_")}
        if not (changes and left):
            break
        draft.set(changes)
        for key in changes.keys() & draft.choices.keys():
            draft.choose(key, draft.choices[key].ideal, changes[key])
    return adviser.advised()
