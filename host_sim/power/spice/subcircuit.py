"""A maker's subcircuit, written out again so that it is only a circuit, and one that ngspice reads.

Each line that is written starts with an element's name or one of five dot commands, and has no
character that ngspice's own command language gives a meaning. So no text becomes a command.
"""

import re
from dataclasses import dataclass

from ...values.errors import InputError

_ELEMENTS = "bcdefghijklmqrsvwx"
_DEFINITIONS = (".subckt", ".ends", ".model", ".param", ".func")
_IGNORED = (".options", ".option", ".ic", ".nodeset", ".backanno", ".temp")
_MODEL_TYPES = "d nmos pmos vdmos npn pnp njf pjf r res c cap l ind sw csw vswitch iswitch".split()
_FORBIDDEN = re.compile(r"[^a-z0-9_ .,+\-*/^(){}=<>!&|?:']|\bfile\b")
_NOTES = re.compile(r" (?:mfg|type|iave|vpk|ipk|diss|vds|qg) ?= ?(?:\"[^\"]*\"|[^\s)]+)| noiseless")
_PARASITIC = re.compile(r" (rser|rpar|cpar|lser) ?= ?(\{[^}]*\}|\S+)")
_TEMPERATURE = re.compile(r"(?<![\w.])(?:temp|temper)\b(?! ?=(?!=))")
_MOST_ELEMENTS = 5_000
_NAME = "ledboost_part"


@dataclass(frozen=True)
class Subcircuit:
    pins: tuple[str, ...]
    _lines: tuple[str, ...]

    @classmethod
    def read(cls, lines: list[str]) -> "Subcircuit":
        """The part's own subcircuit comes first in `lines`."""
        lines = [new for line in lines for new in _translated(line)]
        names = [line.split()[1] for line in lines if line.startswith(".subckt")]
        renamed = {name: f"{_NAME}{number or ''}" for number, name in enumerate(names)}
        lines = [_checked(_renamed(line, renamed)) for line in lines]
        _check_size(lines)
        return cls(tuple(_before_parameters(lines[0])[2:]), tuple(lines))

    def definition(self, celsius: float) -> str:
        return _TEMPERATURE.sub(f"{celsius:g}", "\n".join(self._lines))

    def instance(self, nodes: dict[int, str], celsius: float) -> str:
        """`nodes` are by the pin's position. Of the others, a thermal one is held at `celsius`."""
        spare = [number for number in range(len(self.pins)) if number not in nodes]
        lines = [
            f"vspare{n} spare{n} 0 {celsius:g}"
            if re.match(r"t(?:j|c|a|emp|op|bot)|case_?t", self.pins[n])
            else f"rspare{n} spare{n} 0 1e12"
            for n in spare
        ]
        wired = (nodes.get(number, f"spare{number}") for number in range(len(self.pins)))
        return "\n".join([f"xpart {' '.join(wired)} {_NAME}", *lines])


def _translated(line: str) -> list[str]:
    """From the dialects of PSpice and LTspice, where ngspice does not know them."""
    line = line.replace("μ", "u")
    command, *words = line.replace("(", " ").split() or [""]
    if command in _IGNORED:
        return []
    if command in (".end", ".ends"):
        return [".ends"]
    if command == ".subckt":
        if len(words) < 3:
            raise InputError("a .subckt needs a name and at least two pins")
        return [re.sub(r"^([^=]*?)\(([^=]*)\)", r"\1 \2", line)]
    if command == ".params":
        return [".param" + line.removeprefix(command)]
    if command == ".model":
        return [_NOTES.sub("", line.replace("(", "( ", 1))]
    if line[0] in "lc" and len(words) > 2 and (extras := dict(_PARASITIC.findall(line))):
        name, one, other, *rest = _PARASITIC.sub("", line).split()
        lines = [f"rpar_{name} {one} {other} {extras['rpar']}"] if "rpar" in extras else []
        if extras.get("rser", "0") != "0":
            lines.append(f"rser_{name} {one} ser_{name} {extras['rser']}")
            one = f"ser_{name}"
        return [*lines, " ".join([name, one, other, *rest])]
    return [line]


def _renamed(line: str, names: dict[str, str]) -> str:
    """A part's name may hold any character."""
    if not line.startswith(("x", ".subckt")):
        return re.sub(r"[$#%@~\[\]]", "_", line)
    words = line.split()
    place = 1 if line[0] == "." else len(_before_parameters(line)) - 1
    if words[place] not in names:
        raise InputError(
            f"the subcircuit uses another, {words[place][:40]!r}, which is not here. Paste that "
            "one too"
        )
    words[place] = names[words[place]]
    return re.sub(r"[$#%@~\[\]]", "_", " ".join(words))


def _before_parameters(line: str) -> list[str]:
    return re.split(r" (?:params ?:|optional ?:|\w+ ?=)", line)[0].split()


def _checked(line: str) -> str:
    command, *words = line.replace("(", " ").split() or [""]
    if command not in _DEFINITIONS and line[0] not in _ELEMENTS:
        raise InputError(
            f"a subcircuit may hold only ordinary elements, .model, .param and .func, and this one "
            f"has {line[:60]!r}. Use the maker's plain SPICE model, or the datasheet's figures"
        )
    if command == ".model" and "".join(words[1:2]) not in _MODEL_TYPES:
        raise InputError(f"the subcircuit has a kind of model that cannot be used: {line[:60]!r}")
    if odd := _FORBIDDEN.search(line):
        raise InputError(f"the subcircuit cannot be used with {odd[0]!r} in it: {line[:60]!r}")
    return line


def _check_size(lines: list[str]) -> None:
    """Subcircuits that use each other multiply, and one that uses itself has no end."""
    bodies: dict[str, list[str]] = {}
    inside: list[str] = []
    for line in lines:
        if line.startswith(".subckt"):
            inside.append(line.split()[1])
            bodies[inside[-1]] = []
        elif line == ".ends":
            del inside[-1:]
        elif inside:
            bodies[inside[-1]].append(line)
    pending, count = [_NAME], 0
    while pending:
        body = bodies.get(pending.pop(), [])
        pending += [_before_parameters(line)[-1] for line in body if line[0] == "x"]
        if (count := count + len(body)) > _MOST_ELEMENTS:
            raise InputError(f"the subcircuit uses itself, or has over {_MOST_ELEMENTS:,} elements")
