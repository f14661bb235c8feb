"""The window that a good board's reading falls in: the tolerances' corners, and the meter."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from host_sim.values import InputError

from ..part_kit.bringup.trial import Band, Condition, Prediction
from .light import Light
from .meter import ACCURACY

_DEVIATIONS = 2.5  # of the meter's error, beyond the corner
_SUPPLY_ERROR = 2 * ACCURACY
_NO_EFFECT = 1e-4  # of a reading; the solver's own noise is below this


def windows(
    light: Light, conditions: Sequence[Condition], keys: Sequence[Collection[str]]
) -> list[Prediction]:
    """For each condition, the windows of its `keys`."""
    nominal = light.predict(conditions, {})
    ends = {}
    for each in light.unknowns:
        far = each.high if each.high - each.nominal >= each.nominal - each.low else each.low
        with suppress(InputError):
            ends[each] = far, light.predict(conditions, {each.key: far})
    found: list[Prediction] = []
    for index, (condition, wanted) in enumerate(zip(conditions, keys, strict=True)):
        found.append({})
        for key in (key for key in wanted if key in nominal[index]):
            middle = sum(nominal[index][key])
            corners: tuple[dict[str, float], ...] = ({}, {})  # the low one and the high one
            for each, (far, moved) in ends.items():
                change = sum(moved[index].get(key, nominal[index][key])) - middle
                if abs(change) > _NO_EFFECT * abs(middle):
                    rises = (change > 0) == (far == each.high)
                    corners[0][each.key] = each.low if rises else each.high
                    corners[1][each.key] = each.high if rises else each.low
            bands = [nominal[index][key]]
            for corner in filter(None, corners):
                with suppress(InputError):
                    predicted = light.predict(_either_side(condition), corner)
                    bands += [each[key] for each in predicted if key in each]
            found[-1][key] = _with_the_meter(light, key, bands)
    return found


def _either_side(condition: Condition) -> list[Condition]:
    if not condition.powered:
        return [condition]
    shares = (1 - _SUPPLY_ERROR, 1 + _SUPPLY_ERROR)
    return [replace(condition, supply=condition.supply * share) for share in shares]


def _with_the_meter(light: Light, key: str, bands: Sequence[Band]) -> Band:
    quantity = light.quantities[key]
    low, high = min(band[0] for band in bands), max(band[1] for band in bands)
    low -= _DEVIATIONS * math.hypot(quantity.share * low, quantity.floor)
    high += _DEVIATIONS * math.hypot(quantity.share * high, quantity.floor)
    return max(low, quantity.key.low), min(high, quantity.key.high)
