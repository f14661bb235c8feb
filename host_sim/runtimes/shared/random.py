"""`random`, which gives the same numbers in every run."""

import random

from ..runtime import Members, Runtime

SEED = 5008
_ON_A_BOARD = "choice getrandbits randint random randrange seed uniform"


def overlay(runtime: Runtime) -> Members:
    generator = random.Random(SEED)
    return {name: getattr(generator, name) for name in random.__all__ if hasattr(generator, name)}


def members(runtime: Runtime) -> Members:
    return {name: runtime.once(overlay)[name] for name in _ON_A_BOARD.split()}
