"""The steps and the verdict, for the terminal and as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from host_sim.board import Target
from host_sim.wires import Violation

from ..part_kit.bringup.trial import Condition
from ..terminal.layout import paragraph, printable, sections
from ..terminal.verdict import findings
from . import firmware
from .procedure import Procedure, Stage
from .verdict import Verdict

STOP = (
    "If a reading is outside its window, switch off and stop. Put what you have read in a file, "
    "and `ledboost bringup BOARD --readings FILE.toml` names the likely cause."
)
OWN_PROGRAM = "Stop the MCU's own program first, so that only these steps light the LEDs."


def preface(procedure: Procedure) -> list[list[str]]:
    light, plan = procedure.light, procedure.plan
    return [
        [f"First power-up of {printable(light.name)} ({light.spec.part})"],
        [paragraph(f"DANGER. {plan.lethal}", "", "  ")] * bool(plan.lethal),
        [paragraph(each, "- ", "  ") for each in plan.never],
        ["Before you start", *map(paragraph, [*plan.prepare, *light.spec.caveats()])],
    ]


def steps_text(procedure: Procedure, target: Target) -> str:
    light = procedure.light
    call = light.family.driver(light.spec)
    parts = preface(procedure)
    if call:
        lines = firmware.making(light, call, target).splitlines()
        parts.append([OWN_PROGRAM, "In standby, type these lines at its prompt:"])
        parts[-1] += [f"    {line}" for line in lines]
    for number, stage in enumerate(procedure.stages, 1):
        parts.append([f"{number}. {stage.step.title}", *_stage(procedure, stage)])
    return sections([*parts, [paragraph(f"{procedure.plan.afterwards} {STOP}", "", "")]])


def instructions(procedure: Procedure, stage: Stage) -> str:
    """For someone who sets the levels by hand."""
    step, call = stage.step, procedure.light.family.driver(procedure.light.spec)
    setting = ""
    if call and step.condition.lit:
        on, off = (firmware.setting(call, each) for each in (step.condition, Condition()))
        setting = f"Type `{on}`, and after the readings `{off}`."
    return " ".join(filter(None, [step.setup, setting, step.look]))


def _stage(procedure: Procedure, stage: Stage) -> Iterator[str]:
    yield paragraph(instructions(procedure, stage), "   ", "   ")
    for each in stage.measurements:
        yield paragraph(f"{each.probe.key}: {each.expected}. {each.where}", "   - ", "     ")


def steps_json(procedure: Procedure) -> dict[str, Any]:
    plan = procedure.plan
    steps = [
        {
            "title": stage.step.title,
            "instructions": instructions(procedure, stage),
            "level": stage.step.condition.level,
            "flash_level": stage.step.condition.flash_level,
            "supply": stage.step.condition.supply,
            "current_limit": stage.limit,
            "readings": {
                each.probe.key: {"low": each.window[0], "high": each.window[1], "where": each.where}
                for each in stage.measurements
            },
        }
        for stage in procedure.stages
    ]
    return {"danger": plan.lethal, "never": plan.never, "prepare": plan.prepare, "steps": steps}


def verdict_text(verdicts: Mapping[str, Verdict], warnings: Sequence[Violation]) -> str:
    parts = [lines for name, each in verdicts.items() for lines in _verdict(name, each)]
    return sections([*parts, findings("warning", warnings)])


def _verdict(name: str, verdict: Verdict) -> Iterator[list[str]]:
    name = printable(name)
    if verdict.diagnoses:
        lines = [f"{name} is not as the board file says. The likely causes, the likeliest first:"]
        for number, each in enumerate(verdict.diagnoses, 1):
            lines += [f"{number}. {each.rule}", paragraph(each.message, "   ", "   ")]
        yield lines
    else:
        yield [f"{name} is as the board file says, within its tolerances."]
    yield list(findings("warning", verdict.warnings))
    if verdict.fitted:
        lines = ["The readings determine these values:"]
        for setting in verdict.fitted:
            alike = verdict.alike.get(setting.name)
            doubt = f" (it may stand for {' or '.join(alike)})" if alike else ""
            lines.append(f"  {setting.name} = {setting.text}{doubt}")
        yield lines
    if verdict.driver:
        arguments = ", ".join(f"{key}={value:g}" for key, value in verdict.driver.items())
        yield [f"Give the driver {arguments}."]
