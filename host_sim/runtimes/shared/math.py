"""A board's `math`."""

from ..runtime import Members, Runtime, subset

_MATH = """
    acos acosh asin asinh atan atan2 atanh ceil copysign cos cosh degrees e erf erfc exp expm1 fabs
    floor fmod frexp gamma isfinite isinf isnan ldexp lgamma log log10 log2 modf pi pow radians sin
    sinh sqrt tan tanh trunc
"""


def members(runtime: Runtime) -> Members:
    own = "dist" if runtime.name == "circuitpython" else "factorial inf isclose nan tau"
    return subset("math", f"{_MATH} {own}")(runtime)
