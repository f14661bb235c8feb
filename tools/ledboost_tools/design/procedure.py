"""From a request to a design that has passed `check`."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from host_sim import rules
from host_sim.board import PLATFORMS, Board, board_from_dict
from host_sim.chips import find_part, parts
from host_sim.values import InputError

from ..check.board import chip_findings
from ..check.text import note_of
from ..part_kit.family import Procedure
from ..part_kit.limits.finding import Measure
from ..part_kit.sizing.choices import Blocked, Draft, obstacles, require
from ..part_kit.sizing.firmware import Program, assign_pins, source
from ..part_kit.sizing.request import Request
from ..parts import family_of
from ..schematic import board_circuit
from ..terminal.layout import show
from .alternatives import alternatives
from .board_file import CHIP, board_file
from .curing import cure
from .logic_parts import fit_resistors
from .result import Design

_ACCURACY = 0.03
_Procedure = Procedure[Any, Any]


class DesignError(InputError):
    """No circuit meets the request.

    `reasons` are the limits that stop it. Each of `alternatives` holds arguments that, in place of
    those given, make a design that works.
    """

    def __init__(
        self, message: str, reasons: Sequence[str], alternatives: Sequence[dict[str, Any]]
    ) -> None:
        super().__init__(message)
        self.reasons = list(reasons)
        self.alternatives = list(alternatives)


@dataclass(frozen=True)
class _Attempt:
    draft: Draft[Any]
    program: Program
    command: str
    text: str  # of the board file
    board: Board

    @classmethod
    def of(cls, family: _Procedure, draft: Draft[Any], request: Request) -> Self:
        program = family.program(draft.spec, request)
        command = f"ledboost design {draft.spec.part} {request.flags(request.given())}"
        text = board_file(draft, request.platform, program.seconds, command)
        return cls(draft, program, command, text, board_from_dict(tomllib.loads(text)))


def design(
    part: str,
    *,
    supply: float | str | tuple[float | str, float | str],
    leds: int | str | None = None,
    vf: float | str | None = None,
    current: float | str | None = None,
    platform: str = "pico",
    series: str = "E96",
    **options: float | str | tuple[float | str, float | str] | None,
) -> Design:
    """Work out a circuit. The arguments are the command's; nothing is written."""
    part = find_part(part)
    family = family_of(parts()[part]).design
    options = {"leds": leds, "vf": vf, "current": current, **options}
    values = {name: value for name, value in options.items() if value is not None}
    request = family.Request.read(part, family.SUPPLY, supply, series, platform, **values)
    try:
        attempt = _attempt(family, part, request)
    except Blocked as blocked:
        raise _refusal(family, part, request, blocked.args) from None
    return _finish(family, request, attempt)


def _attempt(family: _Procedure, part: str, request: Request) -> _Attempt:
    low, high = family.SUPPLY
    for volts in request.supply:
        require(Measure(rules.SUPPLY, "the supply", volts, "V").within(low, high, ""))
    spec, target = parts()[part], PLATFORMS[request.platform]
    draft = Draft(spec(part=part, pins=assign_pins(spec, family.PINS, target)), request)
    reasons = list(family.choose_values(draft, request))
    fit_resistors(draft, target)
    attempt = _Attempt.of(family, draft, request)
    board = attempt.board

    findings, _ = chip_findings(board, CHIP, tolerances=False)
    reasons = obstacles(finding for finding in findings if not family.tolerable(finding)) + reasons
    delivered = family.led_current(board.chips[CHIP], request)
    if not reasons and abs(delivered / request.wanted_current - 1) > _ACCURACY:
        reasons = [f"each LED gets {show(delivered, 'A')}, more than 3 % from what was asked."]
    if reasons:
        raise Blocked(*reasons)
    return attempt


def _refusal(
    family: _Procedure, part: str, request: Request, reasons: Sequence[str]
) -> DesignError:
    def works(other: Request) -> bool:
        try:
            _attempt(family, part, other)
        except Blocked:
            return False
        return True

    changes = alternatives(request, family.EXAMPLE, works, family.supply_window)
    lines = [
        f"the {part} cannot do this:",
        *(f"  {reason}" for reason in reasons),
        "What would work, with the rest unchanged:",
        *(f"  {'or ' * bool(n)}{request.flags(change)}" for n, change in enumerate(changes)),
    ]
    return DesignError("\n".join(lines), reasons, changes)


def _finish(family: _Procedure, request: Request, attempt: _Attempt) -> Design:
    family.protect(attempt.draft, request)
    draft = attempt.draft
    findings = cure(draft, lambda: _Attempt.of(family, draft, request).board, family.asked(request))
    attempt = _Attempt.of(family, draft, request)
    board = attempt.board
    spec = draft.spec = board.chips[CHIP]
    sheet = family_of(spec).explanation.sheet(draft, request)
    assumed = {setting.name for setting in board.assumed(CHIP)} | set(draft.assumed)
    figures = [
        replace(
            figure,
            assumed=tuple(key for key in figure.assumed if key in assumed),
            ideal=draft.choices[figure.name].ideal if figure.name in draft.choices else None,
        )
        for figure in sheet.figures
    ]
    used = {key for figure in figures for key in figure.assumed}
    unavoidable = tuple(finding for finding in findings if finding.status == "note")
    said = {finding.about: note_of(finding) for finding in unavoidable}
    circuit = board_circuit(board)
    return Design(
        part=spec.part,
        platform=board.platform,
        command=attempt.command,
        wanted_current=request.wanted_current,
        led_current=family.led_current(spec, request),
        figures={figure.name: figure for figure in figures},
        table=sheet.table,
        parts=tuple(circuit.parts),
        notes=(*family_of(spec).limits.cautions(spec), *said.values(), *sheet.notes),
        warnings=tuple(finding for finding in findings if finding.needs_attention),
        unavoidable=unavoidable,
        board_file=attempt.text,
        firmware=source(spec, board.target, attempt.program, show(request.wanted_current, "A")),
        _assumed=tuple(setting for setting in spec.settings() if setting.name in used),
        layout_rules=circuit.lights[CHIP].layout_rules,
        _circuit=circuit,
    )
