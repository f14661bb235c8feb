"""What a design has to say for itself."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """One result, in SI units."""

    name: str
    about: str
    value: float
    unit: str
    source: str = ""  # the datasheet's equation, or the model
    assumed: tuple[str, ...] = ()  # the assumed keys on which it rests
    ideal: float | None = None  # before it was rounded to a standard value
    percent: bool = False  # the value is a fraction, best read in per cent


@dataclass(frozen=True)
class LevelTable:
    """`currents[i][j]` flows in each LED at `levels[i]` and `supplies[j]`."""

    levels: tuple[int, ...]
    supplies: tuple[float, ...]
    currents: tuple[tuple[float, ...], ...]
    labels: tuple[str, ...] = ()  # what each level is, where its number does not say


@dataclass(frozen=True)
class Sheet:
    figures: Sequence[Figure]
    notes: Sequence[str]
    table: LevelTable | None = None
