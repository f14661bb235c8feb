"""Going through the steps with the user, on the real board."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from host_sim.values import InputError

from ..terminal.layout import paragraph, sections, show
from .control import Control, NoAnswer
from .light import Reading
from .procedure import Measurement, Procedure, Stage
from .readings_file import read_value
from .text import preface

_BARE = re.compile(r"[+-]?[\d.,]+")


class Stopped(Exception):
    """It is not safe, or not possible, to go on. The argument says why."""


def go_through(procedure: Procedure, control: Control, keep: Callable[[Reading], object]) -> None:
    """`keep` gets each step's readings, also those of a step that is cut short.

    The light is dark between the steps, and however this ends.
    """
    _say(sections(preface(procedure)))
    _say("\nType each reading, or only Enter to skip it. Ctrl-C switches the light off and stops.")
    try:
        control.hold_dark()
        for number, stage in enumerate(procedure.stages, 1):
            _say(f"\n{number}. {stage.step.title}")
            _go(stage, control, keep)
    except (Stopped, NoAnswer, KeyboardInterrupt):
        with suppress(OSError):  # after SIGHUP there is no terminal
            _say(paragraph(procedure.plan.afterwards, "\n", ""))
        raise
    _say(paragraph(procedure.plan.afterwards, "\n", ""))


def _go(stage: Stage, control: Control, keep: Callable[[Reading], object]) -> None:
    step, values = stage.step, {}
    try:
        _say(paragraph(step.setup, "   ", "   "))
        _ask("   Press Enter when you are ready. ")
        if step.condition.powered:
            control.show(step.condition)
        _say(paragraph(step.look, "   ", "   "))
        for measurement, value in _readings(stage):
            values[measurement.probe.key] = value
            _judge(measurement, value)
    finally:
        try:
            if step.condition.powered:
                control.darken()
        finally:
            supply = values.pop("supply", step.condition.supply)
            if values:
                keep(Reading(replace(step.condition, supply=supply), values))


def _readings(stage: Stage) -> Iterator[tuple[Measurement, float]]:
    for each in stage.measurements:
        # A plain number is in the unit that the prompt shows.
        usual = each.window[0] if each.key.unit == "ohm" else each.window[1]
        unit = "V" if each.key.unit == "V" else show(usual or 1, each.key.unit).split()[-1]
        _say(paragraph(f"{each.where} Expect {each.expected}.", "   ", "   "))
        while answer := _ask(f"   {each.probe.key} ({unit}): "):
            try:
                value = read_value(
                    each.key, f"{answer} {unit}" if _BARE.fullmatch(answer) else answer
                )
            except InputError as error:
                _say(paragraph(f"That cannot be read: {error}", "   ", "   "))
            else:
                yield each, value
                break


def _judge(measurement: Measurement, value: float) -> None:
    least, most = measurement.safe
    read = f"{measurement.probe.key} is {show(value, measurement.key.unit)}"
    if not least <= value <= most:
        raise Stopped(f"{read}, and a good board gives {measurement.expected}")
    if not measurement.is_good(value):
        _say("   That is outside the window, but it is safe to go on.")


def _ask(prompt: str) -> str:
    print(prompt, end="", file=sys.stderr, flush=True)
    if not (line := sys.stdin.readline(200) if sys.stdin else ""):
        raise Stopped("there is no more input")
    return line.strip()


def _say(text: str) -> None:
    """Like the prompts it goes to stderr, which leaves stdout to the verdict."""
    if text:
        print(text, file=sys.stderr, flush=True)
