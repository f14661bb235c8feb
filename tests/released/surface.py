"""What programs can depend on: names with their arguments, flags, JSON keys and rule names.

At a release, `python tests/released/surface.py > tests/released/COMMIT.json` freezes it.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import pkgutil
import tempfile
from importlib import import_module
from pathlib import Path

import ledboost
from host_sim import Bench, rules
from ledboost_tools import cli
from ledboost_tools.commands import dispatch

PACKAGES = ("host_sim", "ledboost_tools.check", "ledboost_tools.design")
DEEP = {
    "host_sim.chips.ncs29001.drive": ["Drive"],
    "host_sim.chips.ncs29001.spec": ["Spec"],
    "host_sim.steady": ["steady_state", "steady_states"],
}
# A warning's keys show only in a design that has one.
WITH_WARNINGS = {
    "NCP5008": "--supply 3.6 --leds 3 --vf 3.2 --current 20mA --semi-pulsed",
    "NCP5608": "--supply 3:5.5 --leds 4 --vf 3.1 --current 20mA --ambient 85",
    "NCS29001": "--supply 60 --leds 74 --vf 3.1 --current 50mA",
}
DESIGNS = {
    "NCP5008": "--supply 3.6 --leds 4 --vf 3.2 --current 20mA",
    "NCP5608": "--supply 3.6 --leds 4 --vf 3.1 --current 20mA",
    "NCS29001": "--supply 24 --leds 24 --vf 3.2 --current 100mA",
}


def arguments(function):
    """Each as [name, whether it can be given by position, whether it is required]."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        return None
    return [
        [p.name, p.kind != p.KEYWORD_ONLY, p.default is p.empty]
        for p in found
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


def describe(name, thing):
    yield name, arguments(thing) if callable(thing) else None
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        for member in {*dir(thing), *(field.name for field in fields)} - set(dir(Exception)):
            if not member.startswith("_"):
                value = getattr(thing, member, None)
                yield (
                    f"{name}.{member}",
                    arguments(value) if inspect.isroutine(value) and callable(value) else None,
                )


def names():
    wanted = {name: import_module(name).__all__ for name in PACKAGES} | DEEP
    with Bench.load("pico-ncp5008") as bench:
        found = dict(describe("bench[name]", type(bench["panel"]))) | {"bench[name]": None}
        for driver in pkgutil.iter_modules(ledboost.__path__):
            if not driver.name.startswith("_"):
                module = import_module(f"ledboost.{driver.name}")
                wanted[module.__name__] = [
                    name
                    for name, value in vars(module).items()
                    if name[0] != "_"
                    and (name.isupper() or getattr(value, "__module__", "") == module.__name__)
                ]
        for module, members in wanted.items():
            for member in members:
                found |= describe(f"{module}.{member}", getattr(import_module(module), member))
    return found


def flags(commands=dispatch._COMMANDS):
    def of(command):
        parser = dispatch._parser(command)._subparsers._group_actions[0].choices[command]
        return sorted(flag for action in parser._actions for flag in action.option_strings)

    return {command: of(command) for command in commands}


def key_paths(value, prefix=""):
    if isinstance(value, list):
        for item in value:
            yield from key_paths(item, prefix)
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield prefix + key
            # Which values a board file leaves out is that file's own business.
            if key not in ("defaults", "assumed"):
                yield from key_paths(inner, f"{prefix}{key}.")


def json_keys():
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        failing = Path(folder, "failing.py")
        failing.write_text(
            "import machine\nmachine.PWM(machine.Pin(2), freq=200, duty_u16=9)\nprint(1)\nx"
        )
        runs = {"sim, failing": ["sim", "pico-ncp5008", "--firmware", failing]}
        for part, spec in DESIGNS.items():
            board, vcd = f"pico-{part.lower()}", Path(folder, f"{part}.vcd")
            runs[f"sim {part}"] = ["sim", board, "--seconds", 0.1, "--vcd", vcd]
            runs[f"replay {part}"] = ["replay", vcd, "--board", board]
            runs[f"check {part}"] = ["check", board, "--samples", 10]
            runs[f"design {part}"] = ["design", part, *spec.split(), "-o", Path(folder, part)]
        more = [
            (f"design {part}", ["design", part, *spec.split(), "-o", Path(folder, f"{part} 2")])
            for part, spec in WITH_WARNINGS.items()
        ]
        for name, words in (*runs.items(), *more):
            with contextlib.redirect_stdout(io.StringIO()) as out:
                cli.main([*map(str, words), "--json"])
            found[name] = sorted({*found.get(name, ()), *key_paths(json.loads(out.getvalue()))})
    return found


if __name__ == "__main__":
    parts = {"names": dict(sorted(names().items())), "flags": flags(), "json": json_keys()}
    parts["rules"] = {name: rule.severity for name, rule in sorted(rules.DECLARED.items())}
    tables = (
        f'"{title}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
        + "\n}"
        for title, table in parts.items()
    )
    print("{\n" + ",\n".join(tables) + "\n}")
