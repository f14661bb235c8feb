"""The fakes' names, constants and signatures, checked against the published stubs."""

import ast
import inspect
import sys
from pathlib import Path

import pytest

from host_sim.runtimes.numbers import OMITTED
from host_sim.runtimes.unsimulated import Unsimulated
from tests.host_sim.runtimes.rig import CIRCUITPYTHON, MICROPYTHON, on
from tests.support.programs import unavailable

STUBS = Path(sys.prefix, "stubs")
P = inspect.Parameter

# MicroPython's stubs merge in the manual, which covers every port. The C source of the rp2 and
# esp32 ports has none of these, or has them on the ESP32 alone.
OTHER_PORTS = {
    "Pin": {"mode", "pull", "drive"},
    "I2C": {"deinit"},
    "SoftI2C": {"deinit"},
    "ADC": {"read", "width", "atten"},
    "machine": {"const", "ADCWiPy", "ADCBlock", "SDCard"},
}
OTHER_PORTS_ARGUMENTS = {"priority", "sample_ns"}
ONE_PORTS_ARGUMENTS = {"pico": {"drive", "wake", "atten"}, "esp32": {"alt", "hard"}}
# Only looked for: the stubs give one board's pin names, and the manual's signatures for the rest,
# which neither port has.
NOT_COMPARED = {"board", "cpu", "RTC", "SPI", "UART", "asm_thumb", "asm_xtensa"}
# The reverse: in the C source, and not in the stubs.
UNDOCUMENTED = {"Timer.tick_hz", "Pin.hold", "PWM.duty", "PWM.lightsleep"}


def stub(bench, module):
    platform = bench.board.platform
    folder = STUBS / {"pico": "rp2", "esp32": "esp32"}.get(platform, "circuitpython")
    if not folder.is_dir():
        unavailable(f"the published stubs are not in {folder}; `make test` installs them")
    name = f"{module}.pyi" if platform in MICROPYTHON else f"{module}-stubs/__init__.pyi"
    return ast.parse((folder / name).read_text(encoding="utf-8"))


def declared(scope):
    """Each public name of a module or class, with its definitions."""
    names = {}
    for node in scope.body:
        name = getattr(node, "name", None) or getattr(getattr(node, "target", None), "id", "_")
        if not name.startswith("_") or name in ("__init__", "__call__", "__enter__", "__exit__"):
            names.setdefault(name, []).append(node)
    return names


def signature(owner, name):
    """Without self. A method that hands its keywords on has those of `_configure`."""
    parameters = list(inspect.signature(getattr(owner, name)).parameters.values())
    if inspect.isclass(owner):
        del parameters[0]
        if parameters and parameters[-1].kind is P.VAR_KEYWORD and hasattr(owner, "_configure"):
            own = [p for p in parameters if p.kind not in (P.VAR_POSITIONAL, P.VAR_KEYWORD)]
            parameters = own + list(signature(owner, "_configure").parameters.values())
    return inspect.Signature(parameters, __validate_parameters__=False)


