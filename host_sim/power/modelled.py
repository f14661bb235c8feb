"""A part that may be given by its SPICE model, in place of its datasheet's figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from ..values.errors import BoardError, InputError
from ..values.schema import Setting, Table, text
from .spice import parse_model


@dataclass(frozen=True, kw_only=True)
class Modelled(Table):
    """The model fills in the figures, so code that reads them serves both kinds of part."""

    KINDS: ClassVar[tuple[str, ...]] = ("D",)  # of `.model` that suit it
    REPLACED: ClassVar[tuple[str, ...]] = ()  # keys that cannot be given beside a model...
    ADJUSTABLE: ClassVar[tuple[str, ...]] = ()  # ...but for these, which may be changed later
    CONDITIONS: ClassVar[tuple[str, ...]] = ()  # keys on which the figures depend

    spice: str | None = text("SPICE model")
    _filled_from: tuple[object, ...] = field(default=(), compare=False, repr=False)
    _filled: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.spice is None:
            return
        source = (self.spice, *(getattr(self, name) for name in self.CONDITIONS))
        if source != self._filled_from:
            self._fill(source)

    def doubts(self) -> tuple[str, ...]:
        """Sentences about what in the model may not have been read as it was meant."""
        return parse_model(self.spice, self.KINDS).doubts if self.spice else ()

    def _figures(self) -> dict[str, float]:
        """Key -> the value that the model gives it. Raises `InputError` for a bad model."""
        raise NotImplementedError

    def updated(self, values: Mapping[str, Any]) -> Self:
        new_model = values.get("spice") is not None
        if values.get("spice", self.spice) is not None:
            for name in self.REPLACED:
                if name in values and (new_model or name not in self.ADJUSTABLE):
                    raise BoardError(f"{name}: give either {name} or spice, which takes its place")
        if not new_model:
            return super().updated(values)
        # The model comes first, so that a figure given beside it wins.
        first = {name: values[name] for name in ("spice", *self.CONDITIONS) if name in values}
        rest = {name: value for name, value in values.items() if name not in first}
        return super().updated(first).updated(rest)

    def settings(self) -> Iterator[Setting]:
        for setting in super().settings():
            derived = self.spice is not None and setting.name in self._filled
            key = replace(setting.key, assumed=False) if derived else setting.key
            yield Setting(setting.name, setting.value, key, derived)

    def _fill(self, source: tuple[object, ...]) -> None:
        try:
            figures = self._figures()
        except InputError as error:
            raise BoardError(f"spice: {error}") from None
        for name, value in {**figures, "_filled": tuple(figures), "_filled_from": source}.items():
            object.__setattr__(self, name, value)
        try:
            super().__post_init__()
        except BoardError as error:
            raise BoardError(f"spice: the model does not suit this part, as its {error}") from None
