"""The seeded sweep of designs, for the tests of what is made from a design."""

import random
import tomllib
from functools import cache

from ledboost_tools.design import DesignError, design
from tests.tools.design import test_ncs29001_sweep, test_survival

PARTS = ("NCP5008", "NCP5009", "NCP5608", "NCS29001")


@cache
def swept(part, seed):
    """None for a request that is refused."""
    rng = random.Random(f"{part} {seed}")
    if part == "NCS29001":
        request = test_ncs29001_sweep.request(rng)
    else:
        request = test_survival.SPECS[part](rng) | {"ambient": rng.choice(test_survival.AIR)}
    try:
        return design(part, **request)
    except DesignError:
        return None


def designed_board(part, seed):
    result = swept(part, seed)
    return result and tomllib.loads(result.board_file)