def differences(owner, name, overloads, ignored):
    """How the fake fails to take each call that a stub allows, or takes one that none does."""
    ours, allowed = signature(owner, name), set()
    takes_anything = any(p.kind is P.VAR_KEYWORD for p in ours.parameters.values())
    for overload in overloads:
        args = overload.args
        if args.vararg or args.kwarg or name == "__exit__":
            return
        in_order = [a.arg for a in args.posonlyargs + args.args if a.arg != "self"]
        by_name = [a.arg for a in args.args + args.kwonlyargs if a.arg != "self"]
        allowed.update(in_order, by_name)
        try:
            ours.bind_partial(*in_order)
        except TypeError:
            yield f"{name} takes no {len(in_order)} positional arguments"
        for keyword in set(by_name) - ignored - set(ours.parameters):
            if not takes_anything:
                yield f"{name} lacks {keyword}="
        defaults = dict(zip(in_order[::-1], args.defaults[::-1], strict=False))
        defaults |= {a.arg: d for a, d in zip(args.kwonlyargs, args.kw_defaults, strict=True) if d}
        for keyword, default in defaults.items():
            mine = ours.parameters.get(keyword)
            if mine and mine.default is P.empty:
                yield f"{name} requires {keyword}"
            elif mine and isinstance(default, ast.Constant) and isinstance(default.value, int):
                if mine.default not in (default.value, OMITTED):
                    yield f"{name} has {keyword}={mine.default!r}, not {default.value!r}"
    for parameter in ours.parameters.values():
        by_keyword = parameter.kind in (P.KEYWORD_ONLY, P.POSITIONAL_OR_KEYWORD)
        label = f"{getattr(owner, '__name__', '')}.{parameter.name}"
        if by_keyword and parameter.name not in allowed and label not in UNDOCUMENTED:
            yield f"{name} invents {parameter.name}="


def compare(fake, scope, ignored):
    label = fake.__name__
    for name, nodes in declared(scope).items():
        node = nodes[0]
        if isinstance(node, ast.AnnAssign):
            value = node.value.value if isinstance(node.value, ast.Constant) else None
            final = "Final" in ast.unparse(node.annotation)
            if final and isinstance(value, int) and getattr(fake, name, None) != value:
                yield f"{label}.{name} is not {value}"
            elif node.value is None and name.islower() and not hasattr(fake, name):
                yield f"{label}.{name} is missing"
        elif not hasattr(fake, name):
            if name not in OTHER_PORTS.get(label, ()):
                yield f"{label}.{name} is missing"
        elif isinstance(getattr(fake, name), Unsimulated | property) or name in NOT_COMPARED:
            continue
        elif isinstance(node, ast.ClassDef):
            yield from compare(getattr(fake, name), node, ignored)
        else:
            yield from (f"{label}.{text}" for text in differences(fake, name, nodes, ignored))
    if inspect.isclass(fake) and not scope.bases:
        for name in dir(fake):
            known = name in declared(scope) or f"{label}.{name}" in UNDOCUMENTED
            if not (known or name.startswith("_") or isinstance(getattr(fake, name), Unsimulated)):
                yield f"{label}.{name} is invented"


def mismatches(bench, module):
    ignored = OTHER_PORTS_ARGUMENTS | ONE_PORTS_ARGUMENTS.get(bench.board.platform, set())
    return sorted(set(compare(__import__(module), stub(bench, module), ignored)))


@on(*MICROPYTHON)
@pytest.mark.parametrize("module", ["machine", "time", "micropython", "gc"])
def test_micropython(bench, module):
    assert mismatches(bench, module) == []


@on(*CIRCUITPYTHON)
@pytest.mark.parametrize(
    "module",
    "digitalio pwmio busio bitbangio analogio microcontroller supervisor".split() + ["watchdog"],
)
def test_circuitpython(bench, module):
    assert mismatches(bench, module) == []


@on(*CIRCUITPYTHON, "pico2-circuitpython", "esp32-s3-circuitpython")
def test_the_boards_have_the_published_pin_names(bench):
    import board

    stub(bench, "board")
    path = STUBS / "circuitpython/board_definitions" / board.board_id / "__init__.pyi"
    published = set(declared(ast.parse(path.read_text(encoding="utf-8"))))
    assert {name for name in vars(board) if not name.startswith("_")} == published


@on("pico-circuitpython")
def test_a_wrong_signature_is_noticed(bench):
    import pwmio

    pwmio.PWMOut.__init__ = lambda self, pin, *, duty=0, frequency=1000, variable_frequency=0: None
    assert mismatches(bench, "pwmio") == [
        "PWMOut.__init__ has frequency=1000, not 500",
        "PWMOut.__init__ invents duty=",
        "PWMOut.__init__ lacks duty_cycle=",
    ]
