"""Numbers as a microcontroller's Python takes and keeps them."""

import operator
import struct
from typing import Any

OMITTED: Any = object()  # an argument left out, where None is a value


def integer(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"can't convert {type(value).__name__} to int") from None


def within(name: str, value: object, low: int, high: int) -> int:
    number = integer(value)
    if not low <= number <= high:
        raise ValueError(f"{name} must be {low}-{high}")
    return number


def single(value: object, dropped_bits: int = 0) -> float:
    """Rounded to single precision, less the bits that a runtime takes to tag its objects."""
    try:
        (bits,) = struct.unpack("I", struct.pack("f", value))
    except struct.error:
        raise TypeError(f"can't convert {type(value).__name__} to float") from None
    return float(struct.unpack("f", struct.pack("I", bits >> dropped_bits << dropped_bits))[0])


def fit(value: object, code: str) -> Any:
    """What is left of an integer in a cell of this `struct` type."""
    if code not in "bBhHiIlLqQ" or not isinstance(value, int):
        return value
    bits = 8 << "bhiq".index(code.lower().replace("l", "i"))
    half = 1 << (bits - 1) if code.islower() else 0
    return (value + half) % (1 << bits) - half
