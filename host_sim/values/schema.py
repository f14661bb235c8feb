"""Frozen dataclasses that know their board-file keys: unit, valid range, default and origin."""

import dataclasses
import difflib
import textwrap
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from .errors import BoardError, InputError
from .quantities import format_quantity, parse_quantity


@dataclass(frozen=True)
class Key:
    """The range is what the models can simulate; the datasheet's limits are narrower."""

    about: str
    unit: str = ""
    low: float = 0
    high: float = 0
    kind: type = float
    assumed: bool = False  # the default is not a datasheet value

    def read(self, value: object) -> Any:
        if type(value) is self.kind is float and self.low <= value <= self.high:
            return value  # a sweep over tolerances reads every key of thousands of circuits
        if self.kind is bool:
            if not isinstance(value, bool):
                raise InputError(f"expected true or false, not {value!r}")
            return value
        if self.kind is str:
            if not isinstance(value, str):
                raise InputError(f"expected text in quotes, not {value!r}")
            return value
        try:
            number = parse_quantity(value, self.unit, self.low, self.high)
        except InputError as error:
            raise InputError(f"{error} (valid range: {self.range})") from None
        if not self.low <= number <= self.high:
            shown = self.show(number)
            if shown in (self.show(self.low), self.show(self.high)):
                shown = format_quantity(number, self.unit, 15)
            raise InputError(f"{shown} is outside the valid range, {self.range}")
        if self.kind is int and number != int(number):
            raise InputError(f"expected a whole number from {self.range}, not {number:g}")
        return self.kind(number)

    def show(self, value: Any) -> str:
        if value is None:
            return "not given"
        if self.kind is str:
            return textwrap.shorten("".join(c if c.isprintable() else " " for c in value), 120)
        return str(value).lower() if self.kind is bool else format_quantity(value, self.unit)

    @property
    def range(self) -> str:
        return f"{self.show(self.low)} to {self.show(self.high)}"


def quantity(
    default: float | None, unit: str, low: float, high: float, about: str, *, assumed: bool = False
) -> Any:
    key = Key(about, unit, low, high, float, assumed)
    return dataclasses.field(default=default, metadata={"key": key})


def whole(default: int, low: int, high: int, about: str) -> Any:
    return dataclasses.field(default=default, metadata={"key": Key(about, "", low, high, int)})


def flag(about: str) -> Any:
    return dataclasses.field(default=False, metadata={"key": Key(about, kind=bool)})


def text(about: str) -> Any:
    return dataclasses.field(default=None, metadata={"key": Key(about, kind=str)})


def table(default: "Table", *, assumed: Iterable[str] = ()) -> Any:
    """A nested table. `assumed` names those of its defaults that the datasheet does not give."""
    return dataclasses.field(default=default, metadata={"assumed": frozenset(assumed)})


def unknown(what: str, name: object, choices: Iterable[str]) -> str:
    """The message for a name that is none of the choices, with the near miss if there is one."""
    choices = list(choices)
    folded = {choice.lower(): choice for choice in choices}
    near = difflib.get_close_matches(str(name).lower()[:80], folded, n=1, cutoff=0.5)
    hint = f" Did you mean {folded[near[0]]!r}?" if near else ""
    return f"unknown {what} {str(name)[:80]!r}.{hint} Valid: {', '.join(choices) or 'none'}"


@dataclass(frozen=True)
class Setting:
    """One key with its value, under its dotted name."""

    name: str
    value: Any
    key: Key
    derived: bool = False  # worked out from a SPICE model, so neither a default nor assumed
    unused: bool = False  # of a part that is not fitted

    @property
    def text(self) -> str:
        return self.key.show(self.value)


@dataclass(frozen=True, kw_only=True)
class Table:
    """However it is made, from a file, in code or by `dataclasses.replace`, it is valid."""

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            key, value = field.metadata.get("key"), getattr(self, field.name)
            if key is None or (value is None and field.default is None):
                continue
            try:
                object.__setattr__(self, field.name, key.read(value))
            except InputError as error:
                raise BoardError(f"{field.name}: {error}") from None

    def updated(self, values: Mapping[str, Any]) -> Self:
        """A copy with some keys changed. A nested table keeps the keys that are not named."""
        fields = {field.name: field for field in dataclasses.fields(self) if field.metadata}
        changes = {}
        for name, value in values.items():
            if name not in fields:
                raise BoardError(f"{name}: {unknown('key', name, fields)}")
            inner = getattr(self, name)
            changes[name] = inner._nested(name, value) if isinstance(inner, Table) else value
        return dataclasses.replace(self, **changes)

    def settings(self) -> Iterator[Setting]:
        """Every key, nested ones included."""
        unused = self._unused()
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if "key" in field.metadata:
                yield Setting(field.name, value, field.metadata["key"])
            elif isinstance(value, Table):
                for inner in value.settings():
                    assumed = inner.key.assumed or inner.name in field.metadata["assumed"]
                    key = dataclasses.replace(inner.key, assumed=assumed and not inner.derived)
                    name = f"{field.name}.{inner.name}"
                    yield Setting(name, inner.value, key, inner.derived, name in unused)

    def _unused(self) -> Collection[str]:
        """The dotted names of nested keys that have no effect on this circuit."""
        return ()

    def _nested(self, name: str, values: object) -> Self:
        if not isinstance(values, Mapping):
            if not hasattr(self, "value"):
                keys = ", ".join(f"{setting.name} = ..." for setting in self.settings())
                raise BoardError(f"{name}: expected a table, {{ {keys} }}")
            values = {"value": values}
        try:
            return self.updated(values)
        except BoardError as error:
            raise BoardError(f"{name}.{error}") from None
