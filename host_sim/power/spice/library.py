"""A maker's file of models and subcircuits, and what one part needs from it."""

import re
import unicodedata
from dataclasses import dataclass, field

from ...values.errors import InputError

_COMMENT = re.compile(r"^\s*[*#].*|;.*|(?:^|\s)(?:\$|//).*")
_WORD = re.compile(r"[^\s=,(){}']+")
_NAME = re.compile(r"(?<![\w.])[a-z_]\w*")
_AKO = re.compile(r"(\.model \S+) ako ?: ?([^\s(]+)(?: (?:d|vdmos|nmos)\b(?! ?=))?(.*)")
_MOST_LISTED = 8
_LONGEST_LINE = 65_536


def statements(text: str) -> list[str]:
    """In lower case, each on one line, without comments."""
    text = unicodedata.normalize("NFKC", text).lower().replace("\N{MINUS SIGN}", "-")
    found: list[list[str]] = []
    for line in text.replace("\ufeff", "").replace("\x1a", "").splitlines():
        if len(line) > _LONGEST_LINE:
            raise InputError(f"a line has more than {_LONGEST_LINE:,} characters")
        line = _COMMENT.sub("", line).strip()
        if line.startswith("+") and found:
            found[-1] += line[1:].split()
        elif line and not line.startswith("```"):
            found.append(line.removeprefix("+").split())
    return [" ".join(words) for words in found if words]


@dataclass
class Library:
    """The definitions at the top of a file, by name. A subcircuit has all of its statements."""

    subcircuits: dict[str, list[str]] = field(default_factory=dict)
    models: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)  # .param and .func

    @classmethod
    def read(cls, lines: list[str]) -> "Library":
        library, depth, model = cls(), 0, ""
        body: list[str] = []
        for line in lines:
            command, name, *_ = *_WORD.findall(line[:200]), "", ""
            if command == ".subckt" and not depth:
                body = library.subcircuits[name] = []
            depth += command == ".subckt"
            if depth:
                body.append(line)
                depth -= command in (".ends", ".end")
            elif command == ".model":
                library.models[name] = line
            elif command in (".param", ".params", ".func"):
                defined = [name] if command == ".func" else re.findall(r"(\w+) ?=(?!=)", line)
                library.constants |= dict.fromkeys(defined, line)
            elif model and re.match(r"\w+ ?=|\)", line):  # a line that has lost its plus sign
                library.models[model] += f" {line}"
                continue
            model = name if command == ".model" and not depth else ""
        if depth:
            raise InputError("the subcircuit has no .ends: paste all of its lines")
        return library

    def only_part(self) -> str:
        """The one definition that no other uses."""
        used = {
            word
            for name, body in self.subcircuits.items()
            for word in _WORD.findall(" ".join(body[1:-1]))
            if word != name
        }
        used |= {ako[2] for line in self.models.values() if (ako := _AKO.match(line))}
        parts = [name for name in (*self.subcircuits, *self.models) if name not in used]
        if len(parts) == 1:
            return parts[0]
        if not parts:
            raise InputError("there is no .model or .subckt here that stands by itself")
        raise InputError(
            f"there are {len(parts):,} models here: paste only the one for this part, with "
            f"whatever it uses. They are {_listed(parts)}"
        )

    def part(self, name: str) -> list[str]:
        """The part's own statements, and then those of all that it uses."""
        own = self.subcircuits.get(name) or [self._whole_model(name)]
        lines, taken = list(own), {name}
        constants: set[str] = set()
        for line in lines:  # which grows
            if not line.startswith("."):
                local = {found[1] for each in own if (found := re.match(r"\.model (\S+)", each))}
                for word in sorted(set(_WORD.findall(line)[1:]) - taken):
                    if line[0] == "x" and word in self.subcircuits:
                        lines += self.subcircuits[word]
                        taken.add(word)
                    elif word in self.models and not (word in local and line in own):
                        lines.append(self._whole_model(word))
                        taken.add(word)
            self._add_constants(line, constants)
        return lines + [
            line for line in dict.fromkeys(self.constants.values()) if line in constants
        ]

    def _add_constants(self, line: str, needed: set[str]) -> None:
        pending = [line]
        while pending:
            used = {self.constants[n] for n in _NAME.findall(pending.pop()) if n in self.constants}
            pending += used - needed
            needed |= used

    def _whole_model(self, name: str) -> str:
        """PSpice's "a kind of" takes another model, and changes some of its parameters."""
        line, changes, seen = self.models[name], "", {name}
        while ako := _AKO.match(line):
            if ako[2] in seen or ako[2] not in self.models:
                raise InputError(
                    f"this model is based on {ako[2][:40]!r} (AKO): paste that one too"
                )
            seen.add(ako[2])
            line, changes = self.models[ako[2]], f" {ako[3]}{changes}"
        return " ".join([".model", name, *line.split(" ", 2)[2:]]) + changes


def _listed(names: list[str]) -> str:
    shown = ", ".join(repr(name[:40]) for name in names[:_MOST_LISTED])
    return shown + " and more" * (len(names) > _MOST_LISTED)
