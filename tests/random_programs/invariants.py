"""What must hold after any program. Each check yields (its name, what happened)."""

import math
from dataclasses import dataclass
from itertools import pairwise

from .firmware import ROOM_BRIGHTNESS
from .programs import PULSED, Step
from .running import DAC_LEVELS

_TOP_LEVELS = {"ncp5008": 7, "ncp5009": 7, "switch": 1, "local": 991, "dac": DAC_LEVELS}
_TOP_LEVELS |= {"backlight": 31, "flash": 127, "ncs29001": 921, "precharge": 921, "wide": 107}
_GLITCH = 0.0005  # shorter than this, nobody sees it
_PERIOD = 0.006  # a real PWM takes a setting as it wraps
_WATCH = 0.03  # for a flash's timer to come round, and for the write
_PRINT = 0.003  # an image's line arrives this much after it was printed
_PRECHARGED_AMPS = 0.1
_ENDS = ("reset", "soft reset", "SIGTERM")
_PROVOKED = ("RuntimeError: a bug", "KeyboardInterrupt", "SystemExit: 143")


@dataclass
class _Taken:
    """A step as it was run."""

    step: Step
    start: float
    end: float
    done: bool = False
    flashing: bool = False


def broken(program, history):
    """The first invariant that the run broke, or None."""
    checks = (_no_crash, _no_violation, _truthful, _within_what_was_asked, _flash_ends, _ends_dark)
    return next((found for check in checks for found in check(program, history)), None)


def _no_crash(program, history):
    error = history.error
    if error and not error.message.startswith(_PROVOKED):
        yield "crash", str(error)
    elif not (error or _ended_by(history) or any(w == ["end"] for _, w in history.lines)):
        if not any(words == ["trouble", "SIGINT"] for _, words in history.lines):
            yield "hang", f"the program had not ended after {history.seconds:g} s"


def _no_violation(program, history):
    cut_off = _ended_by(history)
    for violation in history.violations:
        if not (cut_off and violation.time >= cut_off[0]):
            yield "violation", f"{violation.rule} at {violation.time:.4f} s: {violation.message}"


def _truthful(program, history):
    """The light is what its properties say."""
    coarse = 5 * (program.runtime == "blinka" and program.kind in PULSED and program.kind != "wide")
    for (start, before), (end, words) in pairwise(history.lines):
        if before == ["looking"] and words[0] == "says":
            level, is_on, has_brightness = map(int, words[1:])
            seen = {level for *_, level, _ in _spans(history, start - _PRINT, end + _PERIOD)}
            agrees = any(bool(s) == bool(level) and abs(s - level) <= coarse for s in seen)
            if not (agrees and bool(level) == is_on == has_brightness):
                yield "untrue", f"at {end:.4f} s the chip is at {seen}, and the driver {words}"


def _within_what_was_asked(program, history):
    """Never brighter than was asked, and dark stays dark."""
    ceilings = [*_ceilings(program, history), (history.seconds, 0)]
    slack = 5 * (program.runtime == "blinka" and program.kind in PULSED and program.kind != "wide")
    for (start, brightness), (end, _) in pairwise(ceilings):
        allowed = _level_of(program.kind, brightness)
        for since, until, level, charge in _spans(history, start + _PERIOD, end - _PRINT):
            if level <= allowed + slack * bool(allowed) or until - since < _GLITCH:
                continue
            # A precharge runs at a high duty, but before the LEDs can light.
            amps = _PRECHARGED_AMPS * (allowed + 29) / 1000
            if program.kind == "precharge" and allowed and charge <= amps * (until - since):
                continue
            yield (
                "too bright" if allowed else "not dark",
                f"level {level} from {since:.4f} s to {until:.4f} s, where {allowed} was allowed",
            )


