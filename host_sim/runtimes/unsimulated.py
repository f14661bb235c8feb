"""Placeholders for what a real platform has and the simulator does not."""

from typing import NoReturn

from ..values.errors import NotSimulated
from .stand_ins import offer


class ModuleNotSimulated(NotSimulated, ImportError):
    pass


class AttributeNotSimulated(NotSimulated, AttributeError):
    pass


def explain(name: str) -> str:
    return f"{name} exists on the real platform but is not simulated"


class Unsimulated:
    """Can be imported and looked for, as on the board, and raises on any use."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __repr__(self) -> str:
        return f"<{self._name}, not simulated>"

    def __call__(self, *_: object, **__: object) -> NoReturn:
        raise NotSimulated(f"{explain(self._name)}. {offer(self._name)}")

    __getitem__ = __setitem__ = __mro_entries__ = __call__

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        raise AttributeNotSimulated(f"{explain(f'{self._name}.{name}')}. {offer(self._name)}")

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeNotSimulated(f"{explain(f'{self._name}.{name}')}. {offer(self._name)}")
        super().__setattr__(name, value)


def unsimulated(owner: str, names: str) -> dict[str, Unsimulated]:
    return {name: Unsimulated(f"{owner}.{name}") for name in names.split()}
