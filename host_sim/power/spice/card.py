"""Reads a SPICE `.model` statement, as people paste it from LTspice or a vendor's file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...values.errors import InputError
from .numbers import evaluate, read_number

_HEAD = re.compile(r"(?:\.?model\s+[^\s(]+\s+)?([a-z]\w*)(?![\w.]|\s*=)")
_ARITHMETIC = r"\{(?:[^{}]|\{[^{}]*\})*\}|'[^']*'"
_ITEM = re.compile(rf'([^\s=,()]+)(?:\s*(=)\s*("[^"]*"|{_ARITHMETIC}|[^\s=,()]*))?')
_TOLERANCE = re.compile(r"\b(?:dev|lot)(?:/\w+)*[\s=]+[\d.]+\s*%?")  # PSpice's
_PARAM = re.compile(rf"\.params?((?:[\s,]+\w+\s*=\s*(?:{_ARITHMETIC}|[^\s=,()]+))+)")
_BARE_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?")
_PREFIXES = {"pico": "p", "nano": "n", "micro": "u", "milli": "m", "kilo": "k", "mega": "meg"}
_UNIT = re.compile(
    rf"({'|'.join(_PREFIXES)}|meg|[tgkmuμnpf]|)"
    r"(a|amp(?:ere)?s?|v|volts?|ev|f|farads?|ohms?|ω|s|secs?|seconds?|h|w|°?c|m|)"
)
_FLAGS = ("nchan", "pchan", "noiseless")
_TEMPERATURE = 25.0  # C, at which a parameter that depends on it is worked out


@dataclass(frozen=True)
class SpiceModel:
    """Names are in lower case. A parameter that nobody asks for is never judged."""

    kind: str  # in upper case, such as "D"
    flags: frozenset[str]  # words that have no value, such as "pchan"
    _values: Mapping[str, str]
    doubts: tuple[str, ...] = ()  # sentences about what may not have been read as it was meant
    _names: Mapping[str, float] = field(default_factory=dict)  # that its arithmetic may use

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def number(self, name: str, default: float, low: float, high: float, *aliases: str) -> float:
        """The parameter's value under any of its names, or else `default`."""
        name = next((each for each in (name, *aliases) if each in self._values), "")
        if not name:
            return default
        value = evaluate(self._values[name], self._names)
        valid = f"{low:g} to {high:g}"
        if value is None:
            raise InputError(
                f"cannot read {self._values[name][:40]!r} as a number for {name.capitalize()} "
                f"(valid range: {valid})"
            )
        if not low <= value <= high:
            raise InputError(f"{name.capitalize()} = {value:g} is outside the valid range, {valid}")
        return value

    def is_bare(self, name: str) -> bool:
        """Whether a parameter is given with neither a suffix nor a unit."""
        return bool(_BARE_NUMBER.fullmatch(self._values.get(name, "")))


def parse_card(lines: list[str], kinds: tuple[str, ...]) -> SpiceModel:
    """One model of one of `kinds`, with or without `.model NAME`, and any `.param` that it uses."""
    example = f'such as ".model NAME {kinds[0]}(...)"'
    # A continuation mark stays in the middle when the lines were joined before pasting.
    text = re.sub(r"(?<=[\s(])\+(?![\d.])(?![^{}]*\})", " ", " ".join(lines))
    text = re.sub(r"(?<!\S)\.(?:ends?|endl)\b.*", "", text)
    names = _parameters(text)
    statement = _PARAM.sub("", text).strip()
    head = _HEAD.match(statement)
    if ".model" in statement[1:]:
        raise InputError(
            "there are other lines before the .model. If they are the inside of a subcircuit, "
            "paste all of it, from .subckt to .ends"
        )
    if head is None:
        raise InputError(f"expected a SPICE model, {example}, or a subcircuit")
    kind = head[1].upper()
    if kind not in kinds:
        raise InputError(
            f"expected a model of the type {' or '.join(kinds)}, {example}, not {kind[:40]!r}"
        )
    body = _TOLERANCE.sub(" ", statement[head.end() :])
    values, flags, doubts = _items(body)
    if not values:
        raise InputError(f"the model has no parameters; expected the whole statement, {example}")
    if body.count("(") > body.count(")"):
        doubts.append(
            "The model has no closing bracket, so its last lines may be missing. Paste all of "
            "them, or add the bracket."
        )
    return SpiceModel(kind, frozenset(flags), values, (*doubts, *_femto(values)), names)


def _parameters(text: str) -> dict[str, float]:
    names = dict.fromkeys(("temp", "temper"), _TEMPERATURE)
    for name, _, value in _ITEM.findall(" ".join(_PARAM.findall(text))):
        if (number := evaluate(value, names)) is not None:
            names[name] = number
    return names


def _items(body: str) -> tuple[dict[str, str], set[str], list[str]]:
    """A value may follow its name without an equals sign, and a unit its value after a space."""
    values: dict[str, str] = {}
    flags: set[str] = set()
    doubts: list[str] = []
    items = _ITEM.findall(body)[::-1]
    last = ""  # the parameter whose number came just before
    while items:
        word, equals, value = items.pop()
        if read_number(word) is not None:
            raise InputError(
                f"{word[:40]!r} belongs to no parameter: write each as Name=value, with a point "
                "for decimals"
            )
        if not equals and items and not items[-1][1] and read_number(items[-1][0]) is not None:
            equals, value = "=", items.pop()[0]
        if equals:
            values[word] = value = value.removesuffix("+")
            last = word if read_number(value) is not None else ""
            continue
        flags.add(word)
        if last and (joined := _with_unit(values[last], word)):
            values[last] = joined
        elif last and word not in _FLAGS and word[0] != ".":
            doubts.append(
                f"The model has {word[:40]!r} after {last.capitalize()}={values[last]}, which is "
                "no unit that fits there, so it was left out. Remove it, or write the value with "
                "a suffix, as in 15m."
            )
        last = ""
    return values, flags, doubts


def _with_unit(number: str, word: str) -> str | None:
    """SPICE itself would drop the "mA" of "15 mA", and take 15."""
    unit = _UNIT.fullmatch(word)
    if unit is None:
        return None
    if word == "f" or word.startswith("farad") or not unit[1]:
        return f"{number}x" if _BARE_NUMBER.fullmatch(number) else number  # x: no longer bare
    return number + _PREFIXES.get(unit[1], unit[1]) if _BARE_NUMBER.fullmatch(number) else None


def _femto(values: Mapping[str, str]) -> list[str]:
    return [
        f"In SPICE an F after a number means femto, so the model's {name.capitalize()} is "
        f"{read_number(value):g}. If farads were meant, leave the F out."
        for name, value in values.items()
        if name.startswith("c") and re.fullmatch(r"[\d.]+e-\d{1,2}f[a-z]*", value)
        if read_number(value)
    ]
