"""Cuts a failing program down to what its failure needs."""

from dataclasses import replace

from . import firmware, invariants, running


def failure(program, **options):
    """(The invariant's name, what happened), or None."""
    return invariants.broken(program, running.run(program, **options))


def shrink(program, name, **options):
    """A program that breaks the same invariant, and from which no one thing can be taken."""
    while True:
        for smaller in _smaller(program):
            found = failure(smaller, **options)
            if found and found[0] == name:
                program = smaller
                break
        else:
            return program


def explain(program, name, **options):
    short = shrink(program, name, **options)
    found = ": ".join(failure(short, **options))
    return f"{found}\n# {short.kind} on {short.platform}\n{firmware.listing(short)}"


def _smaller(program):
    steps = program.steps
    for length in sorted({len(steps) // 2, 1} - {0}, reverse=True):
        for start in reversed(range(0, len(steps), length)):
            yield replace(program, steps=steps[:start] + steps[start + length :])
    for extra in program.extras:
        if not any(_needs(step) == extra for step in steps):
            yield replace(program, extras=tuple(name for name in program.extras if name != extra))
    for index, step in enumerate(steps):
        if step.trouble:
            calm = replace(step, trouble=())
            yield replace(program, steps=(*steps[:index], calm, *steps[index + 1 :]))


def _needs(step):
    return "idle" if "idle." in step.code else None