def _ceilings(program, history):
    """(From when, the highest brightness that the steps so far allow.)"""
    # With nothing to go back to, on() gives full brightness, and so does a dimmer that wakes.
    ceiling, highest, has_setting = 0.0, 0.0, False
    if "auto" in program.extras:
        ceiling = highest = ROOM_BRIGHTNESS
    if "saved" in program.extras:
        ceiling = highest = 1.0
    room_moved = False
    yield next((time for time, words in history.lines if words == ["ready"]), 0), ceiling
    for taken in _steps(program, history):
        step, before = taken.step, ceiling
        room_moved |= step.role == "room"
        if step.role == "resume":
            ceiling = max(ceiling, highest if has_setting else 1.0)
        ceiling = max(ceiling, step.brightness)
        ceiling = 1.0 if ceiling and room_moved else ceiling
        highest = max(highest, ceiling)
        yield taken.start, ceiling
        if taken.done and step.role == "set":
            ceiling = 1.0 if step.brightness and room_moved else step.brightness
            has_setting |= step.brightness > 0
        elif taken.done and step.role == "alert":
            ceiling = before
        yield taken.end, ceiling
        if taken.end >= (_ended_by(history) or (math.inf,))[0]:
            break
    # What stops a program freezes its PWM at either level; a new driver then switches off.
    ends = [time for time, words in history.lines if words == ["end"] or words[-1] in _ENDS]
    if ends and ceiling and (program.kind in PULSED or program.kind == "dac"):
        yield ends[0], 1.0
    if ends and "saved" in program.extras and _ended_by(history):
        yield ends[0], 1.0
    elif len(boots := [time for time, words in history.lines if words == ["ready"]]) > 1:
        yield boots[1], ROOM_BRIGHTNESS * ("auto" in program.extras)


def _flash_ends(program, history):
    """A flash has ended by its time, plus the longest call that blocks."""
    steps = list(_steps(program, history))
    cut_off = _ended_by(history)
    for index, taken in enumerate(steps):
        if taken.step.role != "flash":
            continue
        was_dark = not any(level for *_, level, _ in _spans(history, 0, taken.start))
        if not (taken.flashing or was_dark and not program.extras or "fire" in taken.step.code):
            continue
        if "fire" in taken.step.code and not taken.done and not was_dark:
            continue
        due = taken.end + taken.step.seconds
        wait = 0.0
        for later in steps[index + 1 :]:
            if later.start > due + wait + _WATCH:
                break
            if later.step.role == "alert" and later.done:
                due = max(due, later.end)
            elif later.step.role not in ("", "room") and "activity" not in later.step.code:
                due = math.inf  # the program has taken the light over
            if _blocks(program, later.step):
                wait = max(wait, later.end - later.start)
        deadline = due + wait + _WATCH
        # Nothing of the program runs after a reset, so that flash lasts until the new driver.
        if deadline > history.seconds or (
            cut_off and "reset" in cut_off[1] and cut_off[0] < deadline
        ):
            continue
        if all(level for *_, level, _ in _spans(history, taken.end, deadline)):
            yield "flash stuck", f"still lit at {deadline:.4f} s, and it was due at {due:.4f} s"


def _blocks(program, step):
    if step.blocks or "bus error" in step.trouble:
        return True
    return program.runtime == "circuitpython" and not step.polls  # it has no timer


def _ends_dark(program, history):
    """`end_dark` is for the platforms that have an end: a Pi, and CircuitPython."""
    cause = _ended_by(history)
    ended = cause[1] == "SIGTERM" if cause else any(w == ["end"] for _, w in history.lines)
    if "end_dark" in program.extras and program.runtime != "micropython" and ended:
        if history.levels and history.levels[-1][1]:
            yield "lit at the end", f"end_dark left level {history.levels[-1][1]}"


def _level_of(kind, brightness):
    """The highest level that may stand for a brightness, which is CIE 1931 lightness."""
    share = ((100 * brightness + 16) / 116) ** 3 if brightness > 0.08 else brightness / 9.033
    if kind == "wide" and share > 0.11:  # docs/drivers.md: LOCAL mode gives a ninth of level 7
        return min(107, 101 + max(0, math.ceil((share - 0.22) / 0.13)))
    if kind == "wide":
        return math.ceil(share / 0.11 * 100)
    if kind in ("local", "ncs29001", "precharge") and share:
        return math.ceil(share * 1000)
    return math.ceil(share * _TOP_LEVELS[kind])


def _steps(program, history):
    taken = None
    for time, words in history.lines:
        if words[0] == "step":
            taken = _Taken(program.steps[int(words[1])], time, history.seconds)
        elif taken and words[0] == "flashing":
            taken.flashing = True
        elif taken and (words[0] in ("done", "failed", "end") or words[-1] in _ENDS):
            taken.end, taken.done = time, words[0] == "done"
            yield taken
            taken = None
    if taken:
        yield taken


def _ended_by(history):
    """(When, what) if a reset or a signal ended the program."""
    return next(((t, words[1]) for t, words in history.lines if words[-1] in _ENDS), None)


def _spans(history, start, end):
    """(From, to, the level, the charge through the LEDs) for each level held in that time."""
    samples = [(0.0, 0, 0.0), *history.levels, (math.inf, 0, math.inf)]
    for (since, level, before), (until, _, after) in pairwise(samples):
        if since <= end and until >= start and start <= end:
            yield max(since, start), min(until, end), level, after - before
